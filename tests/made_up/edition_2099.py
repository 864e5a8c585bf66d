"""A made-up later edition of GOST 22733. It differs in one rule: a test has seven points."""

from dataclasses import replace

from soillab.domain.core.edition import Edition
from soillab.domain.core.objections import remark
from soillab.projections.methods import gost_22733_2002 as journal
from soillab.projections.methods.compaction_ags import compaction_groups
from soillab.workflows.methods import gost_22733_2002 as earlier

FEWEST_POINTS = 7


def review(test):
    yield from earlier.METHOD.review(test)
    if 0 < test.counted_points < FEWEST_POINTS:
        yield remark("9.9", "later.few-points", fewest=FEWEST_POINTS)


METHOD = replace(
    earlier.METHOD,
    name="standard-compaction-2099",
    edition=Edition("GOST 22733-2099", "22733-2099", equipment_clause="5.1"),
    review=review,
    paper_journal=replace(
        earlier.METHOD.paper_journal, title="later.journal", named_by=r"22733\W2099"
    ),
)
JOURNAL = replace(
    journal.JOURNAL, ags=compaction_groups("G2099", "Made-up edition", {"G2099": "Made-up mould"})
)
