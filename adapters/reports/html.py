"""One HTML file, with no script and nothing to fetch."""

from base64 import b64encode
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ...projections.report.formats import Written
from ...projections.report.model import Report
from ...projections.translator import Translator
from .lettering import Proof, with_indices
from .pages import Compositor


def write(report: Report, words: Translator) -> Written:
    compositor = Compositor(words, Proof())
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates", encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "css": _css_string,
        "numbering": _numbering,
        "base64": _base64,
        "symbols": _symbols,
    }
    page = templates.get_template("report.html").render(compositor.document(report))
    return Written(page.encode("utf-8"), compositor.notices())


def _css_string(text: str) -> Markup:
    """Only letters, digits and spaces are left as they are, so nothing can end the string."""
    escaped = (c if c.isalnum() or c == " " else f"\\{ord(c):x} " for c in text)
    return Markup(f'"{"".join(escaped)}"')


def _numbering(pattern: str) -> Markup:
    before, _, rest = pattern.partition("<page>")
    between, _, after = rest.partition("<pages>")
    texts = map(_css_string, (before, between, after))
    return Markup("{} counter(page) {} counter(pages) {}").format(*texts)


def _symbols(caption: str) -> Markup:
    return Markup(with_indices(caption, "<sub>", "</sub>"))


def _base64(data: bytes) -> str:
    return b64encode(data).decode("ascii")
