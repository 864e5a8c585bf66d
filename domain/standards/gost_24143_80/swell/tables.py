"""The figures that GOST 24143 sets for swelling."""

from datetime import timedelta
from decimal import Decimal

# 2.1 and 2.1.1: the free-swell device.
FREE_DIAMETER_MM = 50
FREE_RING_HEIGHT_MM = 20
FREE_HEIGHT_MM = 10
FREE_STAMP_MPA = Decimal("0.0006")

# 2.2 and 2.2.1: the oedometer. Its ring must be larger than these sizes, not equal to them.
OEDOMETER_DIAMETER_MM = 71
OEDOMETER_HEIGHT_MM = 20
OEDOMETER_STAMP_MPA = Decimal("0.0025")
DIAMETER_TO_HEIGHT = (Decimal("3.3"), Decimal("3.7"))
"""2.2 says 3.5, and gives no tolerance."""

# 4.2
PRESSURES_MPA = tuple(map(Decimal, ("0.0025", "0.025", "0.05", "0.1")))
ABOUT_THE_STAMP_MPA = (Decimal("0.002"), Decimal("0.003"))
"""The first pressure is the stamp's own, "about" 0.0025."""
FURTHER_MPA = (Decimal("0.1"), Decimal("0.2"))

# 4.3
FIRST_READINGS = tuple(timedelta(minutes=minutes) for minutes in (5, 10, 30, 60))
LATER_READINGS = timedelta(hours=2)
SOAKING_WITHOUT_SWELL = timedelta(hours=72)
ONSET = Decimal("0.001")

# 4.4
STABLE_MM = Decimal("0.01")
STABLE_FOR = timedelta(hours=16)

# Dial gauges of the usual kind have a travel of 10 mm, and show 0 again there.
DIAL_TRAVEL_MM = Decimal(10)
NEAR_THE_END_MM = Decimal(2)
"""A step over the end of the scale is believed if it is no longer than this."""
