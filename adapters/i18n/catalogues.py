"""The gettext catalogues: `locales/LANGUAGE.po`, in which an entry's context is its key.

English is the source, and stands in for what another language lacks. A catalogue is compiled
when it is first used after a change, as Python does with a module.
"""

import io
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from gettext import GNUTranslations
from pathlib import Path
from zlib import crc32

SOURCE = "en"
FOLDERS = [Path(__file__).with_name("locales")]
"""A later folder adds to the earlier ones."""
PLURAL = "{}/plural"


def languages() -> tuple[str, ...]:
    return tuple(dict.fromkeys([SOURCE, *sorted(p.stem for f in FOLDERS for p in f.glob("*.po"))]))


@cache
def catalogue(language: str) -> GNUTranslations:
    """It answers to keys. One that no catalogue has comes back as it is."""
    files = (f / f"{each}.po" for each in dict.fromkeys((language, SOURCE)) for f in FOLDERS[::-1])
    first, *rest = (GNUTranslations(io.BytesIO(_compiled(file))) for file in files if file.exists())
    for each in rest:
        first.add_fallback(each)
    return first


def _compiled(file: Path) -> bytes:
    written = file.read_bytes()
    name = f"{file.stem}-{len(written):x}-{crc32(written):x}.mo"
    for folder in _caches(file):
        with suppress(OSError):
            return (folder / name).read_bytes()
    data = _compile(written, is_source=file.stem == SOURCE)
    for folder in _caches(file):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            draft = folder / f"{name}.{os.urandom(8).hex()}"
            draft.write_bytes(data)
            draft.replace(folder / name)
            break
    return data


def _caches(file: Path) -> Iterator[Path]:
    yield file.with_name("__pycache__")
    from platformdirs import user_cache_path

    yield user_cache_path("soillab", False)


def _compile(written: bytes, *, is_source: bool) -> bytes:
    from babel.messages import Catalog, mofile, pofile

    read = pofile.read_po(io.BytesIO(written.removeprefix(b"\xef\xbb\xbf")))
    by_key, compiled = Catalog(fuzzy=False), io.BytesIO()
    by_key.mime_headers = read.mime_headers
    for entry in read:
        text = entry.id if is_source else entry.string
        if entry.context and text and all(text) and not entry.fuzzy:
            plural = PLURAL.format(entry.context)
            by_key.add((plural, plural) if entry.pluralizable else entry.context, text)
    mofile.write_mo(compiled, by_key)
    return compiled.getvalue()
