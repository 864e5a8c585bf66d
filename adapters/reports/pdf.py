"""PDF/A-2b, set by typst in the fonts that it carries. The report reaches the template as data."""

import json
from functools import cache
from pathlib import Path

import typst

from ...domain.core.objections import refuse
from ...projections.report.formats import Written
from ...projections.report.model import Report
from ...projections.translator import Translator
from .lettering import Proof
from .pages import Compositor

# typst holds every page in memory until the file is written.
MOST_TESTS = 100
_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"
_SPECIMEN = b"#set page(width: 2cm, height: 2cm, margin: 0cm)\n#sys.inputs.letter"


def write(report: Report, words: Translator) -> Written:
    if len(report.tests) > MOST_TESTS:
        raise refuse("print.too-many", most=MOST_TESTS, count=len(report.tests))
    compositor = Compositor(words, Proof(_in_fonts))
    # The logo's bytes go as a list of numbers.
    document = json.dumps(compositor.document(report), ensure_ascii=False, default=list)
    data = _set(_TEMPLATE, {"report": document}, int(report.made_at.timestamp()))
    return Written(data, compositor.notices())


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def _set(source: Path | bytes, inputs: dict[str, str], timestamp: int) -> bytes:
    compiler = typst.Compiler(source, root=_TEMPLATE.parent, font_paths=_fonts())  # type: ignore[type-var]
    # Level B needs no structure tags, and they make a file of tables eight times as large.
    data = compiler.compile(
        sys_inputs=inputs, pdf_standards="a-2b", pdf_tags=False, timestamp=timestamp
    )
    assert isinstance(data, bytes)
    return data


@cache
def _in_fonts(letter: str) -> bool:
    """typst does not list its fonts' characters, but in PDF/A it refuses one that they lack."""
    try:
        _set(_SPECIMEN, {"letter": letter}, 0)
    except typst.TypstError:
        return False
    return True
