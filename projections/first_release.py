"""Findings as the first release printed them. Its approvals kept the figures alone."""

from ..domain.message import Message
from ..workflows.aggregate import SoilTest
from .findings import finding
from .reader import Document, Reader

PRINTED_WITH_ADVICE = (
    "rule.no-peak",
    "rule.stop-rule",
    "shrinkage.still-dries",
    "shrinkage.still-shrinks",
    "swell.drain-unstable",
    "swell.far-extension",
    "swell.soak-unstable",
)


def findings(test: SoilTest, reader: Reader) -> list[Document]:
    documents = []
    for found in test.findings():
        document, message = finding(found, reader, test.method.name), found.objection.message
        if message.key in PRINTED_WITH_ADVICE and not _left_out(message, reader.language):
            document |= {"fact": document["message"], "advice": None}
        documents.append(document)
    return documents


def _left_out(message: Message, language: str) -> bool:
    """When stability could first show was printed in Russian only."""
    way_on = message.params.get("way_on")
    return language == "en" and isinstance(way_on, Message) and way_on.key == "swell.stable-from"
