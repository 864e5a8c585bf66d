"""The zip archive of a workbook, opened within limits."""

import io
import posixpath
import re
from contextlib import suppress
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from ....domain.core.objections import refuse
from .limits import MOST_UNPACKED

MOST_MEMBERS = 5000
MOST_TAGS = 2_000_000
_ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, COMPOUND_FILE))


def packed(parts: dict[str, bytes]) -> io.BytesIO:
    """The libraries get only parts that have passed the limits."""
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    data.seek(0)
    return data


class Package:
    """Only the parts that are read count towards the limits, so photographs do not."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > MOST_MEMBERS:
            raise refuse("file.too-many-parts", most=MOST_MEMBERS)
        self._zip = ZipFile(io.BytesIO(data))
        self._members = {
            info.filename.replace("\\", "/").lower(): info for info in self._zip.infolist()
        }
        self._unpacked = self._tags = 0
        if any(info.flag_bits & 1 for info in self._members.values()):
            raise refuse("file.workbook-locked")
        if self._members.keys() & {"xl/workbook.bin", "index/document.iwa"}:
            raise refuse("file.workbook-other-kind")
        self.is_open_document = "content.xml" in self._members
        if not self.is_open_document and not any(n.startswith("xl/") for n in self._members):
            raise refuse("file.archive")

    def has(self, name: str) -> bool:
        return name.lower() in self._members

    def xml(self, name: str) -> bytes:
        info = self._members[name.lower()]
        if info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise refuse("file.workbook-damaged")
        self._unpacked += info.file_size
        if self._unpacked > MOST_UNPACKED:
            raise refuse("file.unpacks-too-large", megabytes=MOST_UNPACKED // 2**20)
        with self._zip.open(info) as member:
            data = member.read(info.file_size)
        self._tags += data.count(b"<")
        if self._tags > MOST_TAGS:
            raise refuse("file.too-many-tags", most=MOST_TAGS)
        _refuse_declarations(data)
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            return re.sub(r"^<\?xml[^>]*>", "", data.decode("utf-16")).encode("utf-8")
        return data

    def tree(self, name: str) -> Element:
        return fromstring(self.xml(name))

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name of each part that a part refers to."""
        folder, file = posixpath.split(name)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self.tree(posixpath.join(folder, "_rels", f"{file}.rels"))
        }


def _refuse_declarations(data: bytes) -> None:
    """Entities are declared in a DOCTYPE, which can only stand before the first element."""

    def declared(*_: object) -> None:
        raise refuse("file.xml-entities")

    def begun(*_: object) -> None:
        raise StopIteration

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = declared, begun
    with suppress(StopIteration):
        parser.Parse(data, True)
