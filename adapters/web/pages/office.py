"""What the office pages share: a page, a download, and a refusal in a form's own terms."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote
from uuid import uuid4

from fastapi import Response
from starlette.datastructures import UploadFile

from ....domain.core.objections import Refusal
from ....projections.models.tests import FieldView
from ....projections.refusals import worded
from ....projections.translator import Translator
from ...i18n import Words, values
from ..denial import status_of
from ..language import PageWords
from ..rendering import render
from ..visit import Visit

# A report holds users' text and its own styles, so it is saved, and never runs as a page of ours.
_INERT = "sandbox; default-src 'none'"


@dataclass(frozen=True)
class FormError:
    message: str
    field: str | None = None
    status: int = 400
    may_deviate: bool = False
    more: Sequence["FormError"] = ()
    """What else is wrong with the form."""

    @property
    def fields(self) -> list[str | None]:
        return [each.field for each in (self, *self.more)]

    @property
    def others(self) -> list[str]:
        return [each.message for each in self.more]


def form_error(
    refusal: Refusal,
    words: Translator,
    fields: Sequence[FieldView] = (),
    faults: Iterable[Refusal] = (),
) -> FormError:
    """A form shows labels, where the terminal has the names of fields. `faults` are all that its
    fields have."""
    more = [form_error(each, words, fields) for each in faults if each.field != refusal.field]
    message, name = worded(refusal, words).message, refusal.field
    labels = {field["name"]: values.capital(field["label"]) for field in fields}
    if name and not refusal.file:
        label = labels.get(name) or values.capital(words.label(name))
        if refusal.code == "input.missing":
            message = words("office.missing", label=label)
        else:
            message = re.sub(
                f"(^|: ){re.escape(name)}: ", lambda m: f"{m[1]}{label}: ", message, count=1
            )
    return FormError(message, name, status_of(refusal), refusal.kind == "out-of-standard", more)


def page(
    visit: Visit, template: str, trouble: FormError | None = None, /, **context: Any
) -> Response:
    status = trouble.status if trouble else 200
    shared = {"trouble": trouble, "show": values, "key": uuid4().hex}
    return render(visit, template, status=status, **shared | context)


def posted(visit: Visit, fields: Iterable[FieldView]) -> dict[str, str]:
    return {field["name"]: visit.typed(field["name"]) for field in fields}


def filled(typed: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in typed.items() if value.strip()}


def uploads(visit: Visit, name: str) -> list[tuple[str, bytes]]:
    """A browser sends a file with no name when none was chosen."""
    chosen = [each for each in visit.form.getlist(name) if isinstance(each, UploadFile)]
    return [(each.filename, each.file.read()) for each in chosen if each.filename]


def download(data: bytes, media_type: str, name: str) -> Response:
    disposition = f'attachment; filename="{quote(name, safe="+")}"'
    headers = {"Content-Disposition": disposition, "Content-Security-Policy": _INERT}
    return Response(data, media_type=media_type, headers=headers)


def without_commands(words: Translator, notices: Sequence[str]) -> list[str]:
    """A report is made in the terminal's words, and two of its notices say what to type."""
    keys = ("review.no-details", "review.no-customer")
    plain = {Words(words.language)(key): PageWords(words.language)(key) for key in keys}
    return [plain.get(notice, notice) for notice in notices]
