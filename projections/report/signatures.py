"""Who performed a test, and who approved its report."""

from ...domain.review import performers
from .model import Signature, Signatures
from .paper import Paper


def signatures(paper: Paper, approver_role: str) -> Signatures:
    """Whoever typed in a paper journal is not thereby its performer."""
    words, approval = paper.words, paper.issue.approval
    role = words("report.typed-in" if paper.test.transcribed else "report.performer")
    signed = [Signature(role, name) for name in performers(paper.test.events)]
    if paper.test.transcribed:
        signed.insert(0, Signature(words("report.performer")))
    if approval is None:
        return Signatures([*signed, Signature(approver_role)])
    if approval.position:
        approver_role = f"{approver_role}: {approval.position}"
    approver = Signature(approver_role, approval.by, paper.day(approval.recorded_at))
    return Signatures([*signed, approver])


def of_journal(paper: Paper) -> Signatures:
    return signatures(paper, paper.words("report.checker"))
