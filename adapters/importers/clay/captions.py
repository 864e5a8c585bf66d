"""What the lines, the properties and the columns of these journals are called."""

from ....domain.standards.gost_24143_80.swell.steps import LoadedStart
from ....workflows.engine.commands import MOST_EVENTS
from ..captions import JOURNAL_HEAD, OTHER, OTHER_LINES, Vocabulary
from ..sheet import Layout

START = tuple(LoadedStart.fields())
_MASS = "(масса|вес)"
_SPECIMEN = "(образца |грунта )*"

_HOLDER = "(кольц|стекл|подложк)\\w+"
_OF = "((mass|weight) of )?(the )?"
_GROSS = (
    rf"{_MASS} ((\w+ )?{_SPECIMEN}(с|со|plus) {_HOLDER}|{_HOLDER} (с|plus) (\w+ )?(грунт|образ))"
    rf"|{_OF}((\w+ )?(specimen|soil) (with|plus|and) (the )?(ring|glass)"
    r"|(ring|glass) (with|plus|and) (\w+ )?(specimen|soil))"
)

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
    "correction_mm": r"поправка|деформация фильтр|correction",
    "pressure_mpa": r"давление(?! набух)|pressure",
    "dial_reversed": r"показания( индикатора)? убывают|the dial falls",
    "began": r"(время )?начал[оа] (испытани|замачивания)|start time",
    OTHER: OTHER_LINES,
}
LINES = Vocabulary((*START, "method"), _LINES)

PROPERTIES = Vocabulary(
    (),
    {
        "dry_gross_g": rf"(?=.*\b(сух|высуш|сушки|dry|dried))({_GROSS})",
        "gross_g": _GROSS,
        "tare_g": rf"{_MASS} (пуст\w+ )?{_HOLDER}( г)?$|{_OF}(ring|glass)( mass| weight)?( g)?$",
        "dry_soil_g": rf"{_MASS} сухого (грунта|образца)( г)?$|(mass of )?(the )?dry soil( g)?$",
        "ring_height_mm": r"высота кольца|height of (the )?ring|ring height",
        "height_mm": r"высота (образца|грунта)|height of (the )?specimen|specimen height",
        "diameter_mm": r"диаметр (кольца|образца)|diameter of|(ring|specimen) diameter",
        "particle_density": r"плотность (минеральной части|частиц)|particle density"
        r"|specific gravity",
        "liquid_limit_pct": r"(влажность )?(на )?границ\w+ текучести|liquid limit",
        "plastic_limit_pct": r"(влажность )?(на )?границ\w+ (раскат|растек)|plastic limit",
    },
)
BEFORE_AND_AFTER = Vocabulary((), {"before": "до (испыт|опыта)|before", "after": "после|after"})

_WHEN = {
    "time": r"(дата (и )?)?время|(date (and )?|elapsed )?time( min| h)*$|time (since|from|elapsed)",
    "day": r"дата|date",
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
    "gross_g": _GROSS,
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
