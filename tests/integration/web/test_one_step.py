"""Each door loads the test once for a step, and judges the step once."""

from unittest.mock import patch

import pytest

from soillab.adapters.store.events.recorder import ChainedRecorder
from soillab.domain.core.events import stream_id
from soillab.workflows.engine.workflow import Workflow
from support import standard

STEP = {"step": "wet", "fields": {"target_pct": "12"}}
FORM = {"action": "step", "step": "wet", "row": "0", "key": "k", "seen": "6", "0:target_pct": "12"}


def counting(owner, name):
    return patch.object(owner, name, autospec=True, side_effect=getattr(owner, name))


@pytest.mark.parametrize("door", ["page", "api"])
def test_a_step_is_loaded_and_judged_once(web, door):
    test, client = standard.ready(web.bench), web.client("technician")

    with counting(ChainedRecorder, "checked_rows") as read, counting(Workflow, "judge") as judged:
        if door == "page":
            answer = client.post(f"/tests/{test.id}", data=FORM)
        else:
            answer = client.post(f"/api/v1/tests/{test.id}/steps", json=STEP)

    assert answer.status_code in (200, 303)
    assert [call.args[1] for call in read.mock_calls].count(stream_id(test.id)) == 1
    # A thread that has not seen the test before replays its five steps, once.
    assert [call.args[1].version for call in judged.mock_calls] == [2, 3, 4, 5, 6, 7]
