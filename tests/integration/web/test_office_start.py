import json

import pytest

from soillab.workflows.engine.registry import MODULES
from support.office import AFTER_THE_RECORDS, HOSTILE, get, imported, post
from support.places import RECORDS


@pytest.fixture
def technician(web):
    web.clock.set(AFTER_THE_RECORDS)
    return web.client("technician")


@pytest.fixture
def form(technician):
    return get(technician, "/start", method="standard-compaction")


def started(web):
    return [test["start"] for test in web.lab.list()["tests"]]


@pytest.mark.parametrize("method", MODULES)
def test_each_method_is_started_from_its_own_form(web, technician, method):
    assert f"/start?method={method}" in get(technician, "/start").links
    form = get(technician, "/start", method=method)
    own = {"soil": "sandy-loam"} if "soil" in form.form("/start") else {"structure": "natural"}

    page = form.send("/start", sample="114", depth_m="1,50", **own)

    assert page.address == "/tests/26-0001"
    assert started(web) == [{"sample": "114", "depth_m": "1.50", **own}]
    assert web.lab.history("26-0001")["events"][0]["by"] == "technician"


def test_a_double_tap_starts_one_test(web, form):
    pages = [form.send("/start", sample="114", soil="clay") for _ in range(2)]

    assert [page.address for page in pages] == ["/tests/26-0001"] * 2
    assert len(started(web)) == 1


def test_a_used_form_with_another_sample_is_not_taken_for_a_repeat(web, form):
    form.send("/start", sample="114", soil="clay")

    held = form.send("/start", sample="115", soil="clay")
    held.send("/start")

    assert held.status == 409 and "already started test 26-0001" in held.text
    assert [start["sample"] for start in started(web)] == ["114", "115"]


def test_a_refusal_keeps_what_was_typed_and_names_the_label(web, form):
    page = form.send("/start", sample="114", soil="clay", site="Мост", depth_m="1,,5")
    empty = form.send("/start", sample="114")

    assert page.status == 400 and "depth_m" not in page.text
    assert {"site": "Мост", "soil": "clay", "depth_m": "1,,5"}.items() <= page.form(
        "/start"
    ).items()
    assert "Fill in “" in empty.text
    assert started(web) == []


def test_a_breach_at_the_start_offers_the_deviation(web, technician):
    form = get(technician, "/start", method="free-swell")
    assert "deviation" not in form.form("/start")

    refused = form.send("/start", sample="114", structure="natural", frozen="true")
    assert refused.status == 422 and refused.form("/start")["deviation"] == ""
    refused.send("/start", deviation="the customer asks")

    assert web.lab.next("26-0001")["findings"][0]["deviation"] == "the customer asks"


def test_another_like_this_one_copies_the_site_and_none_of_the_samples_figures(web, technician):
    web.bench.start(
        "standard-compaction", soil="clay", site="1.5", depth_m="2", particle_density="2.7"
    )

    page = get(technician, "/start", like="26-0001")

    typed = page.form("/start")
    assert (typed["site"], typed["soil"]) == ("1.5", "clay")
    assert (typed["sample"], typed["depth_m"], typed["particle_density"]) == ("", "", "")
    assert '<option value="1.5">' in page.answer.text


def test_tests_are_found_and_paged_newest_first(web, technician):
    for number in range(1, 28):
        web.bench.start("standard-compaction", sample=f"П-{number}", soil="clay", site="Мост")
    web.bench.start("shrinkage", structure="natural", site="Дорога")

    def found(address="/tests", **query):
        links = get(technician, address, **query).links
        return [int(link[-4:]) for link in links if link.startswith("/tests/26")], links[-1]

    first, older = found(site="мост")
    assert first == list(range(27, 2, -1))
    assert found(older)[0] == [2, 1]
    assert found(method="shrinkage")[0] == [28]
    assert found(sample="п-27", state="open", review="draft", until="01.12.2026")[0] == [27]
    assert found(since="02.12.2026")[0] == []
    assert found(page="9" * 5000)[0] == [3, 2, 1]
    assert get(technician, "/tests", since="31.02.2026").status == 400


def test_chosen_tests_are_compared_and_exported(web, technician, new_bench):
    tests = [imported(web), imported(web, sample="П-102")]

    compared = get(technician, "/compare", test=tests)
    record = technician.get("/export", params={"test": tests})

    assert "The parallel tests agree" in compared.text and "П-102" in compared.text
    assert "two or more" in get(technician, "/compare", test=tests[0]).text
    assert "No test is chosen" in get(technician, "/export").text
    elsewhere = new_bench()
    elsewhere.clock.set(web.clock.now)
    copies = elsewhere.lab.import_files(("both.jsonl", record.content))["tests"]
    assert [copy["result"] for copy in copies] == [web.lab.next(t)["result"] for t in tests]


def test_the_field_check_judges_against_the_maximum(web, technician):
    test = imported(web)
    maximum = float(web.lab.next(test)["result"]["max_dry_density"])

    def check(share):
        typed = f"{maximum * share:.3f}".replace(".", ",")
        return get(technician, "/check", test=test, dry_density=typed, required="0,95").text

    assert "It meets the required 0.95" in check(0.97) and "coefficient 0.97" in check(0.97)
    assert "It is below the required 0.95" in check(0.9)
    assert get(technician, "/check", test="", dry_density="1,7").status == 400


def test_the_peak_of_typed_points_is_found(technician):
    points = "8; 1,70\n10 1,78\n\n12;1,80\n14\t1.78\n16;1,70"

    page = post(technician, "/curve", {"points": points})
    slip = post(technician, "/curve", {"points": points + "\n18;1,6o"})

    assert "1.80" in page.text and "12.0" in page.text
    assert slip.status == 400 and "line 7" in slip.text
    assert slip.form("/curve")["points"].endswith("1,6o")


def test_files_are_imported_once_with_the_fields_given(web, technician):
    names = ("journal-as-saved.csv", "standard-loam.jsonl")
    files = [("files", (name, (RECORDS / name).read_bytes())) for name in names]

    first = post(technician, "/import", {"customer": "ООО «Мост»"}, files)
    second = post(technician, "/import", {"customer": "ООО «Мост»"}, files)

    assert "/tests/26-0002/review" in first.links
    assert second.text.count("Already here") == len(started(web)) == 2
    assert {start["customer"] for start in started(web)} == {"ООО «Мост»"}


def test_a_fault_in_a_file_is_placed_and_nothing_is_imported(web, technician):
    table = (
        "sample;point;mould_g;volume_cm3;mould_with_soil_g;empty_g;wet_g;dry_g\n"
        "114;1;2027;1000;3825;21,69;51,7l;48,50\n"
    )

    page = post(technician, "/import", {"soil": "clay"}, [("files", ("журнал.csv", table))])

    assert page.status == 400 and "журнал.csv, line 2, column" in page.text
    assert page.form("/import")["soil"] == "clay"
    assert "Choose at least one file" in post(technician, "/import", {"soil": "clay"}).text
    assert started(web) == []


def test_the_blank_journal_is_a_workbook(technician):
    for link in get(technician, "/import").links:
        assert technician.get(link).content.startswith(b"PK"), link
    assert technician.get("/import/blank?method=oedometer-calibration").status_code == 400


def test_what_users_wrote_stays_text_on_every_page(web):
    web.clock.set(AFTER_THE_RECORDS)
    client, lab = web.client("administrator"), web.lab
    texts = {"sample": HOSTILE, "site": HOSTILE, "customer": HOSTILE}
    test, twin = imported(web, **texts), imported(web, "standard-loam", **texts)
    lab.note(test, HOSTILE)
    lab.correct(test, 1, {"location": HOSTILE}, reason=HOSTILE)
    lab.submit(test)
    lab.return_(test, reason=HOSTILE)
    lab.add_equipment(HOSTILE, "tin", {"name": HOSTILE})
    lab.settings({"lab_name": HOSTILE})
    both = f"test={test}&test={twin}"

    pages = [
        get(client, address)
        for address in (
            "/start", f"/start?like={test}", "/tests", "/review", "/equipment", "/settings",
            "/equipment/labels", f"/compare?{both}", f"/check?test={test}&dry_density=1.6",
            *(f"/tests/{test}/{page}" for page in ("review", "report", "labels")),
        )
    ]  # fmt: skip
    pages += [get(client, f"/equipment/{page}", id=HOSTILE) for page in ("card", "affected")]
    pages.append(get(client, "/scan", code=HOSTILE))

    for page in pages:
        assert "img" not in page.tags, page.address
        assert HOSTILE in page.text or json.dumps(HOSTILE) in json.dumps(page.forms), page.address
