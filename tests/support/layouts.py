"""Made-up journals in layouts drawn from a seed, with what each one truly says."""

import csv
import io
import random
from dataclasses import dataclass, field
from decimal import Decimal

from .workbooks import Grid, Struck, as_ods, as_xls, as_xlsx

CAPTIONS = {
    "point": ["№ испытания", "№ опыта", "Точка", "Номер точки", "№", "Trial no.", "Point"],
    "mould": ["Масса формы", "Вес пустой формы", "Масса формы без грунта", "Mass of mould"],
    "full": [
        "Масса формы с уплотнённым грунтом",
        "Масса формы с влажным грунтом",
        "Вес формы с грун-\nтом",
        "Масса грунта с формой",
        "Mass of mould + wet soil",
        "Weight of mold and compacted soil",
    ],
    "tin": ["№ стаканчика", "№ бюкса", "Бюкс №", "Container no.", "Tin no"],
    "empty": ["Масса пустого стаканчика", "Вес бюкса", "Масса тары", "Mass of container"],
    "wet": [
        "Масса стаканчика с влажным грунтом",
        "Вес бюкса с влаж-\nным грунтом",
        "Масса влажного грунта с бюксом",
        "Масса бюкса до высушивания",
        "Бюкс + вл. грунт",
        "Mass of container (+ wet soil)",
        "Wet soil + tin",
    ],
    "dry": [
        "Масса стаканчика с сухим грунтом",
        "Вес бюкса с высушенным грунтом",
        "Масса сухого грунта с бюксом",
        "Масса бюкса после высушивания",
        "Mass of container + dry soil",
    ],
    "water": ["Масса воды", "Масса сухого грунта", "Масса влажного грунта", "Mass of water"],
    "remark": ["Примечание", "Remarks", ""],
}
UNDER = ["Примечание: 3-я точка переделана", "1. Сушили при 105 °C", "2 точка — повтор"]
SOILS = {"Суглинок тяжелый": "heavy-loam", "Глина": "clay"}


@dataclass
class Truth:
    sample: str
    soil: str
    depth: str | None
    site: str | None
    points: list = field(default_factory=list)
    """Each is the filled mould's mass and the tins: empty, wet and dry."""


@dataclass
class Drawn:
    data: bytes
    tests: list
    named: list
    """Texts with a number in them that nothing can use."""
    choices: dict


def drawn(seed):
    rng = random.Random(seed)
    kind = rng.choice(["xlsx", "xlsx", "csv", "csv", "xls", "ods"])
    look = {
        "kind": kind,
        "shape": rng.choice(["down", "down", "tins-across", "fields-across", "points-across"]),
        "several": rng.choice(["one", "one", "stacked", "beside"]),
        "head": rng.choice(["lines", "colons", "across", "pairs"]),
        "repeat": rng.choice(["all", "first", "merged"]),
        "again": rng.choice([None, None, "column", "cell", "row", "bare"]),
        "tins": rng.choice([1, 2, 3]),
        "kg": rng.random() < 0.25,
        "numbered": rng.random() < 0.85,
        "indent": rng.choice([0, 0, 1]),
        "extra": rng.sample(["water", "remark"], rng.choice([0, 1, 2])),
        "captions": {name: rng.choice(each) for name, each in CAPTIONS.items()},
    }
    tests = [_truth(rng, n, look["tins"]) for n in range(1 if look["several"] == "one" else 3)]
    grid, named, top, left = Grid(), [], rng.choice([0, 2]), look["indent"]
    for test in tests:
        block = Grid()
        _head(block, test, look, rng, named)
        _table(block, block.height + rng.choice([0, 1]), test, look, rng)
        if rng.random() < 0.4:
            named.append(remark := rng.choice(UNDER))
            block.put(block.height + rng.choice([0, 1]), [remark])
        if rng.random() < 0.4:
            block.put(block.height + 1, ["Исполнитель", "", "И. О. Фамилия"])
        grid.paste(block, top, left)
        if look["several"] == "beside":
            left += block.width + rng.choice([1, 2])
        else:
            top += block.height + rng.choice([0, 1, 3])
    writers = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods, "csv": lambda g: _as_csv(g, rng)}
    return Drawn(writers[kind](grid), tests, named, look)


def _truth(rng, number, tins):
    depth, site = rng.choice([None, "0.8", "1.25"]), rng.choice([None, "Обход города"])
    test = Truth(f"{rng.choice(['', 'П-'])}{114 + number}", rng.choice([*SOILS]), depth, site)
    for place, soil in enumerate([1830, 1960, 2080, 2070, 2010]):
        masses = []
        for _ in range(tins):
            empty, dry = (Decimal(rng.randrange(*r)) / 100 for r in ((1900, 2400), (2800, 3300)))
            wet = round(dry * (Decimal("1.11") + Decimal("0.02") * place), 2)
            masses.append((empty, empty + wet, empty + dry))
        test.points.append((Decimal(2027 + soil + rng.randrange(5)), masses))
    return test


def _head(grid, test, look, rng, named):
    in_cm = test.depth and rng.random() < 0.5
    depth = test.depth and (
        Decimal(int(Decimal(test.depth) * 100)) if in_cm else Decimal(test.depth)
    )
    lines = [
        ("Объект", test.site),
        ("Исполнитель", "Фамилия"),
        (rng.choice(["Лабораторный номер", "Лаб. №", "Проба", "Sample no."]), test.sample),
        (rng.choice(["Разновидность грунта", "Грунт"]), test.soil),
        ("Глубина отбора, см" if in_cm else "Глубина отбора, м", depth),
        rng.choice([("Вместимость формы, см3", Decimal(1000)), ("Объём формы, л", Decimal(1))]),
    ]
    if rng.random() < 0.3:
        lines.append(("Включения крупнее 10 мм, %", Decimal("18.5")))
        named.append("Включения крупнее")
    if rng.random() < 0.5:
        grid.put(0, ["Журнал испытания грунта по ГОСТ 22733-2002"])
    top = grid.height
    if look["head"] == "across":
        grid.put(top, [caption for caption, _ in lines])
        grid.put(top + 1, [value for _, value in lines])
    for place, (caption, value) in enumerate(lines if look["head"] != "across" else ()):
        if look["head"] == "colons":
            grid.put(top + place, [f"{caption}: {value or ''}".strip()])
        elif look["head"] == "pairs":
            grid.put(top + place // 2, [caption, value], place % 2 * 3)
        else:
            grid.put(top + place, [caption, value])


def _table(grid, top, test, look, rng):
    shape, tins = look["shape"], look["tins"]
    again = look["again"]
    if (shape != "down" and again in ("row", "bare")) or (
        shape == "fields-across" and again != "cell"
    ):
        again = None
    of_tin = ["tin", "empty", "wet", "dry", *["again"] * (again in ("column", "bare"))]
    columns = [(name, 0) for name in ["point"] * look["numbered"] + ["mould", "full"]]
    if shape == "fields-across":
        columns += [(name, tin) for name in of_tin for tin in range(tins)]
    else:
        columns += [(n, tin) for tin in range(1 if shape == "down" else tins) for n in of_tin]
    columns += [(name, 0) for name in look["extra"]]
    table = Grid()
    table.put(0, [_caption(name, look, again) for name, _ in columns])
    for number, (full, masses) in enumerate(test.points, 1):
        first, scale = table.height, Decimal(1000 if look["kg"] else 1)
        own = {"point": Decimal(number), "mould": 2027 / scale, "full": full / scale}
        for row in range(tins if shape == "down" else 1):
            cells = [
                _cell(name, masses[row + tin], number, row + tin, again, look, rng)
                if name not in own
                else own[name]
                if not row or look["repeat"] == "all"
                else None
                for name, tin in columns
            ]
            table.put(table.height, cells)
            if again == "row":
                table.put(
                    table.height, [masses[row][2] if n == "dry" else None for n, _ in columns]
                )
        if look["repeat"] == "merged" and table.height > first + 1:
            shared = (c for c, (name, _) in enumerate(columns) if name in own)
            table.merged += [(first, column, table.height - 1, column) for column in shared]
    grid.paste(table.turned() if shape == "points-across" else table, top, 0)


def _caption(name, look, again):
    if name == "again":
        return "" if again == "bare" else look["captions"]["dry"] + ", 2-е взвешивание"
    caption = look["captions"][name] or "Примечание" * (look["shape"] == "points-across")
    if name in ("point", "tin", "remark"):
        return caption
    return caption + (", кг" if look["kg"] and name in ("mould", "full") else ", г")


def _cell(name, masses, point, tin, again, look, rng):
    empty, wet, dry = masses
    earlier = dry + Decimal("0.12")
    if name == "dry" and again == "cell":
        return f"{earlier} / {dry}".replace(".", ",")
    if name == "wet" and look["kind"] != "csv" and rng.random() < 0.03:
        return Struck(f"{wet + 9} ", str(wet))
    return {
        "tin": Decimal(100 + 3 * point + tin),
        "empty": empty,
        "wet": wet,
        "dry": earlier if again else dry,
        "again": dry,
        "water": wet - dry,
        "remark": rng.choice([None, None, "ок", "повтор"]),
    }[name]


def _as_csv(grid, rng):
    separator, text = rng.choice(";;,\t"), io.StringIO()
    mark = "." if separator == "," else ","
    rows = [
        [format(c, "f").replace(".", mark) if isinstance(c, Decimal) else c for c in row]
        for row in grid.rows()
    ]
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
