"""Steps and fields that swelling and shrinkage both take."""

from decimal import Decimal
from typing import Annotated

from ....core.edition import Edition
from ....core.fields import Celsius, Choice, Flag, Line, Number, Prose
from ....core.objections import Objections, breach, invalid
from ....core.steps import Start, Step
from . import formulas

EDITION = Edition("GOST 24143-80", "24143", equipment_clause="3.2")
STRUCTURE = Choice(
    ("natural", "remoulded"),
    {
        "undisturbed": "natural",
        "remolded": "remoulded",
        **dict.fromkeys(("природное", "природная", "природного сложения"), "natural"),
        **dict.fromkeys(("ненарушенное", "ненарушенная", "естественное"), "natural"),
        **dict.fromkeys(("нарушенное", "нарушенная", "нарушенного сложения"), "remoulded"),
    },
)

ClayMoisture = Annotated[Decimal, Number("pct", most="1000", usual=("3", "200"))]
Density = Annotated[Decimal, Number("g_cm3", least="0.1", most="5", usual=("1.2", "2.4"))]
Diameter = Annotated[Decimal, Number("mm", least="1", most="1000", usual=("30", "160"))]
Height = Annotated[Decimal, Number("mm", least="0.1", most="500", usual=("5", "60"))]
Tare = Annotated[Decimal, Number("g", least="0", most="50000", usual=("0", "1500"))]
Mass = Annotated[Decimal, Number("g", most="100000")]


class ClayStart(Start):
    structure: Annotated[str, STRUCTURE]
    liquid: Line | None = None
    liquid_limit_pct: ClayMoisture | None = None
    plastic_limit_pct: ClayMoisture | None = None
    grading: Prose | None = None
    conditions: Prose | None = None
    has_over_5mm: Flag = False
    frozen: Flag = False
    target_density: Density | None = None
    target_moisture_pct: ClayMoisture | None = None
    diameter_mm: Diameter | None = None
    height_mm: Height | None = None

    @property
    def remoulded(self) -> bool:
        return self.structure == "remoulded"

    @property
    def grains(self) -> tuple[Decimal, Decimal]:
        """The least and the most that the particle density may be."""
        given = self.particle_density
        return (given, given) if given else (Decimal("2.68"), Decimal("2.80"))

    @property
    def target_dry_density(self) -> Decimal | None:
        density, moisture = self.target_density, self.target_moisture_pct
        if density is None or moisture is None or moisture < 0:
            return None
        return formulas.dry_density(density, formulas.fraction(moisture))

    def judge_alone(self) -> Objections:
        yield from super().judge_alone()
        liquid, plastic = self.liquid_limit_pct, self.plastic_limit_pct
        if liquid is not None and plastic is not None and plastic > liquid:
            yield invalid(
                "clay.limits-reversed", "plastic_limit_pct", liquid=liquid, plastic=plastic
            )
        if self.has_over_5mm:
            yield breach("scope", "clay.over-5-mm", "has_over_5mm")
        if self.frozen:
            yield breach("scope", "clay.frozen", "frozen")
        dry, grains = self.target_dry_density, self.particle_density
        if dry is not None and grains is not None and dry >= grains:
            yield invalid("clay.target-without-voids", "target_density", dry=dry, grains=grains)


class DryMass(Step):
    name = "dry-mass"
    gross = ("mass_g",)
    fine = True
    station = "oven"
    measured = ("mass_g",)
    mass_g: Mass
    tare_g: Tare | None = None
    temperature_c: Celsius | None = None
    constant: Flag = False
