import io

import pytest
from PIL import Image

from support.inside import daily_backup
from support.office import get, post


@pytest.fixture
def head(web):
    return web.client("administrator")


def card(head, id="В-1"):
    return get(head, "/equipment/card", id=id)


def entries(web, id="В-1"):
    return [entry["fields"] for entry in web.lab.equipment(id)["history"][1:]]


def test_an_instrument_is_added_once_and_a_slip_keeps_the_form(web, head):
    form = get(head, "/equipment/new", kind="mould")

    slip = form.send("/new", id="Ф #1?", mass_g="4215,5", volume_cm3="10о0")
    added = slip.send("/new", volume_cm3="1000")
    again = slip.send("/new", volume_cm3="1000")

    assert slip.status == 400 and "Volume: " in slip.text
    assert "Saved" in added.text and "4215.5" in added.text
    assert again.status == 409 and "in the register already" in again.text
    assert entries(web, "Ф #1?") == [{"mass_g": "4215.5", "volume_cm3": "1000"}]


def test_a_lapse_is_shown_until_a_new_verification_is_entered_once(web, head):
    web.lab.add_equipment("В-1", "balance", {"verified_until": "01.03.2026"})
    assert "held only until 2026-03-01" in get(head, "/equipment").text
    page = card(head)

    for _ in range(2):
        page.send("/card", {"entry": "verification"}, verified_until="01.03.2027")

    assert entries(web)[1:] == [{"verified_until": "2027-03-01", "verified_on": "2026-03-02"}]
    assert "held only" not in get(head, "/equipment").text


def test_a_retirement_is_withdrawn_with_a_reason(web, head):
    web.lab.add_equipment("В-1", "balance")
    page = card(head).send("/card", {"entry": "retire"}, retired_on="02.03.2026")
    assert "out of service" in get(head, "/equipment").text

    assert page.send("/withdraw").status == 400
    assert [page.send("/withdraw", reason="the wrong one").status for _ in range(2)] == [200, 200]

    assert web.lab.equipment("В-1")["retired_on"] is None
    assert len(entries(web)) == 2


def test_a_stale_card_overwrites_nothing_unawares(web, head):
    web.lab.add_equipment("В-1", "tin", {"mass_g": "20.10", "name": "old"})
    stale = card(head)
    web.lab.change_equipment("В-1", {"mass_g": "20.15"})

    stale.send("/card", {"entry": "details"}, name="new")
    clash = stale.send("/card", {"entry": "details"}, mass_g="20,30")

    assert entries(web)[2:] == [{"name": "new"}]
    assert clash.status == 409 and "it is now “20.15”" in clash.text
    clash.send("/card", {"entry": "details"})
    assert entries(web)[3:] == [{"mass_g": "20.30"}]


def test_calibrating_leads_to_one_procedure(web):
    web.lab.add_equipment("О-1", "oedometer")
    technician = web.client("technician")
    page = card(technician, "О-1")

    assert [page.send("/calibrate").address for _ in range(2)] == ["/tests/26-0001"] * 2
    assert len(page.forms) == 1
    assert "needs no review" in get(technician, "/tests/26-0001/review").text


def test_a_typed_calibration_is_shown_as_a_table(web, head):
    web.lab.add_equipment("О-1", "oedometer")

    page = card(head, "О-1").send(
        "/card", {"entry": "table"}, pressures_mpa="0,05; 0,1", corrections_mm="-0,02; -0,035"
    )

    assert "Calibration of 2026-03-02" in page.text and "0.1 -0.035" in page.text


def test_the_tests_of_a_period_are_listed(web, head):
    web.lab.add_equipment("В-1", "balance")
    for day in ("Mon", "Wed"):
        web.bench.start("standard-compaction", f"{day} 10:00", soil="clay", equipment="В-1")
    head = web.client("administrator")

    page = get(head, "/equipment/affected", id="B-1", since="03.03.2026")

    assert [link for link in page.links if "/tests/" in link] == ["/tests/26-0002"]
    assert get(head, "/equipment/affected", id="В-1", since="никогда").status == 400


def test_settings_store_what_was_changed_and_no_more(web, head):
    page, before = get(head, "/settings"), web.lab.settings()["settings"]

    page.send("/settings", {"part": "details"}, lab_name="Грунты", one_person="true")
    page.send("/settings", {"part": "figures"}, constant_mass_g="0,03")
    typed = {"day-sat": "true", "holidays": "09.03.2026\r\n01.05.2026; 02.05.2026\r\n"}
    page.send("/settings", {"part": "calendar"}, **typed)
    events = web.lab.verify()["events"]
    page.send("/settings", {"part": "calendar"}, **typed)
    for part in ("details", "figures", "calendar"):
        assert "Saved" in get(head, "/settings").send("/settings", {"part": part}).text

    assert web.lab.verify()["events"] == events
    assert web.lab.settings()["settings"] == before | {
        "lab_name": "Грунты",
        "one_person": True,
        "constant_mass_g": "0.03",
        "working_days": ["mon", "tue", "wed", "thu", "fri", "sat"],
        "holidays": ["2026-03-09", "2026-05-01", "2026-05-02"],
    }


def test_an_emptied_setting_returns_to_its_default_and_a_bad_one_is_kept_in_the_form(web, head):
    web.lab.settings({"constant_mass_g": "0.05", "one_person": "yes"})
    page = get(head, "/settings")

    page.send("/settings", {"part": "figures"}, constant_mass_g="")
    page.send("/settings", {"part": "details"}, one_person="")
    bad = page.send("/settings", {"part": "calendar"}, zone="Asia/Ekb", working_hours="8:00-17:00")

    now = web.lab.settings()["settings"]
    assert (now["constant_mass_g"], now["one_person"], now["zone"]) == ("0.02", False, None)
    assert bad.status == 400
    assert bad.form("/settings", part="calendar")["working_hours"] == "8:00-17:00"


def test_a_logo_is_uploaded_and_never_read_from_a_path(web, head, tmp_path):
    png = io.BytesIO()
    Image.new("RGB", (20, 10), "blue").save(png, "PNG")
    (tmp_path / "own.png").write_bytes(png.getvalue())

    assert post(head, "/settings/logo", {"logo": str(tmp_path / "own.png")}).status == 400
    assert post(head, "/settings/logo", files={"logo": ("a.png", b"<svg/>")}).status == 400
    assert "img" in post(head, "/settings/logo", files={"logo": ("a.png", png.getvalue())}).tags
    assert "img" not in post(head, "/settings/logo", {"remove": "yes"}).tags


def test_the_store_is_checked_against_a_seal(web):
    auditor, seal = web.client("auditor"), web.lab.verify()["seal"]
    web.bench.start("standard-compaction", soil="clay")

    good = post(auditor, "/verify", {"seal": seal})
    other = post(auditor, "/verify", {"seal": "ab" * 32})

    assert "The seal that you gave holds" in good.text and web.lab.verify()["seal"] in good.text
    assert "No damage" not in other.text


def test_the_age_of_the_daily_backup_is_shown(web, head):
    assert "There is none yet" in get(head, "/settings").text
    daily_backup(web.lab)()
    assert "The latest is of 2026-03-02. Kept: 1." in get(head, "/settings").text

    web.clock.advance(days=2)

    assert "too long ago" in get(web.client("administrator"), "/settings").text


def test_the_settings_say_why_the_daily_backup_failed_until_one_is_made(web, head):
    backups, (folder, _) = daily_backup(web.lab), web.lab._session.archive.daily_backups()
    folder.write_text("a file in the folder's place", encoding="utf-8")
    backups()
    assert "backup has failed" in get(head, "/settings").text

    folder.unlink()
    backups()

    assert "backup has failed" not in get(head, "/settings").text
