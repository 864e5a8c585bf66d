"""An imported record's own instruments and settings, where they are not the laboratory's."""

from collections.abc import Iterator
from datetime import date, datetime

from .instrument import Instrument
from .message import Message, Param, say
from .settings import Settings
from .times import read_zone

_PARTICULARS = (
    *("name", "serial", "mass_g", "volume_cm3", "diameter_mm", "height_mm"),
    *("stamp_mpa", "dial_reversed"),
)


def unlike_settings(filed: Settings, own: Settings, at: datetime) -> list[str]:
    """Two zones that show the same time are the same."""
    names = [n for n in Settings.fields() if n != "zone" and getattr(filed, n) != getattr(own, n)]
    if own.zone and filed.zone:
        offsets = {at.astimezone(read_zone(zone)).utcoffset() for zone in (own.zone, filed.zone)}
        names += ["zone"] * (len(offsets) > 1)
    return names


def setting_differs(name: str, filed: Settings, own: Settings) -> Message:
    values = {"filed": _shown(getattr(filed, name)), "own": _shown(getattr(own, name))}
    return say("file.setting-differs", name=say(f"field.{name}"), **values)


def instrument_differs(filed: Instrument, own: Instrument, day: date) -> Iterator[Message]:
    """As things stood on the day of its use: a later verification is no difference."""
    ours = _facts(own, day)
    for name, value in _facts(filed, day).items():
        if value != ours[name]:
            values = {"filed": _shown(value), "own": _shown(ours[name])}
            label = say(f"field.equipment/{name}")
            yield say("file.instrument-differs", id=filed.id, name=label, **values)
    for breach in own.judge_use(day, ""):
        if breach not in filed.judge_use(day, ""):
            yield say("file.hides-breach", breach=breach.message)


def _facts(instrument: Instrument, day: date) -> dict[str, "Param | None"]:
    verified, calibration = instrument.verification_on(day), instrument.calibration
    retired = instrument.retired_on
    return {
        "kind": say(f"choice.{instrument.kind.value}"),
        **{name: getattr(instrument, name) for name in _PARTICULARS},
        "dial_reversed": bool(instrument.dial_reversed),
        "verified_on": verified and verified.on,
        "verified_until": verified and verified.until,
        "certificate": verified and verified.certificate,
        "calibrated_on": calibration and calibration.on,
        "corrections_mm": calibration and calibration.table,
        "retired_on": retired if retired and retired <= day else None,
    }


def _shown(value: "Param | None") -> Param:
    if isinstance(value, bool):
        return say("report.yes" if value else "report.no")
    return () if value is None else value
