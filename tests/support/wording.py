"""The catalogues as their files have them."""

from functools import cache

from babel.messages.pofile import read_po

from support.places import ROOT

LOCALES = ROOT / "adapters" / "i18n" / "locales"


@cache
def entries(language):
    with (LOCALES / f"{language}.po").open("rb") as file:
        return {entry.context: entry for entry in read_po(file) if entry.context}


@cache
def catalogue():
    """By key, the English and the Russian. Of a plural entry, the first form."""
    return {
        key: [
            text if isinstance(text, str) else text[0] for text in (e.id, entries("ru")[key].string)
        ]
        for key, e in entries("en").items()
    }
