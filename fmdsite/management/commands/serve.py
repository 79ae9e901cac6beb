"""Starts the application."""

import threading
import webbrowser
from typing import Any

import waitress
from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application

from fmdsite.accounts.firstrun import first_account_path
from fmdsite.database import prepare_database


class Command(BaseCommand):
    help = "Bring the database up to date, then serve the application."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")
        parser.add_argument("--no-browser", action="store_true", help="do not open the browser")

    def handle(self, *args: Any, host: str, port: int, no_browser: bool, **options: Any) -> None:
        prepare_database()
        try:
            server = waitress.create_server(get_wsgi_application(), host=host, port=port, threads=8)
        except (OSError, ValueError) as error:
            raise CommandError(
                f"Cannot listen on {host}:{port} ({error}). If FMD Workbench is already running, "
                "use its window; otherwise choose another port with --port."
            ) from error
        site = f"http://{host}:{getattr(server, 'effective_port', port)}"
        first_account = first_account_path()
        self.stdout.write(f"FMD Workbench is running at {site}/ (Ctrl+C stops it).")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}")
        if first_account:
            self.stdout.write(f"Create the first account here: {site}{first_account}")
        self.stdout.flush()
        if not no_browser:
            page = site + (first_account or "/")
            threading.Thread(target=webbrowser.open, args=[page], daemon=True).start()
        server.run()
