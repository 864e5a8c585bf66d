"""The kinds of soil that the compaction standards tell apart."""

import re
from enum import StrEnum

from ..fields import Choice, folded
from ..message import say
from ..numbers import shown
from ..objections import Objection, Refused, Severity, refuse
from ..times import Here


class Soil(StrEnum):
    GRAVELLY_SAND = "gravelly-sand"
    COARSE_SAND = "coarse-sand"
    MEDIUM_SAND = "medium-sand"
    FINE_SAND = "fine-sand"
    SILTY_SAND = "silty-sand"
    SANDY_LOAM = "sandy-loam"
    LIGHT_LOAM = "light-loam"
    HEAVY_LOAM = "heavy-loam"
    CLAY = "clay"
    STONE_MIX = "stone-mix"
    COARSE_GRAINED = "coarse-grained"

    @property
    def cohesive(self) -> bool:
        return self in (Soil.SANDY_LOAM, Soil.LIGHT_LOAM, Soil.HEAVY_LOAM, Soil.CLAY)

    @property
    def sand(self) -> bool:
        return self.value.endswith("-sand")


_RUSSIAN = {
    Soil.GRAVELLY_SAND: ("песок гравелистый",),
    Soil.COARSE_SAND: ("песок крупный",),
    Soil.MEDIUM_SAND: ("песок средней крупности", "песок средний"),
    Soil.FINE_SAND: ("песок мелкий",),
    Soil.SILTY_SAND: ("песок пылеватый",),
    Soil.SANDY_LOAM: ("супесь",),
    Soil.LIGHT_LOAM: ("суглинок легкий",),
    Soil.HEAVY_LOAM: ("суглинок тяжелый",),
    Soil.CLAY: ("глина",),
    Soil.STONE_MIX: (
        "щебеночно-гравийно-песчаная смесь",
        "щебеночно-песчаная смесь",
        "песчано-гравийная смесь",
        *("щгпс", "щпгс", "щпс", "гпс", "пгс"),
    ),
    Soil.COARSE_GRAINED: ("крупнообломочный", "coarse-grained soil"),
}
# Words of a full GOST 25100 name that do not change the row of any table here.
_QUALIFIER = re.compile(
    r"песчанист|пылеват|легкая|тяжелая|(полу)?тверд|(туго|мягко|текуче)?пластичн|текуч|грунт"
)
_ORGANIC = re.compile(r"торф|\bил\b|сапропел|\bорган[ои]|почва|\bpeat|\borganic|\bmuck|topsoil")


def _words(name: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", folded(name)))


class SoilName(Choice):
    """A soil by its English or Russian name, with the words in any order."""

    def read(self, raw: object, here: Here) -> str:
        typed = str(raw)[:200]
        if _ORGANIC.search(folded(typed)):
            raise Refused("invalid", Objection(Severity.INVALID, say("rule.organic-soil"), "1"))
        words = _words(typed)
        matches = {
            option
            for option in self.options
            for name in map(_words, (option, *_RUSSIAN[Soil(option)]))
            if name <= words and all(_QUALIFIER.match(word) for word in words - name)
        }
        if len(matches) != 1:
            named = (say("input.named", name=o, words=say(f"choice.{o}")) for o in self.options)
            raise refuse("input.not-a-choice", typed=shown(raw), choices=tuple(named))
        return matches.pop()
