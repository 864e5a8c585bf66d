"""The grading of Appendix А, and the mould that Table 4 gives for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from . import formulas, tables
from .tables import MouldType, Preparation

MM_63, MM_45, MM_31_5, MM_16 = map(Decimal, ("63", "45", "31.5", "16"))
WHOLE = Decimal(100)


@dataclass(frozen=True)
class Grading:
    """The rows of Table А.1, in per cent, by sieve from the coarsest down."""

    partial: Mapping[Decimal, Decimal]
    passing: Mapping[Decimal, Decimal]

    @classmethod
    def of_residues(cls, residues_g: Mapping[Decimal, Decimal], total_g: Decimal) -> "Grading":
        """А.5. Rounded residues can add up to over 100, and no less than nothing passes."""
        partial, passing, left = {}, {}, WHOLE
        for sieve, residue_g in residues_g.items():
            partial[sieve] = formulas.partial_residue(residue_g, total_g)
            passing[sieve] = left = max(left - partial[sieve], Decimal(0))
        return cls(partial, passing)

    @classmethod
    def of_passing(cls, passing: Mapping[Decimal, Decimal]) -> "Grading":
        above = (WHOLE, *passing.values())
        partial = {s: over - passing[s] for s, over in zip(passing, above, strict=False)}
        return cls(partial, passing)

    def over(self, sieve_mm: Decimal) -> Decimal:
        """The full residue, formula (А.2)."""
        return WHOLE - self.passing[sieve_mm]

    @property
    def from_31_5_to_63(self) -> Decimal:
        return self.passing[MM_63] - self.passing[MM_31_5]

    @property
    def beyond_8_6(self) -> bool:
        return self.from_31_5_to_63 > tables.MOST_OVERSIZE_PCT

    @property
    def moulds(self) -> tuple[MouldType, ...]:
        """Table 4's mould, then any other that may be chosen."""
        if self.over(MM_63):
            return (tables.C,)
        if not self.over(MM_16):
            return tables.A, tables.B
        return (tables.B, tables.C) if self.beyond_8_6 else (tables.B,)

    def preparation(self, mould: MouldType) -> Preparation:
        if mould is tables.C:
            return tables.OVER_63_MM
        if mould is tables.A or not self.over(MM_16):
            return tables.UNDER_16_MM
        return tables.UNDER_63_MM if self.over(MM_31_5) else tables.UNDER_31_5_MM
