"""Users' text stays text: on the screen, and in a command that is to be copied."""

import re
import shlex
import sys

from ...projections.json_text import UNSEEN

BLANK = "…"
"""In a command to copy, the place of a value that only the user knows."""

_ON_SCREEN = re.compile(f"[\x00-\x1f{UNSEEN}]")


def visible(text: str) -> str:
    return _ON_SCREEN.sub(lambda found: found[0].encode("unicode_escape").decode("ascii"), text)


def quoted(value: str) -> str:
    """Double quotes where they are enough, since every shell reads those."""
    windows = sys.platform == "win32"
    if re.fullmatch(r"[\w.:/+…-]+", value):
        return value
    if not re.search(r'["$`%“”„]|\\$' if windows else r'["$`!\\]', value):
        return f'"{value}"'
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", value) + "'" if windows else shlex.quote(value)
