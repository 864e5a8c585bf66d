"""Labels, their QR codes, and their places on sheets of A4."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ....domain.core.labels import Code
from ....projections.models.laboratory import CardView
from ....projections.models.tests import Summary
from ....projections.translator import Translator
from ....workflows.engine.aggregate import SoilTest

ON_A_SHEET = 24
"""Three columns of eight, each 70 × 37 mm."""
USUAL_PORTIONS = 6
QUIET_MODULES = 4


@dataclass(frozen=True)
class Label:
    code: Code
    large: str
    what: str
    small: Sequence[str] = ()


@dataclass(frozen=True)
class Drawing:
    side: int
    path: str


def drawing(text: str) -> Drawing:
    """Level Q still reads with about a quarter of the code lost under mud."""
    import segno

    rows = segno.make_qr(text, error="q").matrix
    path = "".join(
        f"M{x + QUIET_MODULES} {y + QUIET_MODULES}h1v1h-1z"
        for y, row in enumerate(rows)
        for x, dark in enumerate(row)
        if dark
    )
    return Drawing(len(rows) + 2 * QUIET_MODULES, path)


def of_test(test: Summary, counts: Mapping[str, int], words: Translator) -> list[Label]:
    name = test["id"]
    small = (words("labels.sample", sample=test["sample"]), test["site"] or "")
    labels = [Label(Code(name), name, words("labels.container"), small)]
    for part, count in counts.items():
        labels += [
            Label(Code(name, part, number), name, words(f"labels.{part}", number=number), small)
            for number in range(1, count + 1)
        ]
    return labels


def of_sample(order: str, place: int, known: Mapping[str, str], words: Translator) -> Label:
    depths = "–".join(words.number(known[n]) for n in ("depth_m", "depth_to_m") if n in known)
    taken = ", ".join(
        filter(None, (known.get("location"), depths and f"{depths} {words.unit('m')}"))
    )
    return Label(
        Code(order=order, number=place), known["sample"], order, (taken, known["customer"])
    )


def of_tin(tin: CardView, words: Translator) -> Label:
    return Label(Code(tin=tin["id"]), tin["id"], words("labels.tin"))


def usual_counts(test: SoilTest) -> dict[str, int]:
    """How many of each part the test has or will have. Labels are wanted before the parts are."""
    steps, start = {step.name for step in test.method.steps}, test.start
    done = [entry.step for entry in test.entries.values()]
    if "wet" in steps:
        wetted = sum(step.name == "wet" for step in done)
        apart = getattr(start, "separate_portions", True)
        return {"portion": max(USUAL_PORTIONS, wetted) if apart else 1}
    if "specimen" not in steps:
        return {}
    mounted = [getattr(step, "specimen", None) or 0 for step in done if step.name == "specimen"]
    return {"specimen": max(1, len(getattr(start, "pressures_mpa", ())), len(mounted), *mounted)}


def sheets(labels: Sequence[Label], skip: int) -> list[list[Label | None]]:
    places: list[Label | None] = [*([None] * skip), *labels] if labels else []
    return [places[first : first + ON_A_SHEET] for first in range(0, len(places), ON_A_SHEET)]
