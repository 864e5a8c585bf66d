"""Findings as the first release printed them. Its approvals kept the figures alone."""

from ..domain.core.message import Message
from ..workflows.engine.aggregate import SoilTest
from .findings import finding
from .models.tests import FindingView
from .translator import Translator

PRINTED_WITH_ADVICE = (
    "rule.no-peak",
    "rule.stop-rule",
    "shrinkage.still-dries",
    "shrinkage.still-shrinks",
    "swell.drain-unstable",
    "swell.far-extension",
    "swell.soak-unstable",
)


def findings(test: SoilTest, words: Translator) -> list[FindingView]:
    documents, words = [], words.first_release()
    for found in test.findings():
        document, message = finding(found, words, test.method.name), found.objection.message
        if message.key in PRINTED_WITH_ADVICE and not _left_out(message, words.language):
            document.update({"fact": document["message"], "advice": None})
        documents.append(document)
    return documents


def _left_out(message: Message, language: str) -> bool:
    """When stability could first show was printed in Russian only."""
    way_on = message.params.get("way_on")
    return language == "en" and isinstance(way_on, Message) and way_on.key == "swell.stable-from"
