"""What a store shows, without the wording, which may be improved."""

from support.clock import Clock

PASSWORD = "made-up words for a frozen store"
OPTIONS = {
    "by": "auditor",
    "lang": "en",
    "tz": "Europe/Moscow",
    "clock": Clock("2026-12-09T09:00Z"),
}
_WORDED = {"message", "origin", "prompt", "advice", "standard", "notices", "warnings", "graph"}


def shown(lab):
    names, rung = [test["id"] for test in lab.list()["tests"]], []
    found = {
        "verify": lab.verify(),
        "settings": lab.settings(),
        "equipment": lab.equipment(),
        "results": [lab.result(name) for name in names],
        "histories": [lab.history(name) for name in names],
    }
    found["orders"] = [
        {
            name: lab.order(each["id"])[name]
            for name in ("id", "samples", "review", "densities", "history")
        }
        for each in lab.orders()["orders"]
    ]
    found["order_reports"] = [
        lab.report(order["id"], format="csv", number=issued["number"])
        .data.decode("utf-8")
        .partition("Customer")[2]
        for order in found["orders"]
        for issued in order["review"]["reports"]
    ]
    lab.watch(rung.append, once=True)
    for result in found["results"]:
        result["next"] = [(p["step"], p["suggested"], p["not_before"]) for p in result["next"]]
    return unworded(found | {"timers": rung})


def unworded(value):
    if isinstance(value, dict):
        return {name: unworded(each) for name, each in value.items() if name not in _WORDED}
    return list(map(unworded, value)) if isinstance(value, list | tuple) else value
