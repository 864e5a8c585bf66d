"""The cells of a blank journal: which must be filled, and with what."""

from ....projections.translator import Translator
from .book import Look
from .page import Page

REQUIRED: Look = {"bg_color": "#FFF8DC"}


def list_rule(help_: Page, caption: str, options: list[str]) -> dict[str, object]:
    """A list that is typed into a rule may hold no comma and only 255 characters."""
    help_.gap()
    help_.text(caption, "heading")
    first = help_.row + 1
    for option in options:
        help_.text(option)
    return {"validate": "list", "source": f"='{help_.sheet.name}'!$A${first}:$A${help_.row}"}


def number_rule(words: Translator, most: int) -> dict[str, object]:
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": 0,
        "maximum": most,
        "error_type": "warning",
        "error_message": words("sheets.wants-a-number"),
    }
