"""Finding tests and reading them."""

from typing import Annotated

from typer import Argument, Option

from ....projections.json_text import as_json
from ....projections.queries.archive import export_chain
from ....projections.queries.lists import find_tests
from ....projections.queries.tests import (
    check_density,
    compare_tests,
    get_history,
    get_replay,
    get_result,
)
from ..arguments import Output, Test, Tests, whole
from ..terminal import Terminal
from ..views import listing, results, review, trail, working
from .files import write_json

SHOWN = 50


def result(
    terminal: Terminal,
    test: Test,
    as_of: Annotated[str | None, Option("--as-of", metavar="VERSION|TIME")] = None,
) -> None:
    document = get_result(terminal.session, test, as_of=as_of)
    if as_of is not None and not terminal.options.json:
        terminal.screen.line((terminal.words("cli.as-of", version=document["version"]), "yellow"))
    terminal.show(document, results.show)


def history(terminal: Terminal, test: Test, output: Output = None) -> None:
    if output is None:
        terminal.show(get_history(terminal.session, test), trail.history)
    else:
        write_json(output, [as_json(export_chain(terminal.session, test))])
        terminal.show({"file": output}, review.written)


def check(
    terminal: Terminal,
    test: Test,
    dry_density: Annotated[str, Option("--dry-density", metavar="X")],
    required: Annotated[str | None, Option("--required", metavar="K")] = None,
) -> None:
    terminal.show(
        check_density(terminal.session, test, dry_density, required=required), review.field_check
    )


def explain(
    terminal: Terminal,
    test: Test,
    key: Annotated[str, Argument(metavar="KEY")],
    number: Annotated[str | None, Option("--number", metavar="N")] = None,
) -> None:
    from ....projections.queries.explain import explain

    terminal.show(explain(terminal.session, test, key, number), working.show)


def replay(terminal: Terminal, test: Test) -> None:
    terminal.show(get_replay(terminal.session, test), trail.replay)


def compare(terminal: Terminal, tests: Tests) -> None:
    terminal.show(compare_tests(terminal.session, tests), results.comparison)


def list_(
    terminal: Terminal,
    sample: Annotated[str | None, Option("--sample", metavar="TEXT")] = None,
    site: Annotated[str | None, Option("--site", metavar="TEXT")] = None,
    method: Annotated[str | None, Option("--method", metavar="METHOD")] = None,
    state: Annotated[str | None, Option("--state", metavar="STATE")] = None,
    status: Annotated[str | None, Option("--review", metavar="STATUS")] = None,
    since: Annotated[str | None, Option("--since", metavar="DATE")] = None,
    until: Annotated[str | None, Option("--until", metavar="DATE")] = None,
    limit: Annotated[str | None, Option("--limit", metavar="N")] = None,
    customer: Annotated[str | None, Option("--customer", metavar="TEXT")] = None,
    order: Annotated[str | None, Option("--order", metavar="ORDER")] = None,
    person: Annotated[str | None, Option("--person", metavar="NAME")] = None,
) -> None:
    typed = {"sample": sample, "site": site, "method": method, "state": state, "review": status}
    typed |= {
        "since": since,
        "until": until,
        "customer": customer,
        "order": order,
        "person": person,
    }
    capped = limit is None and not terminal.options.json
    found = find_tests(
        terminal.session, {**typed, "limit": SHOWN + 1 if capped else whole("limit", limit)}
    )
    if capped and len(found["tests"]) > SHOWN:
        found = find_tests(terminal.session, {**typed, "limit": SHOWN})
        found["notices"].append(terminal.words("cli.newest-only", count=SHOWN))
    terminal.show(found, listing.tests)
