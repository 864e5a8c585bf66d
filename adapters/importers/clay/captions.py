"""What the lines, the properties and the columns of these journals are called."""

from ....domain.standards.gost_24143_80.swell.steps import LoadedStart
from ....workflows.engine.commands import MOST_EVENTS
from ..captions import JOURNAL_HEAD, OTHER, OTHER_LINES, Vocabulary
from ..sheet import Layout

START = tuple(LoadedStart.fields())
_MASS = "(масса|вес)"
_SPECIMEN = "(образца |грунта )*"

_LINES = {
    "depth_to_m": r"(глубина )?до( м)?$|(depth )?to( m)?$",
    **{name: each for name, each in JOURNAL_HEAD.items() if name in (*START, "method")},
    "sample": JOURNAL_HEAD["sample"] + "|laboratory number",
    "location": JOURNAL_HEAD["location"] + "|pit or borehole",
    "description": JOURNAL_HEAD["description"] + "|visual description",
    "depth_m": JOURNAL_HEAD["depth_m"] + r"|глубина от( м)?$|depth from",
    "structure": r"структура|сложение|structure of the soil",
    "conditions": r"условия (проведения )?(испытани|замачивания|испарения)|(test )?conditions",
    "liquid": r"(вид )?жидкост[ьи]( для замачивания)?$|soaking liquid",
    "glass": r"(no|номер) стекла|glass (no|number)",
    "correction_mm": r"поправка|correction",
    "pressure_mpa": r"давление(?! набух)|pressure",
    "dial_reversed": r"показания( индикатора)? убывают|the dial falls",
    "began": r"(время )?начал[оа] (испытани|замачивания)|start time",
    OTHER: OTHER_LINES,
}
LINES = Vocabulary((*START, "method"), _LINES)

PROPERTIES = Vocabulary(
    (),
    {
        "gross_g": rf"{_MASS} ({_SPECIMEN}(с кольцом|со стеклом)|(кольца|стекла) с (грунт|образ))"
        r"|(mass of )?(the )?specimen with",
        "tare_g": rf"{_MASS} (пустого )?(кольца|стекла)( г)?$|(mass of )?(the )?(ring|glass)( g)?$",
        "dry_soil_g": rf"{_MASS} сухого (грунта|образца)( г)?$|(mass of )?(the )?dry soil( g)?$",
        "ring_height_mm": r"высота кольца|height of (the )?ring|ring height",
        "height_mm": r"высота (образца|грунта)|height of (the )?specimen|specimen height",
        "diameter_mm": r"диаметр (кольца|образца)|diameter of",
        "particle_density": r"плотность (минеральной части|частиц)|particle density",
        "liquid_limit_pct": r"(влажность )?(на )?границ\w+ текучести|liquid limit",
        "plastic_limit_pct": r"(влажность )?(на )?границ\w+ (раскат|растек)|plastic limit",
    },
)
BEFORE_AND_AFTER = Vocabulary((), {"before": "до (испыт|опыта)|before", "after": "после|after"})

_WHEN = {
    "day": r"дата|date",
    "time": r"время(?! от)|time( min| h)*$",
    "note": r"примечани|remark|note",
}
_DIAL = r"(показа\w+ |отсчет\w* по )?индикатор\w*|отсчет\w*|dial( reading)?"
_OF_SWELLING = {
    OTHER: rf"(({_DIAL}) )?(мм |mm )?(n ?1 plus|средн|ср\b|mean)",
    "dial_2_mm": rf"(({_DIAL}) )?(мм |mm )?n ?2\b|({_DIAL}) (мм |mm |no )*2\b",
    "dial_1_mm": rf"n ?1\b|{_DIAL}",
    "pressure_mpa": _LINES["pressure_mpa"],
    "weight_kg": rf"{_MASS} груза|weights?\b",
    "correction_mm": _LINES["correction_mm"],
}
_DIAMETER = r"(диаметр( образца)?( грунта)?|diameter)( [сc]?[мm]{1,2})?"
_OF_SHRINKAGE = {
    "gross_g": rf"{_MASS} {_SPECIMEN}со стеклом|(mass of )?(the )?specimen with",
    "soil_g": rf"{_MASS} (образца|грунта)|mass of (the )?specimen|mass( g)?$",
    "height_mm": r"высота|height",
    **{f"d{n}_mm": rf"({_DIAMETER} )?d ?{n}( [сc]?[мm]{{1,2}})?$|{_DIAMETER} {n}$" for n in "123"},
    "diameter_mm": rf"средн\w+ (диаметр|d ?1)|mean diameter|{_DIAMETER}( средн| mean|$)",
}


def _layout(columns: dict[str, str], first: str) -> Layout:
    words = Vocabulary((), _WHEN | columns)
    return Layout(words, LINES, (first, "time"), "sample", MOST_EVENTS, "test.too-many-events")


SWELLING = _layout(_OF_SWELLING, "dial_1_mm")
SHRINKAGE = _layout(_OF_SHRINKAGE, "height_mm")
