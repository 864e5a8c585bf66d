"""What only a real process shows: imports, encodings, pipes and signals."""

import os
import signal
import subprocess
import sys

import pytest

SOILLAB = [sys.executable, "-m", "soillab"]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and pipes")


def imported_by(*argv):
    script = "import sys\nfrom soillab.adapters import bootstrap\n"
    script += "from soillab.adapters.cli import main\n"
    script += "assert main.execute(bootstrap, sys.argv[1:], bootstrap.system_clock) == 0\n"
    script += "print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", script, *argv], capture_output=True, check=True)
    return set(done.stderr.decode().split())


def test_help_loads_neither_the_engine_nor_its_libraries():
    assert not imported_by("--help") & {"sqlalchemy", "pydantic", "scipy", "soillab.workflows"}
    assert not imported_by("run", "--help") & {"sqlalchemy", "scipy"}


def test_next_loads_neither_scipy_nor_alembic(curing):
    assert not imported_by("next") & {"scipy", "numpy", "alembic", "apscheduler"}


def test_russian_survives_pipes_with_a_legacy_code_page(started):
    done = subprocess.run(
        [*SOILLAB, "run", "26-0001", "--lang", "ru"],
        input="\ufeff7000\r\nнет\r\n".encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )

    assert (done.returncode, done.stderr) == (0, b"")
    assert "запись 2" in done.stdout.decode("utf-8")


@posix_only
@pytest.mark.parametrize("form", [[], ["--json"]])
def test_a_closed_pipe_is_quiet_and_its_timer_is_not_lost(curing, form):
    reader, writer = os.pipe()
    os.close(reader)

    done = subprocess.run(
        [*SOILLAB, "watch", "--once", *form], stdout=writer, stderr=subprocess.PIPE
    )

    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
    assert len(curing("watch --once --json", at="2190-01-01T00:00:00+00:00").lines) == 1


@posix_only
@pytest.mark.parametrize("argv", [["watch", "--json"], ["run", "26-0001"]])
def test_ctrl_c_leaves_cleanly(curing, argv):
    def hears_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*SOILLAB, *argv], preexec_fn=hears_ctrl_c, **PIPES) as process:
        awaited = b"26-0001" if "watch" in argv else b"[40]"
        seen = b""
        while awaited not in seen and (more := process.stdout.read1()):
            seen += more
        process.send_signal(signal.SIGINT)

        assert (process.wait(30), process.stderr.read()) == (0, b"")
