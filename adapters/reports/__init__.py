"""The formats of a report. Each is a module here, named as its extension, with `write`."""

from datetime import datetime
from importlib import import_module

from ...projections.report.formats import Written
from ...projections.report.model import Plot, Report
from ...projections.translator import Translator


def write(report: Report, extension: str, words: Translator) -> Written:
    written: Written = import_module(f".{extension}", __name__).write(report, words)
    return written


def blank_journal(method: object, words: Translator, now: datetime) -> bytes:
    from .sheets import blank

    return blank.blank_journal(method, words, now)


def plot_svg(plot: Plot, words: Translator, width: int, height: int) -> str:
    from .graphs import fitted

    return fitted(plot, words, width, height)
