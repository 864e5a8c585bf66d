"""What holds for PDF, HTML and SVG alike, and what the two that a browser opens must be."""

import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from soillab.adapters.i18n import Words
from soillab.adapters.reports import graphs
from soillab.domain.core.objections import Refusal
from soillab.projections.report.model import (
    Axis,
    Items,
    Line,
    Lines,
    Mark,
    Paragraph,
    Series,
    Signature,
    Signatures,
)
from support import printing
from support.printing import one_test, pairs, plot, table, written

FORMATS = ("pdf", "html", "svg")
POINTS = "10 1.70, 14 1.78"
SVG = "{http://www.w3.org/2000/svg}"


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += "" if self.lasttag in ("style", "title") else f" {data}"


def shown(extension, data):
    if extension == "pdf":
        return " ".join(map(printing.words_of, printing.pages(data)))
    if extension == "svg":
        return " ".join(each.text for each in ElementTree.fromstring(data).iter(f"{SVG}text"))
    return Page(data).text


def everywhere(text):
    """In 7 places that all formats show, and in 8 more that a page has."""
    graph = replace(
        plot(POINTS),
        title=text,
        x=Axis(text),
        y=Axis(text),
        series=[Series(text, pairs(POINTS), "joined")],
        mark=Mark(pairs(POINTS)[1], text),
    )
    blocks = [Lines([Line(text, text)]), Paragraph(text), Items([text]), table([1, text]), graph]
    signed = Signatures([Signature("Approved", text)])
    return one_test(*blocks, signed, title=text, header=text, footer=text, laboratory=[text])


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize(
    "text",
    ["=1+1 <b> #x $ *a* ]", "&amp; </svg> </style>", '"a" {{7*7}} \\n // -- _b_ @c ~'],
)
def test_a_users_text_stays_text(extension, text):
    data = written(extension, everywhere(text), title=text).data

    assert shown(extension, data).count(text) == (7 if extension == "svg" else 15)
    if extension != "pdf":
        harmless = written(extension, everywhere(re.sub("[<>&]", "x", text))).data
        assert Page(data).tags == Page(harmless).tags


@pytest.mark.parametrize("extension", FORMATS)
def test_control_characters_are_marked_and_named(extension):
    file = written(extension, everywhere("a\x00\x1b\u202eb"), title="\x00\ud800")

    assert "a[U+0000][U+001B][U+202E]b" in shown(extension, file.data)
    assert all(code in printing.notices(file)[0] for code in ("U+0000", "U+001B", "U+202E"))


@pytest.mark.parametrize("extension", FORMATS)
def test_the_same_report_gives_the_same_bytes(extension):
    first, other, again = (written(extension, everywhere(text)).data for text in "aba")

    assert first == again != other


def test_html_fetches_nothing_and_runs_nothing():
    data = written("html", replace(everywhere("a"), logo=b"png")).data
    page = Page(data)

    assert not {"script", "link", "iframe", "object"} & set(page.tags)
    assert [v for name, v in page.attributes if name in ("src", "href")] == [
        "data:image/png;base64,cG5n"
    ]
    assert not re.search(rb"url\(|@import", data)


@pytest.mark.parametrize("extension", ["html", "svg"])
def test_a_graphs_unit_is_a_true_millimetre(extension):
    data = written(extension, one_test(plot(POINTS))).data.decode()
    svg = ElementTree.fromstring(re.search("<svg.*</svg>", data, re.DOTALL)[0])

    _, _, width, height = svg.get("viewBox").split()
    first, second, _ = ((float(c.get("cx")), float(c.get("cy"))) for c in svg.iter(f"{SVG}circle"))

    assert (svg.get("width"), svg.get("height")) == (f"{width}mm", f"{height}mm")
    assert (second[0] - first[0], first[1] - second[1]) == pytest.approx((40, 40))


def test_html_asks_for_the_larger_sheet_that_a_graph_needs():
    assert b"size: 420mm 297mm" in written("html", one_test(plot("5 1.7, 39 1.8"))).data


def test_svg_is_refused_while_there_is_no_graph():
    with pytest.raises(Refusal) as caught:
        written("svg", one_test(Paragraph("Begun")))

    assert "no graph yet for 26-0001/1" in Words("en").render(caught.value.objections[0].message)


def test_svg_names_a_test_that_it_leaves_out_and_marks_a_draft():
    file = written("svg", one_test(plot(POINTS), stamp="Draft"), one_test(number="26-0002"))

    assert printing.notices(file) == ["26-0002 has no graph yet, and is left out of the file."]
    assert "Draft" in shown("svg", file.data)


@pytest.mark.parametrize("size", [(340, 320), (640, 420), (1200, 500)])
@pytest.mark.parametrize("points", [POINTS, "0 0", "-3 -5, 1800 168"])
def test_a_graph_for_a_web_page_fills_its_box_and_needs_no_style_or_script(size, points):
    markup = graphs.fitted(plot(points, mark=points), Words("ru"), *size)
    svg, page = ElementTree.fromstring(markup), Page(markup.encode())

    in_mm = [float(each) for each in svg.get("viewBox").split()[2:]]

    assert (int(svg.get("width")), int(svg.get("height"))) == size
    assert in_mm == pytest.approx([pixels * 25.4 / 96 for pixels in size], rel=0.05)
    assert not {"style", "script"} & {*page.tags, *(name for name, _ in page.attributes)}
