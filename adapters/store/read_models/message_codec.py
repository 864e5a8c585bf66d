"""A message as text for a table, so that a timer is worded only when it rings."""

import json
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from ....domain.core.message import Message, Param


def encode(message: Message) -> str:
    return json.dumps(_tagged(message))


def decode(text: str) -> Message:
    message = _untagged(json.loads(text))
    if not isinstance(message, Message):
        raise ValueError(text)
    return message


def _tagged(value: Param) -> Any:
    match value:
        case Message():
            return ["message", [value.key, {n: _tagged(each) for n, each in value.params.items()}]]
        case tuple():
            return ["list", [_tagged(each) for each in value]]
        case timedelta():
            return ["span", value.total_seconds()]
        case Decimal() | date():
            return [type(value).__name__, str(value)]
    return value


def _untagged(stored: Any) -> Param:
    match stored:
        case ["message", [key, params]]:
            return Message(key, {name: _untagged(each) for name, each in params.items()})
        case ["list", values]:
            return tuple(_untagged(each) for each in values)
        case ["span", seconds]:
            return timedelta(seconds=seconds)
        case ["Decimal", text]:
            return Decimal(text)
        case ["datetime", text]:
            return datetime.fromisoformat(text)
        case ["date", text]:
            return date.fromisoformat(text)
    if not isinstance(stored, str | int):
        raise ValueError(stored)
    return stored
