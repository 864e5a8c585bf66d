"""What each protocol's lines mean, wherever they are split and however they are spoiled."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soillab.domain.core.displays import Display, NoReading
from soillab.domain.core.fields import Number, Several
from soillab.domain.core.objections import Refusal
from soillab.domain.readings import massa_k
from soillab.domain.readings.connection import PROTOCOLS, Connection
from soillab.domain.readings.framing import Framer


def mass(count, division=1, stable=1, net=0):
    return massa_k.framed(
        b"\x24" + count.to_bytes(4, "little", signed=True) + bytes([division, stable, net, 0])
    )


READINGS = [
    ("mt-sics", b"S S     100.00 g", "100.00 g"),
    ("mt-sics", b"S S      3.817 kg", "3817 g"),
    ("mt-sics", b"S S      -0.02 g", "-0.02 g"),
    ("and", b"ST,+00029.84  g", "29.84 g"),
    ("and", b"ST;+00029,80;  g", "29.80 g"),
    ("sbi", b"N     +   0.1234 g  ", "0.1234 g"),
    ("sbi", b"+  123.5[6]g  ", "123.56 g"),
    ("sbi", b"+    21500 mg ", "21.500 g"),
    ("ohaus", b"     192.21 g  ", "192.21 g"),
    ("ohaus", b"192.21 g N", "192.21 g net"),
    ("cas", b"ST,GS,+  123.45 g", "123.45 g"),
    ("cas", b"ST,NT,   0.8760kg", "876.0 g net"),
    ("vibra", b"+00123.4 G S", "123.4 g"),
    ("vibra", b"+003.817KG S", "3817 g"),
    ("mitutoyo", b"01A+0000.123", "0.123 mm"),
    ("massa-k", mass(1234, 0), "123.4 g"),
    ("massa-k", mass(382, 2, net=1), "3820 g net"),
    ("custom", "Вес: 20,150 г ОК".encode("cp1251"), "20.150 g"),
]
OTHERS = [
    ("mt-sics", "S D      99.87 g", "unstable"),
    ("mt-sics", "S +", "overloaded"),
    ("mt-sics", "T S     21.30 g", "tare"),
    ("mt-sics", "S S       3.52 oz", "unit"),
    ("mt-sics", "S S         25 pcs", "count"),
    ("and", "US,+00029.80  g", "unstable"),
    ("and", "OL,+9999999E+19", "overloaded"),
    ("and", "PT,+000.0000  g", "tare"),
    ("and", "QT,+00000025 PC", "count"),
    ("sbi", "N     +   0.1234    ", "unstable"),
    ("sbi", "T1    +    21.30 g  ", "tare"),
    ("sbi", "SerNo.    0031801165", "unknown"),
    ("ohaus", "176.30 g ? 00:00:15", "unstable"),
    ("ohaus", "812.40 g TOTAL", "total"),
    ("ohaus", "21.30 g T", "tare"),
    ("cas", "US,GS,+  123.45 g", "unstable"),
    ("vibra", "+00123.4 G U", "unstable"),
    ("vibra", "+00123.4 GTS", "total"),
    ("mitutoyo", "911", "error"),
    ("mitutoyo", "01A+00.12345", "unit"),
    ("mitutoyo", "02A+0000.123", "unknown"),
    ("custom", "Вес: 20,150 г ?", "unstable"),
    ("custom", "Тара: 20,150 г ОК", "unknown"),
]


def connection(protocol):
    return Connection(protocol=protocol, pattern="Вес: {value} {unit} *", unstable="?")


def said(parsed):
    return (
        f"{parsed.value} {parsed.unit}" + " net" * parsed.net
        if isinstance(parsed, Display)
        else parsed
    )


def read(protocol, *pieces):
    framer = Framer(binary=protocol == "massa-k")
    frames = [frame for at, piece in enumerate(pieces) for frame in framer.feed(piece, at)]
    parsed = (connection(protocol).parse(frame.data) for frame in frames)
    return [said(each) for each in parsed if isinstance(each, Display)]


def ended(protocol, line):
    return line + {"massa-k": b"", "mitutoyo": b"\r"}.get(protocol, b"\r\n")


@pytest.mark.parametrize(("protocol", "line", "meaning"), READINGS)
def test_a_reading_is_the_same_split_at_any_byte_and_none_when_cut_short(protocol, line, meaning):
    whole = ended(protocol, line)

    for at in range(len(whole) + 1):
        assert read(protocol, whole[:at], whole[at:]) == [meaning]
    assert read(protocol, *(bytes([each]) for each in whole * 2)) == [meaning] * 2
    assert [at for at in range(len(line)) if read(protocol, line[:at])] == []


@pytest.mark.parametrize(("protocol", "line", "meaning"), [e for e in READINGS if e[0] != "ohaus"])
def test_the_end_of_a_line_is_no_other_reading(protocol, line, meaning):
    """Ohaus has no mark at the start, so there only a line's time can tell."""
    tails = (read(protocol, ended(protocol, line[at:])) for at in range(1, len(line)))

    assert [each for each in tails if each not in ([], [meaning])] == []


def test_a_line_keeps_the_time_of_its_first_byte():
    framer = Framer(binary=False)

    assert [*framer.feed(b"19", 1), *framer.feed(b"2.21 g\r\n5.00 g\r\n", 2)] == [
        (1, b"192.21 g"),
        (2, b"5.00 g"),
    ]


@pytest.mark.parametrize(("protocol", "line", "why"), OTHERS)
def test_what_is_no_reading_says_why(protocol, line, why):
    assert connection(protocol).parse(line.encode()) == why


def test_a_massa_k_frame_needs_its_checksum_and_a_stable_mass():
    whole = mass(1000)
    spoiled = (
        whole[:at] + bytes([whole[at] ^ 1 << bit]) + whole[at + 1 :]
        for at in range(16)
        for bit in range(8)
    )

    assert PROTOCOLS["massa-k"].request.hex() == "f855ce0100232300" and whole[-2:].hex() == "88e4"
    assert [each for each in spoiled if read("massa-k", each)] == []
    assert read("massa-k", b"\xf8junk\xf8\x55", mass(5, stable=0), whole) == ["1000 g"]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.sampled_from(READINGS), st.binary(max_size=600), st.integers(0, 30))
def test_noise_breaks_no_parser_and_the_next_whole_line_is_read(reading, noise, at):
    protocol, line, meaning = reading
    whole = ended(protocol, line)
    rest = b"\r" * (massa_k.LONGEST_BODY + 7)

    assert read(protocol, line[:at] + noise + line[at:], rest, whole)[-1] == meaning


@pytest.mark.parametrize("pattern", ["*{value} g", "* {value}*", "*{value}{unit}"])
def test_a_star_takes_no_part_of_the_number(pattern):
    own = Connection(protocol="custom", pattern=pattern, unit="g")

    assert [said(own.parse(line)) for line in (b"W 192.21 g", b"W - 1.5 g")] == [
        "192.21 g",
        "-1.5 g",
    ]
    assert own.parse(b"1 " * 300) is NoReading.UNKNOWN


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("S S     100.00 g", "100.00"),
        ("Ы Ы     100ю00 п", "100.00"),
        ("ЫЕб+00029ю84  п", "29.84"),
        ("Т     +   3,817 лп", "3817"),
        ("+00123ю4 П Ы", "123.4"),
        ("45ю15", "45.15"),
    ],
)
def test_a_keyboard_instruments_line_is_parsed_in_either_layout(typed, value):
    assert str(Number("g", most="1000000").read(typed, None)) == value


@pytest.mark.parametrize(
    "typed",
    [
        "S D 99.87 g",
        "ГЫб+00029ю80  п",
        "176ю30 п ,",
        "Е Ы 21ю30 п",
        "QT,+00000025 PC",
        "SerNo. 0031801165",
        "3.5 oz",
        "01A+0000.123",
    ],
)
def test_a_keyboard_line_that_is_no_mass_is_refused(typed):
    with pytest.raises(Refusal):
        Number("g", most="1000000").read(typed, None)


def test_a_keyboard_gauge_fills_a_field_of_dials():
    dials = Several(Number("mm", most="100"), 1, 2)

    assert dials.read("01Ф+0003ю170", None) == (Decimal("3.170"),)
    assert dials.read("01A+0003.170; 01A+0004.010", None) == (Decimal("3.170"), Decimal("4.010"))
