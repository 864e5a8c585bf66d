"""Settings that no result depends on: who the laboratory is, and who may approve."""

from .fields import Flag, Line
from .forms import Form


class Details(Form):
    lab_name: Line | None = None
    lab_address: Line | None = None
    lab_contacts: Line | None = None
    lab_accreditation: Line | None = None
    one_person: Flag = False
    """The one who performed a test may approve it."""
