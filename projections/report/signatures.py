"""Who performed a test, and who approved its report."""

from ...domain.core.review import authors, performers
from .model import Signature, Signatures
from .source import ReportSource


def signatures(source: ReportSource, approver_role: str) -> Signatures:
    """Whoever typed in a paper journal is not thereby its performer."""
    words, approval = source.words, source.issue.approval
    role = words("report.typed-in" if source.test.transcribed else "report.performer")
    named = authors(source.test.events)
    signed = [Signature(role, name) for name in named]
    if not source.issue.of_the_first_release:
        importers = performers(source.test.events)[len(named) :]
        signed += [Signature(words("report.importer"), name) for name in importers]
    if source.test.transcribed:
        signed.insert(0, Signature(words("report.performer")))
    if approval is None:
        return Signatures([*signed, Signature(approver_role)])
    if approval.position:
        approver_role = f"{approver_role}: {approval.position}"
    approver = Signature(approver_role, approval.by, source.day(approval.recorded_at))
    return Signatures([*signed, approver])


def of_journal(source: ReportSource) -> Signatures:
    return signatures(source, source.words("report.checker"))
