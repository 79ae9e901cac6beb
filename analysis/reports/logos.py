"""A company's logo, made safe and small enough to go into every form of report."""

import io

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

LARGEST = (900, 360)
MOST_PIXELS = 40_000_000


def logo_png(picture: bytes) -> bytes:
    from PIL import Image, ImageOps

    try:
        image = Image.open(io.BytesIO(picture), formats=("PNG", "JPEG", "GIF", "BMP", "WEBP"))
        if image.width * image.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise ValidationError(_("This picture is too large. Choose a smaller one.")) from error
    except (OSError, ValueError, SyntaxError) as error:
        raise ValidationError(
            _("This file cannot be read as a picture. Save the logo as PNG or JPEG.")
        ) from error
    upright.thumbnail(LARGEST)
    upright.info.clear()
    saved = io.BytesIO()
    upright.save(saved, "PNG")
    return saved.getvalue()
