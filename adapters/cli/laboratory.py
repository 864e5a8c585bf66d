"""The laboratory, as it is reached from the terminal."""

from ..laboratory import Laboratory
from ..wording import Words


class TerminalLaboratory(Laboratory):
    _channel = "terminal"

    @property
    def words(self) -> Words:
        """In the laboratory's own zone."""
        return self._words
