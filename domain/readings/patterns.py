"""A laboratory's own description of a line: `ST,{value} {unit}`.

It is no regular expression, so that no pattern can take long over a line.
"""

import re

from ..core.displays import AMOUNT, UNIT, NoReading, Parsed, display_of
from ..core.objections import refuse

LONGEST_PATTERN, MOST_STARS = 80, 2
_PARTS = {
    # Nothing of a number may be left on either side, or 192.21 could be read as 2.21.
    "{value}": rf"(?<![-+0-9])(?<![0-9][.,])(?<![-+] ){AMOUNT}(?![.,]?[0-9])",
    "{unit}": rf" ?(?<![^\W\d_]){UNIT}(?![^\W\d_])",
    "*": ".*?",
}


def compiled(pattern: str) -> re.Pattern[str]:
    parts = re.split(r"(\{value\}|\{unit\}|\*| +)", pattern.strip())
    if parts.count("{value}") != 1 or parts.count("{unit}") > 1 or parts.count("*") > MOST_STARS:
        raise refuse("connection.bad-pattern", "pattern", most=MOST_STARS)
    return re.compile("".join(" ?" if p.isspace() else _PARTS.get(p, re.escape(p)) for p in parts))


def parse(line: str, pattern: str, unit: str | None, unstable: str | None) -> Parsed:
    if unstable and unstable in line:
        return NoReading.UNSTABLE
    found = compiled(pattern).fullmatch(" ".join(line.split()))
    if found is None:
        return NoReading.UNKNOWN
    return display_of(found, None if "{unit}" in pattern else unit)
