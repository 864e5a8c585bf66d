"""The captions that people give to columns and to the lines above a table."""

import re
from collections.abc import Iterable, Mapping
from copy import copy
from functools import lru_cache

from ...domain.core.fields import folded

OTHER = "other"
"""A caption that is known, and whose value is not read."""

_NO = "(no|n|номер|number|nr)"
_MASS = "((масса|вес|m|mass|weight|wt)( of)?( the)?( к?г| гр| k?g)? )"
_TIN = r"(стакан\w*|стак|бюкс\w*|тар[аыуео]й?|чашк\w+|container|tin|can|cup|dish|tare)\b"
_MOULD = r"(форм[аыуео]й?|цилиндр\w*|цил|контейнер\w*|mou?ld|cylinder)\b"
_WITH = "(с|со|c|и|with|and|plus)"
_WET = r"(влажн[ыоа]|вл\b|влаж\b|влажн\b|сыр[оы]|мокр|wet|moist\b)"
_DRY = r"(сух|высуш|dry\b|dried|oven)"
_SOIL = (
    r"(грунт|(?:(?<=\bс )|(?<=plus )|(?<=вл ))гр\b|материал|образ[ец]|смес|проб|уплотн"
    rf"|упл\b|щпс|пес[ко]|щеб|soil|specimen|sample|material|compacted|{_WET})"
)
_WEIGHS = r"(масса|вес|mass|weight|wt)( г| g| кг| kg)?"
_EMPTY = r"(пуст\w* |empty )"
_ALONE = rf"(?!(?!.*\b(без|without)\b).*\b({_SOIL}|{_DRY}|после|до|after|before|вод|water))"


def _gross(vessel: str, content: str) -> str:
    """The vessel with its content, in either order."""
    return (
        rf"{_MASS}?({vessel}( \w+){{,3}}? {_WITH} (\w+ ){{,2}}?{content}"
        rf"|(\w+ )?{content}.* {_WITH} {vessel})"
    )


# Each pattern is matched from the start of a caption. The first that fits wins.
JOURNAL_COLUMNS = {
    "point": rf"{_NO} (испытани|опыт|точк|определени|п ?п\b)|(точк[аи]|опыты?|no|определение)$"
    rf"|(точка|опыт|испытание|test|point|trial|determination|run) {_NO}$|trial$",
    "tin": rf"{_NO} (of )?{_TIN}|(стаканчик|бюкс|container|can)( \d)?$"
    rf"|{_TIN} ({_NO}|id)$",
    "wet_g": rf"{_gross(_TIN, _WET)}|({_MASS}{_TIN}( г)?|{_TIN} {_WEIGHS}( {_WITH})?) {_WET}"
    rf"|{_MASS}?{_TIN}.* (до (высуш|сушк)|before dry)",
    "dry_g": rf"{_gross(_TIN, _DRY)}|({_MASS}{_TIN}( г)?|{_TIN} {_WEIGHS}( {_WITH})?) {_DRY}"
    rf"|{_MASS}?{_TIN}.* (после (высуш|сушк)|after dry)",
    "mould_with_soil_g": rf"(?!.*\b({_DRY}|без|without))({_gross(_MOULD, _SOIL)})",
    "mould_g": rf"({_MASS}{_EMPTY}?{_MOULD}|{_EMPTY}{_MOULD}|формы\b"
    rf"|{_MOULD} {_WEIGHS}|mould( g)?$){_ALONE}",
    "volume_cm3": rf"(вместимость|объем)( {_MOULD}|$| (см|дм|м|л|мл)3?\b| v)|(mou?ld )?volume\b"
    rf"|v {_MOULD}",
    "empty_g": rf"({_MASS}{_EMPTY}?{_TIN}|{_EMPTY}{_TIN}"
    rf"|{_TIN}( (no )?\d)? ({_WEIGHS}|пуст\w*|empty)|тара( г)?$|tare( g)?$){_ALONE}",
    "squeezed": r"отжатие|water squeezed",
    "stated_soil_g": r"(масса )?уплотненного (грунта|материала)|compacted soil",
    "stated_dry_density": r"плотность (грунта )?(г см3 )?(сухого|скелета)|dry density",
    "stated_wet_density": r"плотность (влажного )?(грунта|материала)|wet density",
    "stated_tin_moisture_pct": r"(влажность )?(w )?абсолютная|tin moisture",
    "stated_moisture_pct": r"(влажность )?(w )?средняя( влажность.*)?$|mean moisture|moisture pct",
    OTHER: rf"({_NO}|диаметр|высота) {_MOULD}",
}

OTHER_LINES = (
    r"(исполнител\w+|выполнил\w*|испытани\w+ (провел|выполнил)\w*|(журнал )?проверил\w*|составил\w*"
    r"|лаборант|техник|инженер|оператор|(начальник|руководитель|зав\w*) лаб\w*|подпись|фио|ф и о"
    r"|должность|организация|лаборатория|примечани\w+|пикет|участок|адрес|подрядчик|стадия"
    rf"|({_NO} )?(договор|заказ|протокол|акт|прибор|заявк)[аи]?( {_NO})?|дат[аы]( [а-я]+)*"
    r"|(tested|checked|approved|sampled) by|operator|technician|signature|date( [a-z]+)*|test date"
    r"|remarks?|notes?|laboratory|job no|contractor)$"
)

JOURNAL_HEAD = {
    "sample": r"лаб(ораторный)? (номер|no|n\b)|(номер|no|n|шифр) (пробы|образца)"
    rf"|(проба|образец)( {_NO})?$|(sample|lab|laboratory)( sample)? ({_NO}|id|ref)$",
    "site": r"(наименование )?объекта?( строительства)?$|project( name)?$",
    "structure_name": r"сооружение",
    "location": rf"место отбора|шурф|скважина|скв(\b|\d)|выработка \d|borehole \w*\d"
    rf"|({_NO} )?(выработк[аи]|скважины|шурфа)$|sampling (place|location)|borehole( {_NO})?$",
    "depth_m": r"(глубина|гл|глуб)( отбора.*| (в )?(с?м|мм|\w*метрах))?$"
    r"|(sampling |sample )?depth( c?m| mm)?$",
    "layer_thickness_m": r"мощность слоя|layer thickness",
    "soil_name": r"наименование грунта по описанию|soil as named",
    "soil": r"(разновидность|вид|наименование|тип) (грунта|материала)|грунт$|soil type",
    "sampled_on": r"дата отбора|date (sampled|of sampling)|sampling date",
    "customer": r"заказчик|client$",
    "description": r"(визуальное )?описание",
    "method": r"метод(ика)?( испытани[яй]| уплотнения)?$|test method$",
    "peak": r"способ определения максимума|how the peak is read",
    "particle_density": r"плотность частиц( грунта.*| [ρp] ?s.*| (г см|кг м|т м).*)?$|(ρ|rho) ?s$"
    r"|(particle density|specific gravity)( g cm3| [km]g m3| gs)?$",
    "total_g": r"(масса пробы( грунта)? )?m ?p( к?г| k?g)?$|масса пробы грунта прошедшего",
    "coarse_g": r"(масса .* )?m ?k( к?г| k?g)?$|масса крупных частиц",
    "coarse_moisture_pct": r"(влажность.* )?w ?k( pct)?$|влажность крупных частиц",
    "coarse_density": r"(ρ|rho|p) ?k( г см3| g cm3)?$|(средняя )?плотность крупных частиц",
    "air_dry_moisture_pct": r"(влажность.* )?w ?g( pct)?$|влажность прошедшего",
    "stated_coarse_pct": r"k$|содержание крупных частиц",
    "stated_corrected_max_dry_density": r"максимальная плотность.* с учетом"
    r"|with .* maximum dry density",
    "stated_corrected_optimum_moisture_pct": r"оптимальная влажность.* с учетом"
    r"|with .* optimum moisture",
    "stated_max_dry_density": r"максимальная плотность|max(imum)? dry density"
    r"|((ρ|rho|p) ?d? ?(max|макс)|mdd)( г см3| g cm3)?$",
    "stated_optimum_moisture_pct": r"оптимальная влажность|optimum moisture|(w ?(opt|опт)|omc)$",
}

_ACTUAL = r"((средн\w+|ср|фактическ\w+|факт|mean|average|avg|actual|measured) )?"
CURVE_COLUMNS = {
    "test": rf"(испытание|проба|образец|sample|test id)$|лаб(ораторный)? {_NO}"
    rf"|{_NO} (пробы|образца)|(проба|образец|sample) ({_NO}|id)$",
    "particle_density": r"плотность частиц|particle density|specific gravity|(ρ|rho) ?s\b",
    # A moisture or a density that is not the point's own.
    OTHER: r".*(гигроскоп|оптимальн|\bопт\b|задан|требуем|расчетн|планир|начальн|исходн|естеств"
    r"|природн|границ|предел|максимальн|\bмакс\b|нулев|насыщ|теорет|воздух|воздушн|крупн|учетом"
    r"|hygroscop|optimum|opt\b|target|assumed|desired|initial|natural|added|limit|max\b|maximum"
    r"|zero|\bzav\b|saturat|theoret|\bair\b|corrected|\bsr\b)",
    "moisture_pct": rf"{_ACTUAL}(влажность|(moisture|water)( content)?( w)?( pct| fraction)?$"
    r"|(w|mc)( ?ср| д ед?| mean| avg)?$)",
    "dry_density": rf"{_ACTUAL}(плотность (грунта )?(г см3 )?(сухого|скелета)|сухая плотность"
    r"|объемн\w+ (вес|масса) (сухого|скелета)"
    r"|dry density|density dry|(ρ|rho) ?(d|ск|сух)\b)",
}
PREFERRED = re.compile(r"\b(средн|ср\b|wср|факт|mean|average|avg|actual|measured)")
"""Of two columns for one field, the one to read."""
ELAPSED = re.compile(r"от начала|с начала|elapsed|since|from (the )?start")
"""A time that is not by the clock."""
REMARKS = re.compile(r"примечани|прим\b|комментари|замечани|remark|note|comment")
SERIAL = re.compile(r"(no|n|номер)( п ?п)?$")
"""It may number the points, or just the rows."""

_HYPHENATED = re.compile(r"(?<=[а-я])- ?(?=[а-я])|(?<=[a-z])- (?=[a-z])|\xad ?")
_UNIT_AT_THE_END = re.compile(r" (в )?(д ед?|дол\w+( ед\w*)?|fraction|гр|кг|kg|кг м3|kg m3)$")
_FIGURES = str.maketrans("₀₁₂₃²³", "012323")
_LONGEST = 300


def unhyphenated(text: str) -> str:
    return _HYPHENATED.sub("", folded(text))


def words_of(caption: str) -> str:
    """Without case, punctuation, hyphenation, notes in brackets or a list's "а)"."""
    text = unhyphenated(caption[:_LONGEST])
    text = (
        re.sub("№|#$", " no ", text)
        .replace("+", " plus ")
        .replace("&", " and ")
        .translate(_FIGURES)
    )
    text = re.sub(r"^(\w\) |\d\d?[.)] ?(?=\D))|\([^)]*\)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text))


class Vocabulary:
    """A field answers to its own name, to its pattern, and to what the laboratory calls it."""

    def __init__(self, names: Iterable[str], patterns: Mapping[str, str]) -> None:
        self.names = tuple(names)
        self._exact = {name.replace("_", " "): name for name in (*self.names, *patterns)}
        self._pattern = re.compile("|".join(f"(?P<{n}>{each})" for n, each in patterns.items()))
        self._taught: Mapping[str, str] = {}
        self._found = lru_cache(maxsize=4096)(self._find)

    def taught(self, captions: Mapping[str, str | None]) -> "Vocabulary":
        known = copy(self)
        own = {c: name for c, name in captions.items() if not name or self.knows(name)}
        known._taught = {folded(caption): name or OTHER for caption, name in own.items()}
        return known

    def knows(self, name: str) -> bool:
        return name.replace("_", " ") in self._exact

    def name_of(self, caption: str) -> str | None:
        taught = self._taught and self._taught.get(folded(caption[:_LONGEST]))
        return taught or self._found(caption[:_LONGEST])[0]

    def is_bare(self, caption: str) -> bool:
        """Whether it is a caption and no more, and not a value that begins as one."""
        return folded(caption) in self._taught or self._found(caption[:_LONGEST])[1]

    def _find(self, caption: str) -> tuple[str | None, bool]:
        """What stands in brackets may be the very thing: "Mass of container (+ wet soil)"."""
        whole, short = words_of(re.sub("[()]", " ", caption)), words_of(caption)
        spaced = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])|[()]", " ", caption))  # MouldWithSoilG
        if name := self._exact.get(whole) or self._exact.get(spaced):
            return name, True
        for words in (whole, short, _UNIT_AT_THE_END.sub("", short)):
            if words in self._exact:
                return self._exact[words], True
            if found := self._pattern.match(words):
                return found.lastgroup, found.end() >= min(len(words), len(short))
        return None, False
