"""The process in which typst runs. It is a script, and imports nothing of soillab.

typesetter.py set OUTPUT TEMPLATE DATA TIMESTAMP
typesetter.py join OUTPUT COUNT    # of 0.pdf, 1.pdf, … beside OUTPUT
typesetter.py letters              # answers each line, a letter as JSON, with y or n
"""

import json
import re
import sys
from functools import cache
from pathlib import Path
from typing import Any

_SPECIMEN = b"#set page(width: 2cm, height: 2cm, margin: 0cm)\n#sys.inputs.letter"


def typeset(output: str, template: str, data: str, timestamp: str) -> None:
    inputs = {"report": Path(data).read_text(encoding="utf-8")}
    Path(output).write_bytes(_pdf(Path(template), inputs, int(timestamp)))


def join(output: str, count: str) -> None:
    """The first piece gives the whole its title and what PDF/A asks of a file."""
    from pypdf import PdfWriter

    first, *rest = (Path(output).with_name(f"{number}.pdf") for number in range(int(count)))
    whole = PdfWriter(clone_from=first, keep_initial_header=True)
    for piece in rest:
        whole.append(piece)
    if about := whole.xmp_metadata:
        pages = str(len(whole.pages)).encode("ascii")
        whole.xmp_metadata = re.sub(rb"(?<=:NPages>)[0-9]+", pages, about.stream.get_data())
    whole.write(output)


def letters() -> None:
    """typst does not list its fonts' characters, but in PDF/A it refuses one that they lack."""
    from typst import TypstError

    for line in sys.stdin:
        try:
            _pdf(_SPECIMEN, {"letter": json.loads(line)}, 0)
            print("y", flush=True)
        except TypstError:
            print("n", flush=True)


@cache
def _fonts() -> Any:
    import typst

    return typst.Fonts(include_system_fonts=False)


def _pdf(source: Any, inputs: dict[str, str], timestamp: int) -> bytes:
    import typst

    root = Path(__file__).with_name("templates")
    # Level B needs no structure tags, and they make a file of tables eight times as large.
    data = typst.Compiler(source, root=root, font_paths=_fonts()).compile(
        sys_inputs=inputs, pdf_standards="a-2b", pdf_tags=False, timestamp=timestamp
    )
    assert isinstance(data, bytes)
    return data


if __name__ == "__main__":
    tasks: dict[str, Any] = {"set": typeset, "join": join, "letters": letters}
    tasks[sys.argv[1]](*sys.argv[2:])
