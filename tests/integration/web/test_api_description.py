"""SOILLAB_API_EXAMPLES=200 makes the generated run longer."""

import os

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from schemathesis.specs.openapi import checks

from support.places import ROOT

EXAMPLES = int(os.environ.get("SOILLAB_API_EXAMPLES", "3"))
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def described(web):
    """26-0001 and 26-0002 are finished, and 26-0003 is open."""
    for name in ("standard-loam", "standard-clay"):
        web.bench.imported(ROOT / f"tests/records/{name}.jsonl")
    web.bench.start("standard-compaction", soil="clay")
    web.lab.add_equipment("F-1", "mould")
    web.lab.attach(web.lab.open_order({"customer": "A"})["id"], "26-0001")
    schema = schemathesis.openapi.from_dict(web.client().get("/openapi.json").json())
    token = web.api("administrator").headers["Authorization"]
    return schema, {"base_url": web.url, "headers": {"Authorization": token}, "checks": CHECKS}


def test_a_steps_schema_comes_from_its_declaration(web):
    named = web.client().get("/openapi.json").json()["components"]["schemas"]

    assert "mass_g" in named["standard-compaction.receive"]["required"]
    assert "clay" in named["standard-compaction.start"]["properties"]["soil"]["enum"]


def test_real_answers_are_as_described(described):
    schema, options = described
    queries = {"compare": {"test": ["1", "2"]}, "check": {"dry_density": "1,7"}}
    queries |= {"report": {"test": ["1"], "format": "csv"}}
    table = b"moisture_pct,dry_density\n8,1.7\n10,1.8\n12,1.85\n14,1.8\n16,1.7\n"
    queries["explain"] = {"key": "max_dry_density"}
    cases = [
        operation.Case(
            path_parameters={"test": "26-0001", "id": "F-1", "order": "O-26-001"},
            query=queries.get(operation.path.rpartition("/")[2]),
        )
        for operation in (each.ok() for each in schema.get_all_operations())
        if operation.method.upper() == "GET"
    ]
    cases += [
        schema["/api/v1/curve"]["POST"].Case(body=table, media_type="application/octet-stream")
    ]

    statuses = {case.path: case.call_and_validate(**options).status_code for case in cases}

    assert set(statuses.values()) == {200}, statuses


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode))
def test_generated_requests_meet_no_fault_and_no_undescribed_answer(described, mode):
    (schema, options), tried = described, set()

    def run(operation):
        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(case=operation.as_strategy(generation_mode=mode))
        def send(case):
            if "test" in (case.path_parameters or {}) and len(str(case.body)) % 4:
                case.path_parameters["test"] = "26-0003"
            case.call_and_validate(**options)
            tried.add(operation.label)

        send()

    for operation in (each.ok() for each in schema.get_all_operations()):
        if operation.body or operation.query:
            run(operation)

    assert len(tried) > 25
