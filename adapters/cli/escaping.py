"""Users' text stays text: on the screen, in JSON, and in a command that is to be copied."""

import json
import re
import shlex
import sys

BLANK = "…"
"""In a command to copy, the place of a value that only the user knows."""

# Controls, line separators, marks that reorder or hide text, and halves of surrogate pairs.
_UNSEEN = "\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ud800-\udfff\ufeff"
_ON_SCREEN = re.compile(f"[\x00-\x1f{_UNSEEN}]")
_IN_JSON = re.compile(f"[{_UNSEEN}]")


def visible(text: str) -> str:
    return _ON_SCREEN.sub(lambda found: found[0].encode("unicode_escape").decode("ascii"), text)


def as_json(document: object) -> str:
    text = json.dumps(document, ensure_ascii=False)
    return _IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def quoted(value: str) -> str:
    """Double quotes where they are enough, since every shell reads those."""
    windows = sys.platform == "win32"
    if re.fullmatch(r"[\w.:/+…-]+", value):
        return value
    if not re.search(r'["$`%“”„]|\\$' if windows else r'["$`!\\]', value):
        return f'"{value}"'
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", value) + "'" if windows else shlex.quote(value)
