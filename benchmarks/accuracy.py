"""How near the results come to made-up soils of known answer, and how many slips pass unnoticed.

python benchmarks/accuracy.py [--soils N] [--seed N]

The records pass through the import's own rules, with no store and so with an empty register.
"""

import argparse
from collections import Counter, defaultdict
from copy import deepcopy
from datetime import UTC, datetime
from decimal import Decimal
from random import Random

import soils

from soillab.domain.core.objections import Refusal
from soillab.domain.core.settings import Settings
from soillab.domain.core.times import Here
from soillab.workflows.engine import records
from soillab.workflows.engine.metadata import Metadata

IMPORTER = Metadata("tech1", "import", Here(UTC, datetime(2026, 12, 1, tzinfo=UTC)))
MOVES = {
    "max_dry_density": Decimal("0.01"),
    "optimum_moisture_pct": Decimal("0.5"),
    "corrected_max_dry_density": Decimal("0.01"),
    "corrected_optimum_moisture_pct": Decimal("0.5"),
    "free_swell": Decimal("0.005"),
    "final_moisture": Decimal("0.01"),
    "swelling_pressure_mpa": Decimal("0.01"),
    "height_shrinkage": Decimal("0.005"),
    "diameter_shrinkage": Decimal("0.005"),
    "volume_shrinkage": Decimal("0.01"),
    "shrinkage_limit": Decimal("0.01"),
}
"""A slip moves a result if it changes one of these by more."""
LABELS = ("step", "at", "by", "sample", "site", "tin")


def judged(lines):
    """The result and the findings."""
    start, *later = (records.Line(line, "", number) for number, line in enumerate(lines, 1))
    test = records.begin(start, Settings(), IMPORTER, zone_is_set=False)
    for line in later:
        records.enact(test, line, test.settings, IMPORTER)
    return test.workflow.result(), test.findings()


def slipped(random, text):
    """A wrong digit, two digits swapped, one left out or doubled, or the decimal mark moved."""
    places = [n for n, sign in enumerate(text) if sign.isdigit()]
    n, kind = (
        random.choice(places),
        random.choice(("wrong", "wrong", "swap", "drop", "double", "mark")),
    )
    if kind == "wrong":
        return text[:n] + random.choice("0123456789") + text[n + 1 :]
    if kind == "swap" and n + 1 in places:
        return text[:n] + text[n + 1] + text[n] + text[n + 2 :]
    if kind in ("drop", "double") and len(places) > 1:
        return text[:n] + text[n] * (2 if kind == "double" else 0) + text[n + 1 :]
    return format(Decimal(text).scaleb(random.choice((-1, 1))), "f") if kind == "mark" else text


def typed_numbers(lines):
    """By step and field, the lines that have a number there."""
    places = defaultdict(list)
    for number, line in enumerate(lines):
        for name, value in line.items():
            text = value[0] if isinstance(value, list) else value
            if name not in LABELS and isinstance(text, str) and text[-1].isdigit():
                places[line["step"], name].append(number)
    return places


def with_a_slip(random, lines, number, name):
    lines = deepcopy(lines)
    holder, key = lines[number], name
    if isinstance(holder[key], list):
        holder, key = holder[key], random.randrange(len(holder[key]))
    holder[key] = slipped(random, holder[key])
    return lines


def moved(right, wrong):
    for key in MOVES.keys() & right.keys():
        one, other = right[key], wrong[key]
        if (one is None) != (other is None) or (one is not None and abs(one - other) > MOVES[key]):
            return True
    return False


def slips(random, lines, each_field=3):
    """For each slip: its step and field, and what came of it.

    One that is refused is counted apart, since it is never stored and so moves nothing.
    """
    right, findings = judged(lines)
    usual = Counter(each.objection.message.key for each in findings)
    for (step, name), numbers in typed_numbers(lines).items():
        for number in random.choices(numbers, k=each_field):
            try:
                result, found = judged(with_a_slip(random, lines, number, name))
            except Refusal:
                yield step, name, "refused"
                continue
            if not moved(right, result):
                yield step, name, "harmless"
            elif not Counter(each.objection.message.key for each in found) - usual:
                yield step, name, "silent"
            else:
                yield (
                    step,
                    name,
                    "named" if any(number + 1 in f.suspects for f in found) else "found",
                )


def share(part, whole):
    return f"{part} of {whole} ({100 * part / max(whole, 1):.0f} %)"


def measure_slips(random, count):
    print("Slips that move a result: with no finding; with the entry among the suspects")
    total, silent = Counter(), Counter()
    for method, (make, families) in soils.MAKERS.items():
        own = Counter()
        for n in range(count):
            for step, name, outcome in slips(
                random, make(random, families[n % len(families)]).lines
            ):
                own[outcome] += 1
                silent[f"{method} {step} {name}"] += outcome == "silent"
        total += own
        _print_slips(method, own)
    _print_slips("all", total)
    print(f"  besides {total['refused']} refused, and {total['harmless']} that move nothing")
    print("  most often silent:", ", ".join(f"{name} {n}" for name, n in silent.most_common(8)))


def _print_slips(name, outcomes):
    moving = outcomes["silent"] + outcomes["found"] + outcomes["named"]
    print(f"  {name}: {share(outcomes['silent'], moving)}; {share(outcomes['named'], moving)}")


def measure_false_alarms(random, count):
    print("Tests with no slip that get a doubt")
    for method, (make, families) in soils.MAKERS.items():
        tests = [judged(make(random, families[n % len(families)]).lines)[1] for n in range(count)]
        doubts = [{f.objection.message.key for f in each if f.suspects} for each in tests]
        print(f"  {method}: {share(sum(map(bool, doubts)), count)}", *set().union(*doubts))


def near(make, families, random, count, fits):
    """By family, how many of `count` soils give a result that fits their truth."""
    made = {family: [make(random, family) for _ in range(count)] for family in families}
    return {f: sum(fits(judged(r.lines)[0], r.truth) for r in own) for f, own in made.items()}


def within(key, absolute=0, relative=0):
    def fits(result, truth):
        if result[key] is None or truth[key] is None:
            return result[key] is truth[key]
        return abs(float(result[key]) - truth[key]) <= absolute + relative * truth[key] + 1e-9

    return fits


def extrapolated(random, family):
    return soils.swell_under_load(random, family, extrapolated=True)


def peak_fits(result, truth):
    density, moisture = within("max_dry_density", 0.015), within("optimum_moisture_pct", 1)
    return density(result, truth) and moisture(result, truth)


LIMIT, PRESSURE = within("shrinkage_limit", 0.01), within("swelling_pressure_mpa", relative=0.1)
RESULTS = {
    "Peak within 0.015 g/cm³ and 1 %": (soils.standard, soils.CURVES, peak_fits),
    "Shrinkage limit within 0.01, S-shaped": (soils.shrinkage, soils.SHRINKS[1:], LIMIT),
    "Shrinkage limit within 0.01, others": (soils.shrinkage, ("two branches", "no bend"), LIMIT),
    "Swelling pressure within 10 %, crossed": (soils.swell_under_load, soils.SWELLS, PRESSURE),
    "Swelling pressure within 10 %, extrapolated": (extrapolated, soils.SWELLS, PRESSURE),
}


def measure_results(random, count):
    for title, (make, families, fits) in RESULTS.items():
        hits = near(make, families, random, count, fits)
        print(f"{title}: {share(sum(hits.values()), count * len(hits))}")
        print("  " + ", ".join(f"{family} {100 * n // count} %" for family, n in hits.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--soils", type=int, default=100, help="of each family or method")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    measure_results(Random(given.seed), given.soils)
    measure_false_alarms(Random(given.seed), 2 * given.soils)
    measure_slips(Random(given.seed), max(given.soils // 2, 1))


if __name__ == "__main__":
    main()
