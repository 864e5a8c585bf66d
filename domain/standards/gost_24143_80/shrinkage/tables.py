"""The figures of GOST 24143-80 for shrinkage, and the readings taken where it gives none."""

from datetime import timedelta
from decimal import Decimal

RING_OVER_MM = (71, 20)
"""2.3: the diameter and the height."""
PASTE_OVER_LIQUID_LIMIT_PCT = (5, 10)
"""3.8, read as points of moisture."""
PASTE_CURING = timedelta(hours=24)
"""3.8"""
MEASUREMENTS_A_DAY = 2
"""4.6"""
UNCHANGED_SIZE_MM = Decimal("0.05")
"""4.6 asks for no change; this is the callipers' error in 2.3."""
FEWEST_IN_AIR = 5
"""4.6"""
UNCHANGED_MASS_G = Decimal("0.02")
"""4.6 asks for no change; this is twice the error of a weighing in 3.3."""
TOO_SOON = timedelta(hours=1)
"""Two measurements that are closer than this would agree even on a specimen that still dries."""
