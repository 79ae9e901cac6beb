"""The one-time link that creates the first account, so that there is no default password."""

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.crypto import salted_hmac


def first_account_token() -> str | None:
    """None once an account exists. Only the holder of the secret key can compute it."""
    if User.objects.exists():
        return None
    return salted_hmac("first account", "", algorithm="sha256").hexdigest()[:32]


def first_account_path() -> str | None:
    token = first_account_token()
    return token and reverse("first_account", args=[token])
