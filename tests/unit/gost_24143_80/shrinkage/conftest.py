from decimal import Decimal

import pytest

from support.bench import Running

SOIL = {"particle_density": "2.70", "liquid_limit_pct": 50, "plastic_limit_pct": 25, "grading": "-"}


def sized(height, diameter):
    several = diameter if ";" in str(diameter) else f"{diameter};{diameter};{diameter}"
    return {"height_mm": height, "diameter_mm": several}


class Clay(Running):
    """A made-up clay on a glass of 30 g: 140 g, 21 by 72 mm, and 100 g when dry."""

    SPECIMEN = {"glass_g": 30, "mass_g": "170.00", **sized("21.00", "72.00")}  # noqa: RUF012
    sized = staticmethod(sized)

    def set_out(self, at=None, **fields):
        return self.do("specimen", at, **self.SPECIMEN | fields)

    def measure(self, soil_g, height="21.00", diameter="72.00", at=None, **fields):
        """Without a time, 12 h after the last step."""
        self.wait(hours=0 if at else 12)
        mass_g = 30 + Decimal(soil_g)
        return self.do("measure", at, mass_g=mass_g, **sized(height, diameter), **fields)

    def to_air(self):
        self.set_out().measure(130, "20.00", "69.00").measure(120, "19.00", "66.00")
        return self.measure(115, "19.00", "66.00").do("air")

    def in_air(self, *masses):
        for mass in masses:
            self.measure(mass, "19.00", "66.00")
        return self

    def to_oven(self):
        return self.to_air().in_air(110, 107, 105, 104, 104).do("oven")

    def dried(self):
        return self.to_oven().wait(hours=5).do("dry-mass", mass_g="130.00", constant=True)

    def finished(self):
        return self.dried().do("finish", **sized("19.00", "66.00"))

    @property
    def steps(self):
        return [prompt["step"] for prompt in self.prompts]


@pytest.fixture
def clay(bench):
    def start(structure="natural", at=None, on=bench, **fields):
        started = on.start("shrinkage", at, structure=structure, **SOIL | fields)
        return Clay(on, started.id)

    return start
