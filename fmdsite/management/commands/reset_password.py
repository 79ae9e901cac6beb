"""Gives an account a new password, for a plant that has no mail server."""

from typing import Any

from axes.utils import reset
from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmdsite.database import prepare_database
from fmdsite.management._base import TranslatedCommand

UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


class Command(TranslatedCommand):
    help = gettext_lazy("Give an account a new password, and lift any lock on signing in.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", nargs="?", help="leave it out to list the accounts")

    def handle(self, *args: Any, name: str | None, **options: Any) -> None:
        prepare_database()
        user = User.objects.filter(username=name).first()
        if user is None:
            names = ", ".join(User.objects.order_by("username").values_list("username", flat=True))
            raise CommandError(
                _("Give the name of an account: %(names)s") % {"names": names}
                if names
                else _("There is no account yet. `serve` prints the link that creates the first.")
            )
        password = "-".join(get_random_string(4, UNMISTAKABLE) for _group in range(4))
        user.set_password(password)
        user.save()
        reset(username=user.username)
        text = _("The password of %(user)s is now: %(password)s")
        self.stdout.write(text % {"user": user, "password": password})
        if not user.is_active:
            self.stdout.write(_("This account is deactivated: tick Active in the Administration."))
