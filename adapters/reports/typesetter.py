"""The process in which a PDF is set. It runs as a script, and imports nothing of soillab.

typesetter.py set OUTPUT TEMPLATE DATA TIMESTAMP
typesetter.py join OUTPUT COUNT            # of 0.pdf, 1.pdf, … beside OUTPUT
"""

import re
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any


@cache
def _fonts() -> Any:
    import typst

    return typst.Fonts(include_system_fonts=False)


def typeset(source: Path | bytes, inputs: dict[str, str], timestamp: int) -> bytes:
    import typst

    root = Path(__file__).with_name("templates")
    compiler = typst.Compiler(source, root=root, font_paths=_fonts())  # type: ignore[type-var]
    # Level B needs no structure tags, and they make a file of tables eight times as large.
    data = compiler.compile(
        sys_inputs=inputs, pdf_standards="a-2b", pdf_tags=False, timestamp=timestamp
    )
    assert isinstance(data, bytes)
    return data


def join(output: Path, pieces: Sequence[Path]) -> None:
    """The first gives the whole its title and what PDF/A asks of a file."""
    from pypdf import PdfWriter

    whole = PdfWriter(clone_from=pieces[0], keep_initial_header=True)
    for piece in pieces[1:]:
        whole.append(piece)
    if about := whole.xmp_metadata:
        count = str(len(whole.pages)).encode("ascii")
        whole.xmp_metadata = re.sub(rb"(?<=:NPages>)[0-9]+", count, about.stream.get_data())
    whole.write(output)


def main(task: str, output: str, *given: str) -> None:
    if task == "join":
        join(Path(output), [Path(output).with_name(f"{n}.pdf") for n in range(int(given[0]))])
        return
    template, data, timestamp = given
    inputs = {"report": Path(data).read_text(encoding="utf-8")}
    Path(output).write_bytes(typeset(Path(template), inputs, int(timestamp)))


if __name__ == "__main__":
    main(*sys.argv[1:])
