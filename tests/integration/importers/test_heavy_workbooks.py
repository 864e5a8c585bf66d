"""Small files that ask for much memory. Each is only just past its limit."""

import io

import pytest
import xlsxwriter

from soillab.adapters.importers.workbooks import reader
from support.workbooks import Grid, as_ods, as_xls, as_xlsx, repacked, saved, workbook

COLUMNS = ["point", "mould_g", "mould_with_soil_g", "empty_g", "wet_g", "dry_g"]
JOURNAL = [["Проба", 114], ["Грунт", "глина"], ["Вместимость формы", 1000], COLUMNS]
JOURNAL += [[1, 2000, 3900, 20, 53, 50]]
NUMBER = 'office:value-type="float" office:value="1"'


def ods(*rows):
    """Each row is how often it repeats, and its cells' attributes and content."""
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    cell = "<table:table-cell {}>{}</table:table-cell>"
    more = "".join(row.format(n, "".join(cell.format(*c) for c in cells)) for n, *cells in rows)
    return as_ods(Grid(JOURNAL), more)


def xlsx(rows, after=""):
    more = f"{rows}</sheetData>{after}".encode()
    return repacked(saved(workbook(Лист=JOURNAL)), lambda xml: xml.replace(b"</sheetData>", more))


def xls_with_a_far_cell():
    grid = Grid(JOURNAL)
    grid.put(30_000, [1], 190)
    return as_xls(grid)


def one_text_in_many_cells():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, ["x" * 30_000] * 1500)
    return data.getvalue()


def a_row(number, column="A"):
    return f'<row r="{number}"><c r="{column}{number}"><v>1</v></c></row>'


SPACES = 'office:value-type="string"', '<text:p><text:s text:c="50000000"/></text:p>'
MERGED = '<mergeCells><mergeCell ref="A6:GR9000"/></mergeCells>'
HEAVY = [
    ("too-many-columns", 90, lambda: xlsx(a_row(90, "XFD"))),
    ("too-spread", 30_000, lambda: xlsx("".join(a_row(n, "GR") for n in range(6, 30_001)))),
    ("too-spread", 30_001, xls_with_a_far_cell),
    ("too-spread", 900_006, lambda: ods((900_000, ("", "")), (1, (NUMBER, "")))),
    ("too-many-cells", None, lambda: ods((500_000, (NUMBER, "")))),
    ("too-many-cells", None, lambda: xlsx("".join(map(a_row, range(6, 2100))), MERGED)),
    ("unpacks-too-large", None, lambda: ods((1, SPACES))),
    ("unpacks-too-large", None, one_text_in_many_cells),
]


@pytest.mark.parametrize(("code", "line", "make"), HEAVY)
def test_it_is_refused_by_a_limit_and_not_by_the_cap_on_memory(desk, code, line, make):
    refusal = desk.refused(make())

    assert (refusal.code, refusal.line) == (f"file.{code}", line)


def test_a_stray_value_in_the_last_row_is_only_named(desk):
    found = desk.imported(xlsx(a_row(1_048_576, "M")))

    assert found["tests"][0]["points"][0]["wet_density"] == "1.900"
    assert "line 1048576" in " ".join(found["notices"]).replace(",", "")


def test_a_reader_that_runs_out_of_time_is_replaced(desk, monkeypatch):
    slow = xlsx("".join(map(a_row, range(6, 20_000))))
    with monkeypatch.context() as patch:
        patch.setattr(reader, "MOST_SECONDS", 0)
        assert desk.refused(slow).code == "file.workbook-too-heavy"

    assert desk.one(as_xlsx(Grid(JOURNAL)))["points"][0]["wet_density"] == "1.900"
