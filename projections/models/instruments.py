"""Readings, and finding out what is on a port."""

from typing_extensions import TypedDict

from .values import DecimalText, Moment


class ReadingView(TypedDict):
    instrument: str
    kind: str
    raw: str
    at: Moment
    value: DecimalText
    unit: str
    """`g` or `mm`."""
    step: DecimalText
    net: bool


class PortView(TypedDict):
    port: str
    description: str


class SurveyView(TypedDict):
    ports: list[PortView]
    port: str | None
    lines: list[str]
    protocol: str | None
    line: str | None
    value: DecimalText | None
    unit: str | None
