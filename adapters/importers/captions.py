"""The captions that people give to columns and to the lines above a table."""

import re
from collections.abc import Iterable, Mapping

from ...domain.core.fields import folded

_TIN = "(стаканчика|бюкса|бюксы)"

# Each pattern is matched from the start of a caption. The first that fits wins.
JOURNAL_COLUMNS = {
    "point": r"(no|n|номер) (испытания|опыта|точки|п п)|(точка|опыт|test no|point no)$",
    "tin": rf"(no|n|номер) {_TIN}|(стаканчик|бюкс|tin no)$",
    "mould_with_soil_g": r"(масса )?формы с (уплотненным )?(грунтом|материалом)|mould with soil",
    "mould_g": r"(масса )?(пустой )?формы\b|mould( mass)?( g)?$",
    "volume_cm3": r"(вместимость|объем)( формы|$| см| v)|(mould )?volume\b",
    "empty_g": rf"(масса )?пусто(го|й) {_TIN}|масса {_TIN}( г)?$|empty tin",
    "wet_g": rf"(масса )?{_TIN} с влажным|tin with wet",
    "dry_g": rf"(масса )?{_TIN} с (сухим|высушенным)|tin with dry",
    "squeezed": r"отжатие|water squeezed",
    "stated_soil_g": r"(масса )?уплотненного (грунта|материала)|compacted soil",
    "stated_dry_density": r"плотность (сухого|скелета)|dry density",
    "stated_wet_density": r"плотность (влажного )?(грунта|материала)|wet density",
    "stated_tin_moisture_pct": r"(влажность )?(w )?абсолютная|tin moisture",
    "stated_moisture_pct": r"(влажность )?(w )?средняя( влажность.*)?$|mean moisture|moisture pct",
}

JOURNAL_HEAD = {
    "sample": r"лаб(ораторный)? (номер|no)|(номер|no) (пробы|образца)|(проба|образец)( no)?$",
    "site": r"(наименование )?объекта?$",
    "structure_name": r"сооружение",
    "location": r"место отбора|шурф|скважина|sampling (place|location)",
    "depth_m": r"глубина( отбора.*| м)?$|depth$",
    "layer_thickness_m": r"мощность слоя|layer thickness",
    "soil_name": r"наименование грунта по описанию|soil as named",
    "soil": r"(разновидность|вид|наименование|тип) (грунта|материала)|грунт$|soil type",
    "sampled_on": r"дата отбора",
    "customer": r"заказчик",
    "description": r"(визуальное )?описание",
    "method": r"метод( испытания)?$|test method$",
    "peak": r"способ определения максимума|how the peak is read",
    "particle_density": r"плотность частиц( грунта.*| [ρp] ?s.*| г см.*)?$|(ρ|rho) ?s$"
    r"|particle density( g cm3)?$",
    "total_g": r"m ?p( г| g)?$|масса пробы грунта прошедшего",
    "coarse_g": r"m ?k( г| g)?$|масса крупных частиц",
    "coarse_moisture_pct": r"w ?k( pct)?$|влажность крупных частиц",
    "coarse_density": r"(ρ|rho|p) ?k( г см3| g cm3)?$|(средняя )?плотность крупных частиц",
    "air_dry_moisture_pct": r"w ?g( pct)?$|влажность прошедшего",
    "stated_coarse_pct": r"k$|содержание крупных частиц",
    "stated_corrected_max_dry_density": r"максимальная плотность.* с учетом"
    r"|with .* maximum dry density",
    "stated_corrected_optimum_moisture_pct": r"оптимальная влажность.* с учетом"
    r"|with .* optimum moisture",
    "stated_max_dry_density": r"максимальная плотность|max(imum)? dry density",
    "stated_optimum_moisture_pct": r"оптимальная влажность|optimum moisture",
}

CURVE_COLUMNS = {
    "test": r"(испытание|проба|образец|sample|test id)$|лаб(ораторный)? номер|(номер|no) пробы",
    "moisture_pct": r"(средняя )?влажность(?! оптимальная)|(moisture|water)( content)?( pct)?$|w$",
    "dry_density": r"плотность (сухого|скелета)|сухая плотность|dry density|(ρ|rho) ?d\b",
    "particle_density": r"плотность частиц|particle density|(ρ|rho) ?s\b",
}


def words_of(caption: str) -> str:
    """Without case, punctuation, notes in brackets or a list's "а)"."""
    text = folded(caption[:300]).replace("№", " no ").replace("³", "3")
    text = re.sub(r"^\w\) |\([^)]*\)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text))


class Vocabulary:
    """A field answers to its own name, and to its pattern."""

    def __init__(self, names: Iterable[str], patterns: Mapping[str, str]) -> None:
        self.names = tuple(names)
        self._exact = {name.replace("_", " "): name for name in (*self.names, *patterns)}
        self._pattern = re.compile("|".join(f"(?P<{n}>{each})" for n, each in patterns.items()))

    def name_of(self, caption: str) -> str | None:
        words = words_of(caption)
        if name := self._exact.get(words) or self._exact.get(_spaced(caption)):
            return name
        found = self._pattern.match(words)
        return found.lastgroup if found else None


def _spaced(caption: str) -> str:
    """MouldWithSoilG as mould with soil g, and "Wet (g)" as wet g."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", caption[:300])
    return words_of(re.sub("[()]", " ", parted))
