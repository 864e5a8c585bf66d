"""The kinds of soil that the compaction standards tell apart."""

import re
from collections.abc import Mapping
from decimal import Decimal
from enum import StrEnum

from ...core.fields import Choice, folded
from ...core.message import say
from ...core.numbers import shown
from ...core.objections import Objection, Refusal, Severity, refuse
from ...core.times import Here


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

    @property
    def grains(self) -> tuple[Decimal, Decimal]:
        """The usual density of its particles, and one that they seldom pass (note to Table Г.1)."""
        if self.sand:
            return Decimal("2.65"), Decimal("2.75")
        if self is Soil.CLAY:
            return Decimal("2.74"), Decimal("2.82")
        return Decimal("2.70"), Decimal("2.78" if self.cohesive else "3.00")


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
_ORGANIC = re.compile(r"торф|\bил\b|сапропел|\bорган[ои]|почва|\bpeat|\borganic|\bmuck|topsoil")
_SOME_ORGANIC = re.compile(r"(с |со )(низким содержанием|примесью|включени\w+) орган\w+")
"""GOST 25100 still counts such a soil as mineral."""
# What follows these names an admixture, and not the soil: «супесь с гравием», «clay with sand».
_ADMIXTURE = re.compile(r"\b(?:с|со|with)\b|\(")

# Each family by its noun, and the adjectives that tell its classes apart.
_FAMILIES: Mapping[str, Mapping[Soil, str]] = {
    r"щ[гп]{0,2}с|[гп]{2}с|опгс|щебеночн\w+|(песчано|гравийно) \w+ смесь|stone mix": {
        Soil.STONE_MIX: ""
    },
    r"крупнообломочн\w+|(галечников|щебенист|гравийн|дресвян|валунн|глыбов)\w+ грунт"
    r"|грунт (галечников|щебенист|гравийн|дресвян|валунн|глыбов)\w+|щебень|гравий|галька|дресва"
    r"|галечник|coarse grained(?! sand)": {Soil.COARSE_GRAINED: ""},
    r"супесь|супеси|sandy loam": {Soil.SANDY_LOAM: ""},
    r"суглинок|суглинки|loam": {
        Soil.LIGHT_LOAM: r"легк\w*|light",
        Soil.HEAVY_LOAM: r"тяж\w*|heavy",
    },
    r"глина|глины|clay": {Soil.CLAY: ""},
    r"песок|пески|sand": {
        Soil.GRAVELLY_SAND: r"гравелист\w+|gravelly",
        Soil.COARSE_SAND: r"крупны\w+|крупнозернист\w+|coarse",
        Soil.MEDIUM_SAND: r"(средней|ср) круп\w*|средни[йе]|среднезернист\w+|medium(?! dense)",
        Soil.FINE_SAND: r"мелк\w+|fine",
        Soil.SILTY_SAND: r"пылеват\w+|silty",
    },
}


def _plain(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", folded(name)))


def _place(pattern: str, text: str) -> int | None:
    found = re.search(rf"\b(?:{pattern})(?![^\W\d])", text)
    return found.start() if found else None


def is_bare(name: str) -> bool:
    """Whether it is the name of a class and no more, with its words in any order."""
    names = (each for soil in Soil for each in (soil.value, *_RUSSIAN[soil]))
    return sorted(_plain(name).split()) in (sorted(_plain(each).split()) for each in names)


def classes_of(name: str) -> list[Soil]:
    """Those that a geologist's name may mean: one, several, or none if it names no soil."""
    text = _plain(_ADMIXTURE.split(folded(name[:500]))[0]).replace("sandy loam", "супесь")
    named = [classes for noun, classes in _FAMILIES.items() if _place(noun, text) is not None]
    if named and Soil.STONE_MIX in named[0]:
        return [Soil.STONE_MIX]  # A mix goes on to name what it is made of.
    return [
        soil
        for classes in named
        for soil in [s for s, own in classes.items() if own and _place(own, text) is not None]
        or classes
    ]


class SoilName(Choice):
    """A soil by the name of its class, or as a geologist names it."""

    def read(self, raw: object, here: Here) -> str:
        typed = str(raw)[:500]
        if _ORGANIC.search(_SOME_ORGANIC.sub("", folded(typed))):
            raise Refusal("invalid", Objection(Severity.INVALID, say("rule.organic-soil"), "1"))
        classes = classes_of(typed)
        fitting = [soil.value for soil in classes if soil in self.options]
        if len(classes) == len(fitting) == 1:
            return fitting[0]
        choices = tuple(
            say("input.named", name=each, words=say(f"choice.{each}"))
            for each in fitting or self.options
        )
        key = "input.not-a-choice/soil" if fitting else "input.not-a-choice"
        raise refuse(key, typed=shown(raw), choices=choices)
