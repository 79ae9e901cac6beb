"""A file as a download."""

import io
import re
from typing import IO

from django.http import FileResponse


def file_response(content: bytes | IO[bytes], name: str, extension: str) -> FileResponse:
    stream = io.BytesIO(content) if isinstance(content, bytes) else content
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=file_name(name, extension))


def file_name(name: str, extension: str) -> str:
    """Without the characters that Windows refuses."""
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", f"{name}.{extension}")
