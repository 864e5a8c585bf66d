"""The laboratory's logo. It is drawn anew as a PNG, so that every format can embed it."""

import io
from pathlib import Path

from ...domain.core.objections import located, refuse
from .decoding import read_bytes

MOST_PIXELS = 40_000_000
KEPT_SIZE = (800, 400)


def read_logo(given: object) -> bytes:
    from PIL import Image, ImageOps

    with located(field="logo", file=None if isinstance(given, bytes) else Path(str(given)).name):
        data = given if isinstance(given, bytes) else read_bytes(Path(str(given)).expanduser())
        try:
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as opened:
                if opened.width * opened.height > MOST_PIXELS:
                    raise Image.DecompressionBombError
                picture = ImageOps.exif_transpose(opened).convert("RGBA")
        except Image.DecompressionBombError:
            raise refuse("review.logo-too-large", megapixels=MOST_PIXELS // 10**6) from None
        except (OSError, ValueError, SyntaxError):
            raise refuse("review.not-a-logo") from None
    picture.thumbnail(KEPT_SIZE)
    on_paper = Image.new("RGB", picture.size, "white")
    on_paper.paste(picture, mask=picture)
    png = io.BytesIO()
    on_paper.save(png, "PNG", optimize=True)
    return png.getvalue()
