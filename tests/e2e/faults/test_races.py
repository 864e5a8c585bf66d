from support import workloads
from support.processes import FULL, racing
from support.workloads import CLAY, opened

RACERS = 8
ROUNDS, STARTS = (100, 10) if FULL else (3, 1)


def test_eight_first_starts_make_one_store_and_give_each_test_its_own_id(new_store):
    for _ in range(STARTS):
        db, rounds = new_store(ready=False), ROUNDS // STARTS

        told = racing(RACERS, workloads.start_and_note, db, rounds)

        names = sorted(name for each in told for name in each)
        assert names == [f"26-{number + 1:04}" for number in range(RACERS * rounds)]
        with opened(db) as lab:
            assert (lab.verify()["ok"], lab.verify()["events"]) == (True, 2 * len(names))
            for number, own in enumerate(told):
                notes = {lab.history(name)["events"][1]["fields"]["text"] for name in own}
                assert notes == {str(number)}


def test_eight_writers_on_one_test_each_get_the_version_that_holds_their_entry(new_store):
    with opened(db := new_store()) as lab:
        test = lab.start("standard-compaction", CLAY)["id"]

        told = racing(RACERS, workloads.note_on_one, db, ROUNDS)

        stored = [(e["version"], e["fields"]["text"]) for e in lab.history(test)["events"][1:]]
        assert stored == sorted(note for each in told for note in each)
        assert len(stored) == RACERS * ROUNDS
        assert lab.verify()["ok"]


def test_of_eight_who_take_one_step_one_does_and_seven_are_told(new_store):
    with opened(db := new_store()) as lab:
        test = lab.start("standard-compaction", CLAY)["id"]

        told = [answer for (answer,) in racing(RACERS, workloads.take_one_step, db)]

        _, step = lab.history(test)["events"]
    told.remove(int(step["fields"]["mass_g"]))
    assert told == ["test.out-of-turn"] * (RACERS - 1)


def test_eight_watchers_ring_each_timer_once(new_store):
    with opened(db := new_store()) as lab:
        test = lab.start("standard-compaction", CLAY)["id"]
        for minutes in range(1, 31):
            lab.remind(test, "oven", after=f"{minutes}m")

        keys = [key for each in racing(RACERS, workloads.ring_all, db) for key in each]

        assert len(keys) == len(set(keys)) == len(lab.history(test)["deliveries"]) == 30


def test_eight_servers_make_one_daily_backup(new_store, tmp_path):
    told = [answer for (answer,) in racing(RACERS, workloads.back_up_daily, new_store())]

    assert [notices for _, notices in told] == [[]] * RACERS
    assert [made for made, _ in told if made] == list((tmp_path / "backups").glob("*.db"))
    assert sum(bool(made) for made, _ in told) == 1


def test_eight_servers_claim_each_timer_once(new_store):
    with opened(db := new_store()) as lab:
        test = lab.start("standard-compaction", CLAY)["id"]
        for minutes in range(1, 31):
            lab.remind(test, "oven", after=f"{minutes}m")

        racing(RACERS, workloads.serve_timers, db)

        keys = [delivery["key"] for delivery in lab.history(test)["deliveries"]]
        assert len(keys) == len(set(keys)) == 30
