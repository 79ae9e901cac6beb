"""Starts the application."""

import contextlib
import logging
import socket
import sys
import threading
import webbrowser
from typing import Any

import waitress
from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmdsite.accounts.firstrun import first_account_path
from fmdsite.addresses import http_url, is_loopback, own_names
from fmdsite.caching.warming import start_warming
from fmdsite.database import prepare_database
from fmdsite.locks import folder_lock
from fmdsite.logs import log_to_file
from fmdsite.management._base import TranslatedCommand
from fmdsite.workers import start_workers

logger = logging.getLogger(__name__)

USUAL_PORT = 8000
# An edit that waits for an import holds its thread, and must leave some for those who read.
THREADS = 24
# A browser keeps six connections open. Windows' `select` takes 512 sockets at most.
_CONNECTIONS = 500
_IDLE_SECONDS = 30
_OPEN_FILES = 1024  # macOS allows a program 256, unless it asks
EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # and how this computer reaches each


class Command(TranslatedCommand):
    help = gettext_lazy("Start the application and open the browser.")
    requires_system_checks = "__all__"  # they load every page, before anyone waits for one

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="the address to listen on; 0.0.0.0 lets colleagues on the network in",
        )
        parser.add_argument("--port", type=int, help="8000 by default; 0 picks a free one")
        parser.add_argument("--no-browser", action="store_true", help="do not open the browser")
        parser.add_argument(
            "--workers", type=int, default=1, help="how many long jobs can run at once"
        )

    def handle(self, *args: Any, host: str, port: int | None, **options: Any) -> None:
        prepare_database()
        # Nobody else has this server's address, so any port will do.
        personal = port is None and is_loopback(host) and not settings.PUBLIC_URL
        address_file = settings.DATA_DIR / "address"
        with folder_lock("serve", wait=False) as alone:
            if personal and not alone and address_file.exists():
                site = address_file.read_text(encoding="utf-8")
                self.stdout.write(
                    _("FMD Workbench is already running at %(site)s/") % {"site": site}
                )
                if not options["no_browser"]:
                    webbrowser.open(site + (first_account_path() or "/"))
                return
            listener = self._listen(host, USUAL_PORT if port is None else port, personal)
            port = listener.getsockname()[1]
            site = settings.PUBLIC_URL or http_url(EVERY_ADDRESS.get(host, host), port)
            if alone:
                address_file.write_text(site, encoding="utf-8")
            server = _server(listener)
            log_to_file("server" if alone else f"server-{port}")
            for chore in settings.STARTING_CHORES:
                import_string(chore)()
            start_workers(options["workers"])
            start_warming()
            self._announce(site, _open_to_network(host, port), not options["no_browser"])
            server.run()

    def _listen(self, host: str, port: int, or_another: bool) -> socket.socket:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        others = [*range(port + 1, port + 10), 0] if or_another else []
        for tried in (port, *others):
            try:
                listener = socket.create_server((host, tried), family=family)
            except (OSError, OverflowError, TypeError) as error:
                refusal = error
                continue
            if tried != port:
                text = _("Another program uses port %(port)s, so a free one was taken.")
                self.stdout.write(text % {"port": port})
            return listener
        text = _(
            "Cannot listen on %(host)s:%(port)s (%(cause)s). If FMD Workbench is already running, "
            "stop it first. Otherwise check --host, or choose another port, as in --port 8080."
        )
        raise CommandError(text % {"host": host, "port": port, "cause": refusal})

    def _announce(self, site: str, on_network: list[str], open_browser: bool) -> None:
        first_account = first_account_path()
        logger.info("Serving at %s", site)
        text = _("FMD Workbench is running at %(site)s/ (Ctrl+C stops it).")
        self.stdout.write(text % {"site": site})
        if on_network:
            addresses = f" {_('or')} ".join(on_network)
            self.stdout.write(_("Colleagues reach it at %(addresses)s") % {"addresses": addresses})
        if not settings.POSTGRESQL:
            self.stdout.write(_("Its data is in %(folder)s") % {"folder": settings.DATA_DIR})
        if first_account:
            text = _("Create the first account here: %(link)s")
            self.stdout.write(text % {"link": site + first_account})
        self.stdout.flush()
        if open_browser:
            page = site + (first_account or "/")
            threading.Thread(target=webbrowser.open, args=[page], daemon=True).start()


def _allow_open_files() -> None:
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < allowed < _OPEN_FILES:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (_OPEN_FILES, most))


def _server(listener: socket.socket) -> Any:
    _allow_open_files()
    if connection.vendor == "sqlite":
        # A page that waits for a long import gives up and says so; commands and jobs wait on.
        connection.settings_dict["OPTIONS"]["timeout"] = 90
    return waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=_CONNECTIONS,
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=5,
        max_request_body_size=settings.LARGEST_REQUEST,
        # Django reads a proxy's headers itself, and only when FMD_URL says that there is one.
        clear_untrusted_proxy_headers=not settings.BEHIND_HTTPS,
    )


def _open_to_network(host: str, port: int) -> list[str]:
    """Accept colleagues, and return the addresses that they can use."""
    if settings.PUBLIC_URL:
        return []
    if is_loopback(host):
        settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, host]
        return []
    # A computer cannot know every name that a network gives it. No mail is sent, so a forged
    # name misleads only the one who forged it.
    settings.ALLOWED_HOSTS = ["*"]
    urls = [http_url(name, port) for name in (own_names() if host in EVERY_ADDRESS else [host])]
    settings.NETWORK_URL = urls[0]
    return urls
