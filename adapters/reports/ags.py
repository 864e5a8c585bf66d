"""A report as an AGS4 file."""

import csv
import io
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from ...domain.core.arithmetic import round_to
from ...domain.core.message import say
from ...domain.core.objections import refuse
from ...projections.models.values import Values
from ...projections.report.ags import AgsGroups, Rows, standing
from ...projections.report.formats import Written
from ...projections.report.journal import journal_of
from ...projections.report.model import Report
from ...projections.translator import Translator
from ...workflows.engine.registry import MODULES
from ..i18n import Words
from .ags4.ascii import in_ascii
from .ags4.dictionary import EDITION, TYPES, UNITS, abbreviations, groups

NOT_STATED = "Not stated"


class _Keys:
    """Different things keep different keys, even where their names are spelled alike in ASCII."""

    def __init__(self) -> None:
        self.given: dict[Hashable, str] = {}

    def of(self, thing: Hashable, name: str | None) -> str:
        if thing not in self.given:
            key = base = in_ascii(name or "") or NOT_STATED
            taken, count = {each.lower() for each in self.given.values()}, 1
            while key.lower() in taken:
                key = f"{base}~{(count := count + 1)}"
            self.given[thing] = key
        return self.given[thing]


def write(report: Report, words: Translator) -> Written:
    report = replace(report, tests=[replace(each, sections=()) for each in report.tests])
    declared = {name: own for name in MODULES if (own := journal_of(name).ags)}
    for each in report.tests:
        if each.test.method.name not in declared:
            raise refuse("sheets.not-for-ags", test=each.test.name)
    rows = [*_about_the_file(report, declared), *_about_the_tests(report, declared)]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\r\n")
    for group, headings in groups(declared.values()).items():
        if data := [fields for name, fields in rows if name == group]:
            kinds, units = zip(*headings.values(), strict=True)
            writer.writerows([("GROUP", group), ("HEADING", *headings)])
            writer.writerows([("UNIT", *units), ("TYPE", *kinds)])
            for fields in data:
                values = (_text(fields.get(name), kind) for name, (kind, _) in headings.items())
                writer.writerow(("DATA", *values))
            writer.writerow(())
    respelled = any(not str(value).isascii() for _, fields in rows for value in fields.values())
    notices = [say("sheets.in-latin-letters")] * respelled
    return Written(text.getvalue().encode("ascii"), notices)


def _text(value: object, kind: str) -> str:
    if value is None:
        return ""
    if kind.endswith("DP"):
        return f"{round_to(Decimal(str(value)), f'1e-{kind[0]}') + 0:f}"
    return in_ascii(f"{value:f}" if isinstance(value, Decimal) else str(value))


def _listed(texts: Iterable[str | None]) -> str:
    return "; ".join(dict.fromkeys(text for text in texts if text and in_ascii(text)))


def _about_the_file(report: Report, declared: Mapping[str, AgsGroups]) -> Rows:
    starts = [each.test.start for each in report.tests]
    sites, customers = _listed(s.site for s in starts), _listed(s.customer for s in starts)
    sites, customers = report.terms.get("site", sites), report.terms.get("customer", customers)
    order, _, issue = report.cover.number.partition("/") if report.cover else ("", "", "")
    project = order or sites or NOT_STATED
    yield "PROJ", {"PROJ_ID": project, "PROJ_NAME": sites, "PROJ_CLNT": customers}
    final = all(standing(each) == "Approved" for each in report.tests)
    final &= not (report.cover and report.cover.stamp)
    transmission: Values = {
        "TRAN_ISNO": issue or "1",
        "TRAN_DATE": report.made_at.date(),
        "TRAN_PROD": _listed(each.laboratory_name for each in report.tests) or NOT_STATED,
        "TRAN_STAT": "Final" if final else "Draft",
        "TRAN_DESC": f"Laboratory test results, written by {report.program}",
        "TRAN_AGS": EDITION,
        "TRAN_RECV": customers or NOT_STATED,
        "TRAN_DLIM": "|",
        "TRAN_RCON": "+",
    }
    yield "TRAN", transmission
    for unit, text in UNITS.items():
        yield "UNIT", {"UNIT_UNIT": unit, "UNIT_DESC": text}
    for kind, text in TYPES.items():
        yield "TYPE", {"TYPE_TYPE": kind, "TYPE_DESC": text}
    for heading, codes in abbreviations(declared.values()).items():
        for code, text in codes.items():
            yield "ABBR", {"ABBR_HDNG": heading, "ABBR_CODE": code, "ABBR_DESC": text}


def _about_the_tests(
    report: Report, declared: Mapping[str, AgsGroups]
) -> Iterator[tuple[str, Values]]:
    """Tests with the same site, location, sample name and depth are of one sample."""
    places, samples = _Keys(), _Keys()
    for each in report.tests:
        start = each.test.start
        place = start.site, start.location
        sample = place, start.sample, start.depth_m
        new_place, new_sample = place not in places.given, sample not in samples.given
        keys: Values = {
            "LOCA_ID": places.of(place, start.location),
            "SAMP_TOP": start.depth_m,
            "SAMP_REF": start.sample,
            "SAMP_ID": samples.of(sample, start.sample),
        }
        if new_place:
            yield "LOCA", keys | {"LOCA_REM": _listed(place)}
        if new_sample:
            taken = {"SAMP_BASE": start.depth_to_m, "SAMP_DTIM": start.sampled_on}
            yield "SAMP", keys | taken | {"SAMP_DESC": start.description}
        for group, fields in declared[each.test.method.name].rows(each, Words("en")):
            yield group, keys | {"SPEC_DPTH": start.depth_m} | fields
