"""PDF/A-2b, set by typst in the fonts that it carries. The report reaches the template as data.

typst holds every page in memory, and aborts when there is no more. So it runs in a process of its
own, on a few tests at a time, and the pieces are joined.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import BoundedSemaphore
from typing import IO

from ...domain.core.objections import failure
from ...projections.report.formats import Written
from ...projections.report.model import Report
from ...projections.translator import Translator
from .lettering import Proof
from .pages import Compositor, Data

PIECE = 800_000
"""Characters of data that are set together: about four tests with their audit trails."""
LONGEST_S = 900
TYPESETTER = Path(__file__).with_name("typesetter.py")
_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"
_IN_FONTS: dict[str, bool] = {}
_AT_ONCE = BoundedSemaphore(2)
# Each of typst's threads would reserve memory of its own, on as many cores as there are.
_FEW_THREADS = {"RAYON_NUM_THREADS": "2", "MALLOC_ARENA_MAX": "2"}


def write(report: Report, words: Translator) -> Written:
    try:
        with TemporaryDirectory(prefix="soillab-") as folder, ExitStack() as stack:
            compositor = Compositor(words, Proof(_font_check(stack)))
            document, timestamp = compositor.document(report), str(int(report.made_at.timestamp()))
            data, pieces = Path(folder, "data.json"), list[Path]()
            for parts in _in_pieces(document["parts"]):
                data.write_text(_json(document | {"parts": parts}), encoding="utf-8")
                pieces.append(Path(folder, f"{len(pieces)}.pdf"))
                _run("set", pieces[-1], _TEMPLATE, data, timestamp)
            whole = pieces[0]
            if len(pieces) > 1:
                _run("join", whole := Path(folder, "whole.pdf"), str(len(pieces)))
            return Written(whole.read_bytes(), compositor.notices())
    except (OSError, subprocess.TimeoutExpired) as error:
        raise failure("print.not-set", cause=type(error).__name__) from error


def _json(value: Data) -> str:
    """The logo's bytes go as a list of numbers."""
    return json.dumps(value, ensure_ascii=False, default=list)


def _in_pieces(parts: Iterable[Data]) -> Iterator[list[Data]]:
    piece, size = list[Data](), 0
    for part in parts:
        length = len(_json(part))
        if piece and size + length > PIECE:
            yield piece
            piece, size = [], 0
        piece.append(part)
        size += length
    yield piece


def _command(*arguments: str | Path) -> list[str | Path]:
    """With -P, the script's neighbours `csv` and `html` do not pass for Python's own."""
    return [sys.executable, "-P", TYPESETTER, *arguments]


def _run(*arguments: str | Path) -> None:
    with _AT_ONCE:
        ended = subprocess.run(
            _command(*arguments),
            env=os.environ | _FEW_THREADS,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=LONGEST_S,
            check=False,
        )
    if ended.returncode:
        said = ended.stderr.decode("utf-8", "replace").strip().splitlines()
        raise failure("print.not-set", cause=said[-1][:200] if said else str(ended.returncode))


def _font_check(stack: ExitStack) -> Callable[[str], bool]:
    """Whether the fonts have a letter. The process is started for the first that is not known."""

    @cache
    def pipes() -> tuple[IO[bytes], IO[bytes]]:
        pipe, quiet, env = subprocess.PIPE, subprocess.DEVNULL, os.environ | _FEW_THREADS
        process = subprocess.Popen(_command("letters"), 0, None, pipe, pipe, quiet, env=env)
        stack.enter_context(process)
        assert process.stdin and process.stdout
        return process.stdin, process.stdout

    def in_fonts(letter: str) -> bool:
        if letter not in _IN_FONTS:
            asking, answers = pipes()
            asking.write(json.dumps(letter).encode("ascii") + b"\n")
            if not (answer := answers.readline().strip()):
                raise ChildProcessError
            _IN_FONTS[letter] = answer == b"y"
        return _IN_FONTS[letter]

    return in_fonts
