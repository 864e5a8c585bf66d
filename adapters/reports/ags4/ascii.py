"""Any text as one line of printable ASCII."""

from unicodedata import category, normalize

# Russian as in passports (ICAO Doc 9303), then letters of the neighbouring alphabets.
_LETTERS = dict(
    zip(
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґўәғқңөұүһρδßøł",
        "a b v g d e e zh z i i k l m n o p r s t u f kh ts ch sh shch ie y  e iu ia"  # noqa: SIM905
        " i i ie g u a g q n o u u h rho delta ss o l".split(" "),
        strict=True,
    )
)
_SIGNS = {
    **dict.fromkeys("«»“”„″", '"'),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("–—−‑·", "-"),
    **{"№": "No.", "°": " deg ", "±": "+/-", "×": "x", "≤": "<=", "≥": ">="},
}


def in_ascii(text: str) -> str:
    """A character with no Latin spelling becomes a question mark."""
    text = normalize("NFC", text)
    spelled = (_spelled(each, text[max(i - 1, 0) : i + 2]) for i, each in enumerate(text))
    return " ".join("".join(spelled).split())


def _spelled(character: str, around: str) -> str:
    if (latin := _LETTERS.get(character.lower())) is not None:
        if character.islower():
            return latin
        return latin.upper() if around.isupper() else latin.capitalize()
    if category(character) == "Cc" or character.isspace():
        return " "
    bare = "".join(c for c in normalize("NFKD", character) if category(c) not in ("Mn", "Cf"))
    return _SIGNS.get(character, bare if bare.isascii() else "?")
