import io
import re
import string

import pymupdf
import pytest
from PIL import Image

from soillab.adapters.reports import pdf
from soillab.domain.core.objections import Refusal
from soillab.projections.report.model import (
    Cell,
    Items,
    Line,
    Lines,
    Paragraph,
    Section,
    Signature,
    Signatures,
)
from support import printing
from support.printing import MM, one_test, plot, table, words_of, written


def pages(*tests, **changes):
    return printing.pages(written("pdf", *tests, **changes).data)


def rows(count):
    return table(*([n, f"row-{n}"] for n in range(count)))


def test_the_file_is_pdf_a_with_its_title_its_language_and_every_font_embedded():
    test = one_test(Paragraph("Суглинок ρ ≤ ∑"), plot("10 1.7, 12 1.8"))
    pdf = pymupdf.open(stream=written("pdf", test, language="ru", title="Протокол").data)

    fonts = {font for page in pdf for font in page.get_fonts()}

    assert re.search("pdfaid:part>2<.*pdfaid:conformance>B<", pdf.get_xml_metadata(), re.DOTALL)
    assert pdf.xref_get_key(pdf.pdf_catalog(), "OutputIntents")[0] != "null"
    assert pdf.xref_get_key(pdf.pdf_catalog(), "Lang")[1] == "ru"
    assert (pdf.metadata["title"], pdf.metadata["creationDate"][:10]) == ("Протокол", "D:20260305")
    assert [entry[1] for entry in pdf.get_toc()] == ["Test report 26-0001/1"]
    assert fonts and all(pdf.extract_font(font[0])[3] for font in fonts)
    assert all(re.search("Libertinus|NewCM|DejaVuSansMono", font[3]) for font in fonts)


def test_each_test_counts_its_own_pages_and_the_summary_its_own():
    long, short = one_test(rows(120)), one_test(rows(1), plot("5 1.7, 27 1.8"))

    found = pages(long, short, summary=rows(2))

    numbers = [re.search(r"Page (\d+) of (\d+)", words_of(page)).group(1, 2) for page in found]
    assert ["/".join(each) for each in numbers] == ["1/1", "1/3", "2/3", "3/3", "1/2", "2/2"]


def test_every_page_has_the_number_the_seal_the_draft_mark_and_the_tables_head():
    found = [words_of(page) for page in pages(one_test(rows(400), stamp="Draft"))]

    for text in found:
        assert all(
            each in text for each in ("Report 26-0001/1", "Seal 0123abcd", "DRAFT", "Remark")
        )
    assert re.findall(r"row-(\d+)", " ".join(found)) == [str(n) for n in range(400)]


@pytest.mark.parametrize("letter", ["Ж", "7"])
def test_a_word_of_500_letters_is_whole_and_within_the_margins_wherever_it_stands(letter):
    word = letter * 500
    test = one_test(
        Lines([Line(word, word, strong=True)]),
        Paragraph(word, "warning"),
        Items([word]),
        table([word, word], head=("No.", word), widths=(1, 1)),
        Signatures([Signature("Approved", word)]),
        laboratory=[word, word],
        title=word,
    )
    running = one_test(header=word, footer=word)

    for report, times in ((test, 11), (running, 2)):
        found = pages(report)
        boxes = [box for page in found for box in page.get_text("words") if letter in box[4]]
        assert sum(box[4].count(letter) for box in boxes) == 500 * times
        assert all(box[0] > 19.9 * MM and box[2] < 200.1 * MM for box in boxes)
        assert all(box[1] > 4 * MM and box[3] < 293 * MM for box in boxes)


def test_a_cell_taller_than_a_page_goes_on_overleaf():
    found = pages(one_test(table([Cell(1, rows=2), "loam " * 3000], ["end"])))

    boxes = [box for page in found for box in page.get_text("words") if box[4] == "loam"]

    assert len(boxes) == 3000 and max(box[3] for box in boxes) < 280 * MM


def test_a_narrow_column_widens_rather_than_break_a_number():
    [page] = pages(one_test(table(["12345.678", "text"], widths=(1, 100))))

    assert "12345.678" in page.get_text().split()


def test_signatures_stay_together_and_with_the_closing_line():
    signed = Signatures([Signature(role) for role in ("Performed", "Checked", "Approved")])
    tests = [one_test(rows(n), signed, Paragraph("The end", "closing")) for n in range(38, 50)]

    texts = [words_of(page) for page in pages(*tests)]

    held = {tuple(word in text for word in ("Performed", "Approved", "The end")) for text in texts}
    assert held == {(True, True, True), (False, False, False)}


def test_a_discarded_value_is_struck_through():
    [page] = pages(one_test(table([Cell("wrong", struck=True), "right"])))

    def crossed(word):
        [box] = page.search_for(word)
        middle = box + (0, box.height / 3, 0, -box.height / 4)  # noqa: RUF005
        return any(middle.contains(d["rect"].tl + (1, 0)) for d in page.get_drawings())  # noqa: RUF005

    assert crossed("wrong") and not crossed("right")


def test_a_section_may_lie_on_its_side():
    sections = [Section("head", "A", [rows(1)]), Section("journal", "B", [rows(1)], landscape=True)]

    assert [*map(printing.size_mm, pages(one_test(sections=sections)))] == [(210, 297), (297, 210)]


@pytest.mark.parametrize(("pixels", "mm"), [((800, 100), (42, 5.25)), ((100, 400), (4.5, 18))])
def test_a_logo_keeps_its_shape(pixels, mm):
    png = io.BytesIO()
    Image.new("RGB", pixels, "navy").save(png, "PNG")

    [page] = pages(one_test(logo=png.getvalue()))

    box = pymupdf.Rect(page.get_image_info()[0]["bbox"])
    assert (box.width / MM, box.height / MM) == pytest.approx(mm, abs=0.05)


def test_a_character_that_no_font_has_is_marked_and_named():
    file = written("pdf", one_test(Paragraph("pit 中 7 😀"), header="中"))

    assert "pit [U+4E2D] 7 [U+1F600]" in words_of(printing.pages(file.data)[0])
    assert "中 (U+4E2D), 😀 (U+1F600)." in printing.notices(file)[0]


@pytest.mark.parametrize(
    "text", [string.punctuation, "ёЁ№«»—–·°³²±×ρδ", "Әлия Ғұмарқызы, Їжак, Müller, Şahin ≥ ½"]
)
def test_the_signs_of_a_laboratory_and_its_neighbours_letters_are_printed(text):
    file = written("pdf", one_test(Paragraph(text), Paragraph(text, "warning")))

    assert words_of(printing.pages(file.data)[0]).count(text) == 2
    assert not file.notices


def test_in_a_cramped_table_the_head_gives_way_and_the_figures_stay_whole():
    cramped = table(["12345.67"] * 14, head=["взвешивания"] * 14, widths=[1] * 14)

    [page] = pages(one_test(cramped), language="ru")

    assert page.get_text().split().count("12345.67") == 14


def test_a_symbol_has_its_index_in_our_caption_and_not_in_a_users_value():
    [page] = pages(one_test(Lines([Line("Optimum wopt, %", "pit wopt")])))

    spans = [s for b in page.get_text("dict")["blocks"] for n in b["lines"] for s in n["spans"]]

    assert [span["text"] for span in spans if span["size"] < 7.5] == ["opt"]


def test_pieces_that_are_set_apart_make_the_same_pages_and_one_archival_file(monkeypatch):
    tests = [one_test(Paragraph(f"Проба {n}"), title=f"Report {n}") for n in range(3)]
    whole = pymupdf.open(stream=written("pdf", *tests).data)
    monkeypatch.setattr(pdf, "PIECE", 1)

    data = written("pdf", *tests).data

    joined = pymupdf.open(stream=data)
    assert [p.get_pixmap().samples for p in joined] == [p.get_pixmap().samples for p in whole]
    assert (joined.get_toc(), joined.metadata) == (whole.get_toc(), whole.metadata)
    assert (
        "pdfaid:part>2<" in joined.get_xml_metadata() and ":NPages>3<" in joined.get_xml_metadata()
    )
    assert joined.xref_get_key(joined.pdf_catalog(), "OutputIntents")[0] != "null"
    assert joined.xref_get_key(-1, "ID")[0] == "array"
    assert written("pdf", *tests).data == data


def test_a_typesetter_that_dies_takes_nothing_with_it(monkeypatch, tmp_path):
    (dying := tmp_path / "dying.py").write_text("import os; os._exit(134)", encoding="utf-8")
    monkeypatch.setattr(pdf, "TYPESETTER", dying)

    with pytest.raises(Refusal) as caught:
        written("pdf", one_test(Paragraph("x")))

    assert (caught.value.kind, caught.value.code) == ("failed", "print.not-set")
