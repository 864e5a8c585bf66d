"""What a laboratory may set. A test keeps the copy that it started with."""

from decimal import Decimal
from typing import Annotated

from .fields import Kind, Number, Several
from .forms import Form
from .times import Here, read_zone


class Zone(Kind):
    name = "text"

    def read(self, raw: object, here: Here) -> str:
        name = str(raw).strip()
        read_zone(name)
        return name


Hours = Annotated[tuple[Decimal, ...], Several(Number("h", most="240"), 2, 2)]


class Settings(Form):
    zone: Annotated[str, Zone()] | None = None

    # Figures of GOST 5180, which all three standards cite.
    constant_mass_g: Annotated[Decimal, Number("g", most="10")] = Decimal("0.02")
    constant_mass_pct: Annotated[Decimal, Number("pct", most="10")] = Decimal("0.1")
    tin_spread_pct: Annotated[tuple[Decimal, ...], Several(Number("pct", most="100"), 5, 5)] = (
        tuple(map(Decimal, ("0.2", "0.6", "2.0", "4.0", "5.0")))
    )
    sand_drying_h: Hours = (Decimal(3), Decimal(1))
    soil_drying_h: Hours = (Decimal(5), Decimal(2))
