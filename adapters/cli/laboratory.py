"""The laboratory, as it is reached from the terminal."""

from ...projections import reference
from ...projections.reader import Document
from ..laboratory import Laboratory
from ..wording import Words


class TerminalLaboratory(Laboratory):
    _channel = "terminal"

    @property
    def words(self) -> Words:
        """In the laboratory's own zone."""
        return self._words

    def method(self, name: str) -> Document:
        """Any procedure that a test may follow, without loading the others."""
        described: Document = reference.methods(self._words, [name])["methods"][0]
        return described
