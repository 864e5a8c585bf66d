"""Every route, with every role and with none."""

import pytest
from fastapi import APIRouter
from fastapi.routing import iter_route_contexts

from soillab.adapters.web import app, pages
from support.web import PAGE, ROLES

# A route's row stands under the least role that may use it.
TABLE = {
    None: """
        GET /healthz
        GET /openapi.json
        GET /api
        GET /sign-in
        POST /sign-in
        GET /session
        POST /session
        GET /welcome/{link}
        POST /welcome/{link}
        POST /sign-out
        GET /worker.js
    """,
    "auditor": """
        GET /
        GET /account
        POST /account/language
        POST /account/password
        POST /account/tokens
        POST /account/tokens/revoke
        GET /tests
        GET /tests/{test}
        GET /tests/{test}/history
        GET /tests/{test}/history.json
        GET /tests/{test}/review
        GET /tests/{test}/report
        GET /tests/{test}/labels
        GET /compare
        GET /tests/{test}/explain
        GET /tests/{test}/densities
        GET /orders
        GET /orders/{order}
        GET /orders/{order}/labels
        GET /week
        GET /api/v1/tests/{test}/explain
        GET /api/v1/tests/{test}/densities
        GET /api/v1/orders
        GET /api/v1/orders/{order}
        GET /api/v1/orders/{order}/report
        GET /api/v1/week
        GET /export
        GET /check
        GET /curve
        POST /curve
        GET /review
        GET /report
        GET /equipment
        GET /equipment/card
        GET /equipment/affected
        GET /equipment/labels
        GET /verify
        POST /verify
        GET /scan
        GET /oven
        GET /dials
        GET /api/v1/oven
        GET /api/v1/dials
        GET /api/v1/me
        GET /api/v1/tests
        GET /api/v1/tests/{test}
        GET /api/v1/tests/{test}/history
        GET /api/v1/tests/{test}/replay
        GET /api/v1/tests/{test}/check
        GET /api/v1/tests/{test}/review
        GET /api/v1/tests/{test}/report
        GET /api/v1/tests/{test}/export
        GET /api/v1/tests/{test}/chain
        GET /api/v1/worklist
        GET /api/v1/compare
        GET /api/v1/report
        POST /api/v1/curve
        GET /api/v1/equipment
        GET /api/v1/equipment/{id}
        GET /api/v1/equipment/{id}/affected
        GET /api/v1/methods
        GET /api/v1/settings
        GET /api/v1/verify
        GET /api/v1/numbers
        GET /api/v1/events
    """,
    "technician": """
        POST /oven
        POST /dials
        POST /pace
        POST /readings
        POST /api/v1/equipment/{id}/read
        GET /orders/new
        POST /orders/new
        GET /orders/{order}/samples
        GET /orders/{order}/sample
        POST /orders/{order}/samples
        POST /orders/{order}/sample
        POST /orders/{order}/sample/remove
        POST /orders/{order}/change
        POST /orders/{order}/attach
        POST /orders/{order}/detach
        POST /orders/{order}/apply
        POST /orders/{order}/submit
        POST /tests/{test}/densities
        POST /tests/{test}/densities/withdraw
        POST /api/v1/submit
        POST /api/v1/orders
        POST /api/v1/orders/{order}/samples
        POST /api/v1/orders/{order}/samples/change
        POST /api/v1/orders/{order}/samples/remove
        POST /api/v1/orders/{order}/change
        POST /api/v1/orders/{order}/attach
        POST /api/v1/orders/{order}/detach
        POST /api/v1/orders/{order}/apply
        POST /api/v1/orders/{order}/submit
        POST /api/v1/tests/{test}/densities
        POST /api/v1/tests/{test}/densities/withdraw
        GET /offline
        GET /tests/{test}/forms
        POST /api/v1/oven
        POST /api/v1/dials
        GET /start
        POST /start
        POST /tests/{test}
        POST /tests/{test}/amounts
        POST /tests/{test}/submit
        GET /import
        POST /import
        GET /import/blank
        POST /import/preview
        POST /import/layouts/forget
        POST /equipment/calibrate
        POST /api/v1/tests
        POST /api/v1/tests/{test}/steps
        POST /api/v1/tests/{test}/steps/together
        POST /api/v1/tests/{test}/steps/trial
        POST /api/v1/tests/{test}/corrections
        POST /api/v1/tests/{test}/undo
        POST /api/v1/tests/{test}/cancel
        POST /api/v1/tests/{test}/reopen
        POST /api/v1/tests/{test}/notes
        POST /api/v1/tests/{test}/reminders
        POST /api/v1/tests/{test}/submit
        POST /api/v1/import
        POST /api/v1/equipment/{id}/calibrate
    """,
    "reviewer": """
        POST /tests/{test}/return
        POST /tests/{test}/amend
        POST /tests/{test}/answer
        POST /tests/{test}/approve
        POST /numbers
        POST /review
        POST /api/v1/approve
        POST /orders/{order}/return
        POST /orders/{order}/approve
        POST /orders/{order}/amend
        POST /api/v1/orders/{order}/return
        POST /api/v1/orders/{order}/approve
        POST /api/v1/orders/{order}/amend
        POST /api/v1/numbers
        GET /equipment/new
        POST /equipment/new
        POST /equipment/card
        POST /equipment/withdraw
        POST /api/v1/tests/{test}/return
        POST /api/v1/tests/{test}/approve
        POST /api/v1/tests/{test}/amend
        POST /api/v1/equipment
        POST /api/v1/equipment/{id}/entries
        POST /api/v1/equipment/{id}/withdraw
    """,
    "administrator": """
        GET /equipment/connection
        POST /equipment/connection
        GET /first-run
        POST /first-run
        GET /users
        POST /users
        POST /users/role
        POST /users/access
        POST /users/password
        POST /users/tokens/revoke
        GET /notifications
        POST /notifications/add
        POST /notifications/remove
        POST /notifications/test
        POST /notifications/settings
        POST /notifications/retry
        GET /settings
        POST /settings
        POST /settings/logo
        PATCH /api/v1/settings
        PUT /api/v1/settings/logo
    """,
}
ROWS = [(*row.split(), role) for role, rows in TABLE.items() for row in rows.strip().splitlines()]
RANKS = (None, *ROLES)
GATES = {401: "web.sign-in", 403: "web.not-allowed"}


def send(client, verb, path, **options):
    address = path.format(test="26-0009", id="F-1", link="x", order="O-26-009")
    return client.request(verb, address, **options)


def code_of(answer):
    is_json = answer.headers.get("content-type") == "application/json"
    return answer.json().get("error", {}).get("code") if is_json else None


def test_the_table_has_every_route(web):
    routes = [route for route in iter_route_contexts(web.app.routes) if route.path != "/static"]
    served = {(verb, route.path) for route in routes for verb in route.methods}

    assert served == {(verb, path) for verb, path, _ in ROWS}


@pytest.mark.parametrize("role", RANKS)
def test_each_route_serves_its_role_and_those_above_and_nobody_else(web, role):
    client, wrong = web.client(role), []
    for verb, path, least in sorted(ROWS, key=lambda row: row[1] == "/sign-out"):
        answer = send(client, verb, path)
        gate = None if RANKS.index(role) >= RANKS.index(least) else 403 if role else 401
        if gate:
            right = (answer.status_code, code_of(answer)) == (gate, GATES[gate])
        else:
            stopped = code_of(answer) in (*GATES.values(), "web.stale-form", "web.no-such-page")
            right = answer.status_code < 500 and not stopped
        if not right:
            wrong.append((verb, path, answer.status_code))

    assert wrong == []


def test_no_route_changes_anything_without_the_csrf_token(web):
    client = web.client("administrator")
    del client.headers["X-CSRF-Token"]

    codes = {code_of(send(client, verb, path)) for verb, path, _ in ROWS if verb != "GET"}

    assert codes == {"web.stale-form"}


def test_a_stranger_in_a_browser_is_led_to_sign_in_and_back(web):
    answer = web.client().get("/tests/26-0001?step=tin", headers=PAGE)
    assert answer.status_code == 401

    browser = web.client()
    del browser.headers["X-CSRF-Token"]
    answer = browser.get("/tests/26-0001?step=tin", headers=PAGE)
    assert answer.headers["location"] == "/sign-in?next=%2Ftests%2F26-0001%3Fstep%3Dtin"


def test_a_route_that_does_not_say_whom_it_serves_stops_the_server(bench, monkeypatch):
    careless = APIRouter()
    careless.get("/careless")(lambda: None)
    monkeypatch.setattr(pages, "routers", lambda: [careless])

    with pytest.raises(TypeError, match="/careless"):
        app.create_app(bench.lab._session)
