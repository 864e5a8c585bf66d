"""JSON as it is read from a user, and written for one."""

import json
import re

from ..domain.core.objections import refuse

DEEPEST = 8
# Controls, line separators, marks that reorder or hide text, and halves of surrogate pairs.
UNSEEN = "\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ud800-\udfff\ufeff"
_IN_JSON = re.compile(f"[{UNSEEN}]")


def as_json(document: object) -> str:
    text = json.dumps(document, ensure_ascii=False)
    return _IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    values: dict[str, object] = {}
    for name, value in pairs:
        if name in values:
            raise refuse("input.given-twice", name)
        values[name] = value
    return values


def too_deep(value: object, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    inner = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(too_deep(each, levels - 1) for each in inner)
