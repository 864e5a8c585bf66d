"""The compaction coefficient: a dry density in the field over the test's maximum."""

from decimal import Decimal
from typing import Annotated

from ...core.arithmetic import round_to
from ...core.fields import Date, Line, Number
from ...core.forms import Form
from ...core.outcome import Figures

USUAL_COEFFICIENT = (Decimal("0.7"), Decimal("1.05"))


class FieldCheck(Form):
    dry_density: Annotated[Decimal, Number("g_cm3", least="0.05", most="8")]
    required: Annotated[Decimal, Number("none", least="0.5", most="1.2")] | None = None

    def against(self, maximum: Decimal) -> Figures:
        """To 0.01, or to 0.001 if the requirement is. The printed figure is the one judged."""
        finer = self.required is not None and self.required != round_to(self.required, "0.01")
        coefficient = round_to(self.dry_density / maximum, "0.001" if finer else "0.01")
        return {
            "dry_density": self.dry_density,
            "max_dry_density": maximum,
            "compaction_coefficient": coefficient,
            "unrounded": round_to(self.dry_density / maximum, "0.0001"),
            "required": self.required,
            "passes": None if self.required is None else coefficient >= self.required,
        }


class FieldDensity(FieldCheck):
    """One that is kept, and reported."""

    location: Line
    measured_on: Date | None = None
