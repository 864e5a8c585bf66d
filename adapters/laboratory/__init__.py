"""The Python API. Each method does what the command of its name does, and returns its JSON."""

from .equipping import Equipping
from .exchanging import Exchanging
from .keeping import Keeping
from .mending import Mending
from .notifying import Notifying
from .reading import Reading
from .reporting import Reporting
from .reviewing import Reviewing
from .safeguarding import Safeguarding
from .working import Working


class Laboratory(
    Working,
    Mending,
    Reading,
    Exchanging,
    Equipping,
    Reviewing,
    Reporting,
    Keeping,
    Safeguarding,
    Notifying,
):
    """A laboratory's store, as one person sees it. An argument outranks its SOILLAB_ variable."""
