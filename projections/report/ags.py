"""What a method declares of its AGS4 groups. They are worded in English."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from ..models.values import Values
from ..standing import findings
from ..translator import Translator
from .model import TestReport

Rows: TypeAlias = Iterator[tuple[str, Values]]
"""Each with the name of its group."""


@dataclass(frozen=True)
class AgsGroups:
    headings: Mapping[str, str]
    """By group, `NAME:TYPE:UNIT` of each heading after the specimen's keys, in their order."""
    abbreviations: Mapping[str, Mapping[str, str]]
    rows: Callable[[TestReport, Translator], Rows]


def standing(report: TestReport) -> str:
    test = report.test
    if test.cancelled:
        return "Cancelled"
    if report.draft:
        return "Running" if test.open else "Draft"
    return "Withdrawn" if report.stamp else "Approved"


def shifted(figure: str | None, power: int) -> Decimal | None:
    return None if figure is None else Decimal(figure).scaleb(power)


def common(report: TestReport, words: Translator, group: str, *remarks: str) -> Values:
    test = report.test
    deviations = (
        (f"Clause {each['clause']}: " if each["clause"] else "")
        + each["message"]
        + (f" Reason: {each['deviation']}" if each["deviation"] else "")
        for each in findings(test, words)
    )
    issued = [] if report.draft else [f"Report {report.number}"]
    issued += (
        f"Read off the graph by {each['by']}: {', '.join(each['keys'])}"
        for each in report.document["read_off"]
    )
    method = words(f"method.{test.method.name}"), words(f"source.{test.method.standard}")
    return {
        "SPEC_REF": test.name,
        f"{group}_REM": "; ".join((*remarks, *issued, f"Seal {report.seal}")),
        f"{group}_METH": ", ".join(method),
        f"{group}_LAB": report.laboratory_name,
        "TEST_STAT": standing(report),
        f"{group}_DEV": " | ".join(deviations),
    }
