"""The laboratory's logo. Only pixels that we have encoded ourselves reach a page or a report."""

from io import BytesIO

from PIL import Image, ImageOps

from labmu.refusal import Refusal

MOST_BYTES = 5 * 2**20
MOST_PIXELS = 25_000_000
LONGEST_SIDE = 800  # 68 mm at 300 dpi


def as_png(upload: bytes) -> bytes:
    if len(upload) > MOST_BYTES:
        raise Refusal("logo", f"This file is larger than {MOST_BYTES // 2**20} MB. Save a smaller copy.")
    try:
        with Image.open(BytesIO(upload), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            pixels = _in_colour(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError as error:
        raise Refusal("logo", "This picture has over 25 million pixels. Save a smaller copy.") from error
    except (OSError, SyntaxError, ValueError) as error:
        raise Refusal(
            "logo", "This file is damaged, or is not a PNG or JPEG picture. Save the logo as PNG or JPEG."
        ) from error
    pixels.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    pixels.info.clear()
    png = BytesIO()
    pixels.save(png, "PNG")
    return png.getvalue()


def _in_colour(image: Image.Image) -> Image.Image:
    if image.mode == "I;16":  # Pillow would clip 16-bit grey to white
        image = image.point(lambda grey: grey / 257)
    return image.convert("RGBA" if image.has_transparency_data else "RGB")
