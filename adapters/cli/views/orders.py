"""Orders, field densities and the week."""

from collections.abc import Sequence

from ....projections.models import orders
from ....projections.orders.results import verdict
from ...i18n import values
from ..escaping import BLANK
from ..terminal import Terminal
from . import results


def listing(terminal: Terminal, found: orders.OrderList) -> None:
    words = terminal.words
    if not found["orders"]:
        terminal.screen.line(words("order.none"))
        terminal.screen.command(terminal.command("order", "new", fields={"customer": BLANK}))
        return
    rows = [
        [
            each["id"],
            _whose(each),
            values.day(words, each["due"]),
            str(len(each["samples"])),
            values.order_state(words, each),
        ]
        for each in found["orders"]
    ]
    names = ("order", "customer", "due", "samples", "state")
    terminal.screen.table([words(f"order.{name}") for name in names], rows)


def show(terminal: Terminal, order: orders.OrderView) -> None:
    words, screen, tests = terminal.words, terminal.screen, {t["id"]: t for t in order["tests"]}
    screen.heading(f"{order['id']} · {_whose(order)}")
    screen.line(" · ".join(values.order_facts(words, order, order["outlook"])))
    if returned := order["review"]["returned"]:
        screen.line((words("cli.returned-by", **returned), "yellow"))
    for sample in order["samples"]:
        screen.heading(values.capital(words("cli.sample", sample=sample["sample"])))
        if sample["fields"]:
            screen.line((values.sample_facts(words, sample["fields"]), "dim"), indent=2)
        for name in sample["tests"]:
            test(terminal, tests[name])
        for method in sample["unstarted"]:
            screen.line(
                f"{values.method_name(words, method)} · {words('order.unstarted')}", indent=11
            )
    for each in order["parallels"]:
        screen.gap()
        screen.line((each["message"], "yellow" if each["agree"] is False else ""))
    _densities(terminal, order["densities"])
    screen.gap()
    _reports(terminal, order)


def standing(terminal: Terminal, order: orders.OrderView) -> None:
    terminal.screen.heading(f"{order['id']} · {_whose(order)}")
    terminal.screen.line(" · ".join(values.order_facts(terminal.words, order, order["outlook"])))
    _reports(terminal, order)


def _reports(terminal: Terminal, order: orders.OrderView) -> None:
    words, screen = terminal.words, terminal.screen
    for report in order["review"]["reports"]:
        said = words(
            "queue.issued",
            number=report["number"],
            by=report["by"],
            at=values.moment(words, report["at"]),
        )
        screen.line((said, "green"))
    _onward(terminal, order)


def with_history(terminal: Terminal, order: orders.OrderView) -> None:
    show(terminal, order)
    terminal.screen.heading(terminal.words("office.history"))
    for event in order["history"]:
        who = f"{values.moment(terminal.words, event['at'])} · {event['by']} ({event['origin']})"
        terminal.screen.line((who, "dim"), indent=2)
        terminal.screen.line(event["message"], indent=4)


def test(terminal: Terminal, found: orders.DeskView) -> None:
    words, screen = terminal.words, terminal.screen
    about = f"{values.method_name(words, found['method'])} · {values.state_name(words, found)}"
    screen.line(about, indent=2, lead=(f"{found['id']}  ", "bold"))
    if found["figures"]:
        screen.line(results.in_a_line(words, found["figures"]), indent=11)
    if found["to_open"]:
        screen.line((words("queue.to-open"), "yellow"), indent=11)
    for offer in found["offers"]:
        screen.line((offer["message"], "yellow"), indent=11)


def _onward(terminal: Terminal, order: orders.OrderView) -> None:
    name, command = order["id"], terminal.screen.command
    if not order["samples"]:
        command(terminal.command("order", "add", name, fields={"sample": BLANK, "methods": BLANK}))
    for sample in [each for each in order["samples"] if each["unstarted"]][:1]:
        command(
            terminal.command(
                "start", sample["unstarted"][0], fields={"order": name, "sample": sample["sample"]}
            )
        )
    if any(
        t["offers"] and t["review"]["status"] not in ("submitted", "approved")
        for t in order["tests"]
    ):
        command(terminal.command("order", "apply", name))
    if order["may_submit"] or order["status"] == "submitted":
        command(terminal.command("submit" if order["may_submit"] else "approve", name))
    if order["status"] == "approved":
        command(terminal.command("report", name, "-o", f"{name}.pdf"))


def densities(terminal: Terminal, found: orders.DensityList) -> None:
    _densities(terminal, found["densities"])
    if not found["densities"]:
        terminal.screen.line(terminal.words("density.none"))
        fields = dict.fromkeys(("location", "dry_density", "required"), BLANK)
        terminal.screen.command(terminal.command("density", "add", found["id"], fields=fields))


def _densities(terminal: Terminal, found: Sequence[orders.DensityView]) -> None:
    words, screen = terminal.words, terminal.screen
    if found:
        screen.heading(words("density.title"))
    for each in found:
        colour = {True: "green", False: "red", None: ""}[each["passes"]]
        end = (
            (words("density.withdrawn", reason=each["withdrawn"]), "dim")
            if each["withdrawn"]
            else (verdict(each, words), colour)
        )
        lead = f"{each['test']} №{each['version']}  "
        screen.line(
            f"{each['location']}: {values.coefficient(words, each)} · ", end, indent=2, lead=lead
        )
        for notice in each["notices"]:
            screen.line((notice, "yellow"), indent=2 + len(lead))


def week(terminal: Terminal, found: orders.WeekView) -> None:
    words, screen, day = terminal.words, terminal.screen, None
    screen.heading(words("week.orders"))
    for order in found["orders"]:
        facts = " · ".join((_whose(order), *values.order_facts(words, order, order)))
        screen.line(
            (facts, "red" if order["late"] else ""), indent=2, lead=(f"{order['id']}  ", "bold")
        )
    if not found["orders"]:
        screen.line(words("week.no-orders"), indent=2)
    for each in found["tests"]:
        if day != (day := each["ends"][:10]):
            screen.heading(words("week.ending", day=values.day(words, day)))
        about = (
            words("cli.sample", sample=each["sample"]),
            values.method_name(words, each["method"]),
            each["order"],
        )
        screen.line(" · ".join(filter(None, about)), indent=2, lead=(f"{each['id']}  ", "bold"))
    if found["oedometers"]:
        screen.heading(words("week.oedometers"))
        screen.pairs(
            [
                (each["id"] or words("week.unnamed"), values.taken(words, each))
                for each in found["oedometers"]
            ]
        )


def _whose(order: orders.OrderHeading) -> str:
    return " · ".join(filter(None, (order["customer"], order["site"])))
