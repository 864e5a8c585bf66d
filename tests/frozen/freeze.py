"""Writes a made-up store in today's format, and what it shows. Run once for each new format.

PYTHONPATH=tests python tests/frozen/freeze.py
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from soillab import Laboratory
from soillab.adapters.store.database.tables import REVISION
from soillab.workflows.ports.files import Spot
from soillab.workflows.services import layouts
from support import standard, swell
from support.bench import Bench
from support.frozen import OPTIONS, PASSWORD, shown
from support.instruments import Simulated, millimetres
from support.places import RECORDS
from support.records import CASES, as_file

FINISHED = (
    "standard-sand-squeezed.jsonl",
    "proctor-c-mix.jsonl",
    "free-swell.jsonl",
    "swell-under-load-extrapolated.jsonl",
    "shrinkage.jsonl",
    "journal-as-saved.csv",
)
ON_PAPER = """Проба;7;Структура;природная;Поправка, мм;0,05
Масса образца грунта с кольцом, г;88,00;92,50
Масса кольца, г;41,00
Высота образца грунта, мм;10;10,85
Диаметр кольца, мм;56,5
Масса сухого грунта, г;;39,00
Дата;Время;Показание индикатора;Что видно
02.03.2026;09:00;3,00
03.03.2026;09:00;3,90
04.03.2026;09:00;3,90
"""


def fill(bench):
    lab = bench.lab
    lab.settings({"lab_name": "Лаборатория «Пример»", "holidays": "04.11.2026"})
    tests = [test for name in FINISHED for test in bench.imported(RECORDS / name)]
    with Laboratory(bench.db, by="head", clock=bench.clock) as head:
        for test in tests[:5]:
            lab.submit(test.id)
            head.approve(test.id, position="Начальник лаборатории")
        head.amend(tests[0].id, reason="заказчик")
        lab.correct(tests[0].id, 1, {"customer": "ООО «Пример»"}, reason="заказчик")
        lab.submit(tests[0].id)
        head.approve(tests[0].id)
        lab.submit(tests[5].id)
        head.return_(tests[5].id, reason="нет объекта")

    (doubted,) = bench.imported(CASES / "two-humps.jsonl")
    doubted.do("read-off", max_dry_density="1.90", optimum_moisture_pct=12, reason="по графику")
    lab.submit(doubted.id)
    with Laboratory(bench.db, by="head", clock=bench.clock) as head:
        head.approve(doubted.id)
    soaked = swell.free(bench).do("specimen", **swell.SMALL).do("soak", correction_mm="0.05")
    soaked.do("dial-reset", before_mm="3.50", dial_mm=0)
    lab.cancel(soaked.id, reason="образец повреждён")

    lab.add_equipment("Ф-1", "mould", {"mass_g": 2000, "volume_cm3": 1000})
    lab.add_equipment("П-1", "swell-device", {"correction_mm": "0.06"})
    lab.change_equipment("Ф-1", {"verified_until": "01.06.2027"})
    lab.calibrate("П-1")
    running = standard.ready(bench).do("mould", equipment="Ф-1")
    running.do("wet", target_pct=13, deviation="по заданию")
    standard.compact(running).do("tin", tin="17", empty_g=20, wet_g=76)
    lab.correct(running.id, running.version, {"wet_g": "76.50"}, reason="описка")
    lab.undo(running.do("wet", target_pct=15).id, reason="не та проба")
    lab.settings({"holidays": "04.11.2026; 01.01.2027-08.01.2027"})
    lab.note(running.id, "примечание")
    lab.remind(running.id, "прозвонило", after="1min")
    lab.remind(running.id, "ещё не прозвонило", after="9h")
    lab.cancel(standard.received(bench).id, reason="проба утрачена")
    running.wait(minutes=5).do("wet", target_pct=15)
    bench.rung()
    accounts, meta = lab._session.store.accounts, lab._session.metadata()
    accounts.users.add("head", "reviewer", PASSWORD, meta)
    accounts.tokens.issue("head", "учёт", meta)

    lab.add_equipment("Ф-1", "tin", {"mass_g": 20})
    standard.sieved(bench).do("tin", tin="17", empty_g=20, wet_g=71).do("tin", tin="Ф-1", wet_g=71)
    lab.oven({f"{running.id}/17": 70, "Ф-1": 70})

    order = lab.open_order({"customer": "ООО «Пример»", "due": "01.02.2027"})["id"]
    lab.add_samples(
        order, [{"sample": "1", "methods": "shrinkage"}, {"sample": "2", "soil": "clay"}]
    )
    lab.attach(order, tests[0].id, tests[2].id, tests[3].id)
    lab.detach(order, tests[3].id, reason="другой заказ")
    lab.remove_sample(order, "1", reason="лишняя")
    lab.start("standard-compaction", {"order": order, "sample": "2"})
    lab.change_sample(order, "2", {"depth_m": "1,5"})
    lab.change_order(order, {"site": "Обход"})
    for place in ("ПК 1", "ПК 2"):
        lab.record_density(
            tests[0].id, {"location": place, "dry_density": "1.65", "required": "0.98"}
        )
    lab.withdraw_density(tests[0].id, 1, reason="повтор")
    with Laboratory(bench.db, by="head", clock=bench.clock) as head:
        lab.submit(order)
        head.return_(order, reason="срок")
        lab.submit(order)
        head.approve(order)
        head.amend(order, reason="заказчик")

    gauge = Simulated(millimetres("3.00"))
    lab.add_equipment("И-1", "gauge", {"port": gauge.port, "protocol": "mitutoyo"})
    gauged = swell.free(bench).do("specimen", **swell.SMALL | {"dial_mm": "@И-1"})
    gauged.do("soak", correction_mm="0.05").wait(minutes=5)
    bench.rung()
    lab.change_equipment("И-1", {"port": ""})
    gauge.unplug()

    paper = ("paper.csv", ON_PAPER.encode("utf-8"))
    layouts.point(lab._session, paper, Spot(0, 7, 3, "none"), None)
    layouts.forget(lab._session, 1)
    layouts.point(lab._session, paper, Spot(0, 7, 3, "note"), None)
    lab.import_files(paper)

    start, *_ = lab.export(running.id)
    lab.import_files(as_file([start | {"sample": "115", "settings": {"constant_mass_g": "0.5"}}]))
    backup = lab.backup(Path(bench.db).with_name("backup.db"))["file"]
    standard.received(bench)
    Laboratory.restore(backup, db=bench.db, overwrite=True, by="head", clock=bench.clock)
    lab.numbers(["26-0021/1"])


if __name__ == "__main__":
    store = Path(__file__).with_name(f"{REVISION}.sqlite")
    with tempfile.TemporaryDirectory() as scratch:
        made = Bench(Path(scratch, "lab.db"))
        fill(made)
        made.lab.close()
        with closing(sqlite3.connect(made.db)) as db:
            db.execute("VACUUM INTO ?", [str(store)])
        with Laboratory(made.db, **OPTIONS) as reopened:
            text = json.dumps(shown(reopened), ensure_ascii=False, separators=(",", ":"))
    store.with_suffix(".json").write_text(text + "\n", encoding="utf-8", newline="\n")
