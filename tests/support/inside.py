"""The parts behind a `Laboratory`, for tests that must reach them."""

from threading import Event

from soillab import Refusal
from soillab.projections.queries.reports import sources_of
from soillab.projections.refusals import worded
from soillab.projections.report.composing import compose


def composed(lab, tests, audit=False, number=None):
    session = lab._session
    try:
        sources = list(sources_of(session, dict.fromkeys(tests, number)))
    except Refusal as refusal:
        raise worded(refusal, session.words) from None
    return compose(sources, session.here.now, session.program_version(), audit=audit)


def daily_backup(lab, stop=None):
    """The job that makes today's backup, if it is due."""
    session = lab._session
    return session.archive.daily_job(lambda: session.here, session.warn, stop or Event())
