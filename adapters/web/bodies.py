"""Reading a JSON body, strictly."""

import json
import re
from decimal import Decimal
from typing import Annotated, Any

from fastapi import Depends, Request

from ...domain.core.objections import refuse
from ...projections.json_text import DEEPEST, too_deep, without_repeats

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def read_json(data: bytes) -> dict[str, Any]:
    """Numbers with a fraction are decimals, and so keep their trailing zeros."""
    try:
        value = json.loads(
            data.decode("utf-8-sig") or "{}",
            parse_float=_decimal,
            parse_int=lambda digits: int(_decimal(digits)),
            parse_constant=_decimal,
            object_pairs_hook=without_repeats,
        )
    except UnicodeDecodeError:
        raise refuse("web.not-utf-8") from None
    except json.JSONDecodeError as error:
        raise refuse("web.not-json", position=error.pos + 1) from None
    except RecursionError:
        raise refuse("web.too-deep", deepest=DEEPEST) from None
    if too_deep(value, DEEPEST):
        raise refuse("web.too-deep", deepest=DEEPEST)
    if not isinstance(value, dict):
        raise refuse("input.not-an-object")
    if _UNSTORABLE.search("".join(_texts(value))):
        raise refuse("input.broken-text")
    return value


def _decimal(written: str) -> Decimal:
    if not re.fullmatch(r"-?[0-9.]{1,40}([eE][-+]?[0-9]{1,2})?", written):
        raise refuse("web.bad-number", typed=written[:20])
    return Decimal(written)


def _texts(value: object) -> list[str]:
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return [text for each in value for text in _texts(each)]
    return [value] if isinstance(value, str) else []


async def json_body(request: Request) -> dict[str, Any]:
    return read_json(await request.body())


JsonBody = Annotated[dict[str, Any], Depends(json_body)]
"""Name it after the visit, so that a stranger's body is not read."""
