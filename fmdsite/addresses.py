"""The address at which colleagues reach this server."""

import contextlib
import ipaddress
import socket
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest


def shared_url(request: HttpRequest, path: str) -> str | None:
    """A link to `path` that works on another computer; None if only this one reaches the server."""
    if settings.PUBLIC_URL:
        return settings.PUBLIC_URL + path
    url = request.build_absolute_uri(path)
    if not is_loopback(urlsplit(url).hostname or ""):
        return url
    return settings.NETWORK_URL + path if settings.NETWORK_URL else None


def best_url(request: HttpRequest, path: str) -> str:
    """The shared link if there is one, else a link that works on this computer."""
    return shared_url(request, path) or request.build_absolute_uri(path)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def http_url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def own_names() -> list[str]:
    """This computer's name on the network, then its addresses."""
    name = socket.gethostname()
    with contextlib.suppress(OSError, UnicodeError):
        return [name, *(ip for ip in socket.gethostbyname_ex(name)[2] if not is_loopback(ip))]
    return [name]
