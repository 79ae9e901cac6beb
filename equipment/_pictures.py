"""Pictures from users, which are only ever shown as encoded here."""

import io
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

if TYPE_CHECKING:
    from PIL.Image import Image

_LONGEST_SIDE = 1600
_MOST_PIXELS = 40_000_000  # once decoded: a phone's larger JPEG is decoded at a fraction


def photo_jpeg(picture: bytes) -> bytes:
    """Upright, of screen size, and without the place and the camera that a phone notes."""
    from PIL import Image

    try:
        upright = _decoded(picture)
    except Image.DecompressionBombError as error:
        raise ValidationError(_("This picture is too large. Choose a smaller one.")) from error
    except (OSError, ValueError, SyntaxError) as error:
        message = _("This file cannot be read as a picture. Save the photo as JPEG or PNG.")
        raise ValidationError(message) from error
    upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    on_white = Image.new("RGB", upright.size, "white")
    on_white.paste(upright, mask=upright)
    saved = io.BytesIO()
    on_white.save(saved, "JPEG", quality=85)
    return saved.getvalue()


def _decoded(picture: bytes) -> "Image":
    from PIL import Image, ImageOps

    image = Image.open(io.BytesIO(picture), formats=("JPEG", "PNG", "GIF", "BMP", "WEBP"))
    image.draft("RGB", (_LONGEST_SIDE, _LONGEST_SIDE))
    if image.width * image.height > _MOST_PIXELS:
        raise Image.DecompressionBombError
    return ImageOps.exif_transpose(image).convert("RGBA")
