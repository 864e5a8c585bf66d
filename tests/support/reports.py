"""Reading a report's model as a person reads its pages."""

from soillab import Laboratory
from soillab.projections.report.model import Items, Lines, Paragraph, Plot, Signatures, Table
from support.inside import composed


class Pages:
    def __init__(self, report):
        self.report = report
        self.blocks = [block for section in report.sections for block in section.blocks]

    def of(self, kind):
        return [block for block in self.blocks if isinstance(block, kind)]

    def under(self, title):
        """All the text of the section with that title."""
        (section,) = (each for each in self.report.sections if each.title == title)
        return [text for block in section.blocks for text in texts(block)]

    def line(self, caption):
        (value,) = {
            shown(line) for b in self.of(Lines) for line in b.lines if line.caption == caption
        }
        return value

    def tables(self, name):
        return [table for table in self.of(Table) if table.name == name]

    def rows(self, name, place=0):
        """Each row as one text: 12* was corrected, and ~12~ is struck through."""
        return ["|".join(map(shown, row)) for row in self.tables(name)[place].body]

    @property
    def plots(self):
        return self.of(Plot)

    @property
    def warnings(self):
        return [block.text for block in self.of(Paragraph) if block.style == "warning"]

    @property
    def text(self):
        titles = [section.title or "" for section in self.report.sections]
        return "\n".join([*titles, *(text for block in self.blocks for text in texts(block))])


def pages(test, audit=False, number=None):
    return Pages(composed(test.lab, [test.id], audit, number).tests[0])


def shown(cell):
    text = ("" if cell.value is None else str(cell.value)) + "*" * cell.corrected
    return f"~{text}~" if getattr(cell, "struck", False) and text else text


def texts(block):
    match block:
        case Paragraph():
            return [block.text]
        case Items():
            return list(block.items)
        case Lines():
            return [f"{line.caption}: {shown(line)}" for line in block.lines]
        case Signatures():
            return [f"{each.role}|{each.name or ''}|{each.day or ''}" for each in block.signatures]
        case Table():
            rows = ("|".join(map(shown, row)) for row in (*block.head, *block.body))
            return [block.title or "", *rows, *block.notes]
    names = (series.name or "" for series in block.series)
    return [block.title, block.x.label, block.y.label, *names]


def is_rectangular(table):
    for rows in (table.head, table.body):
        covered = [0] * len(rows)
        for top, row in enumerate(rows):
            for cell in row:
                for each in range(top, top + cell.rows):
                    covered[each] += cell.columns
        if any(width != len(table.widths) for width in covered):
            return False
    return True


def approve(test, position="head of the laboratory"):
    test.lab.submit(test.id)
    with Laboratory(test.bench.db, by="chief", tz="Europe/Moscow", clock=test.bench.clock) as chief:
        chief.approve(test.id, position=position)
    return test


def correct(test, step, place=0, reason="a slip", **fields):
    """Corrects the step of that name that was recorded first, second and so on."""
    versions = [e["version"] for e in test.lab.history(test.id)["events"] if e["step"] == step]
    test.lab.correct(test.id, versions[place], fields, reason=reason)
    return test


def grid(table):
    """The values of a table in their places, with nothing in the cells that a span covers."""
    rows, cells = (*table.head, *table.body), {}
    for top, row in enumerate(rows):
        for cell in row:
            left = next(n for n in range(len(table.widths)) if (top, n) not in cells)
            for down in range(cell.rows):
                cells |= {(top + down, left + n): None for n in range(cell.columns)}
            cells[top, left] = cell.value
    return [[cells[top, n] for n in range(len(table.widths))] for top in range(len(rows))]
