"""Records and tables, in and out."""

import json
from typing import Annotated

from fastapi import Depends, Query, Request, Response
from fastapi.responses import JSONResponse

from ....domain.core.numbers import shown
from ....domain.core.objections import refuse
from ....projections.queries import archive
from ....projections.queries import files as queries
from ....projections.queries.files import export_tests, import_report
from ....workflows.ports import Upload
from ....workflows.services import importing
from ..guard import takes_files
from ..visit import MOST_FILES, Auditor, Technician
from .answers import TestId, gives, gives_file, section

RECORD = "application/x-ndjson"
_BYTES = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "properties": {"file": _BYTES}, "required": ["file"]}
FILE_BODY = {
    "requestBody": {
        "required": True,
        "content": {
            "application/octet-stream": {"schema": _BYTES},
            "multipart/form-data": {"schema": _FORM},
        },
    }
}
router = section("Files")


async def _uploads(request: Request) -> list[Upload]:
    """The body is a file, or a form of files."""
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return [("body", await request.body())]
    async with request.form(max_files=MOST_FILES) as form:
        files = [part for _, part in form.multi_items() if not isinstance(part, str)]
        if not files or len(files) < len(form.multi_items()):
            raise refuse("api.files-only", "file")
        return [(shown(file.filename or "file"), await file.read()) for file in files]


Uploads = Annotated[list[Upload], Depends(_uploads)]


def only(uploads: list[Upload]) -> Upload:
    if len(uploads) > 1:
        raise refuse("api.one-file", "file")
    return uploads[0]


@router.post("/import", **gives("Imported"), openapi_extra=FILE_BODY)
@takes_files
def import_files(
    visit: Technician,
    files: Uploads,
    given: Annotated[list[str] | None, Query(alias="set", description="FIELD=VALUE")] = None,
    encoding: str | None = None,
    dry_run: bool = False,
) -> Response:
    """Reads records and journals, all or nothing. The same file again adds nothing. A dry run
    gives the same answer and stores nothing."""
    fields: dict[str, str] = {}
    for each in given or ():
        name, equals, value = each.partition("=")
        if not equals:
            raise refuse("api.bad-setting", "set", typed=shown(each))
        if fields.setdefault(name.strip(), value) != value:
            raise refuse("input.given-twice", shown(name))
    done = importing.import_files(visit.session, files, fields, encoding, dry_run=dry_run)
    return JSONResponse(import_report(visit.session, done))


@router.post("/curve", **gives("Peaks"), openapi_extra=FILE_BODY)
@takes_files
def find_peaks(
    visit: Auditor, files: Uploads, peak: str = "curve", encoding: str | None = None
) -> Response:
    """The peak of each test in a table of points. Stores nothing."""
    session = visit.session
    return JSONResponse(
        queries.find_peaks(
            session.importers, session.words, session.here, only(files), peak, encoding
        )
    )


@router.get("/tests/{test}/export", **gives_file([RECORD]))
def export_record(visit: Auditor, test: TestId) -> Response:
    """The test as a record, in JSON Lines."""
    lines = [
        json.dumps(line, ensure_ascii=False) + "\n" for line in export_tests(visit.session, [test])
    ]
    return Response("".join(lines), media_type=RECORD)


@router.get("/tests/{test}/chain", **gives("Chain"))
def export_chain(visit: Auditor, test: TestId) -> Response:
    """The events as they are stored, for `soillab verify FILE`."""
    return JSONResponse(archive.export_chain(visit.session, test))
