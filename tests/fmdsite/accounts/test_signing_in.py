"""The first account, throttling and passwords."""

import datetime
import io
import os

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from equipment.models import Plant
from fmdsite.accounts.firstrun import first_account_path
from fmdsite.accounts.models import Membership, Role
from fmdsite.datafolder import kept_secret
from tests.accounts import PASSWORD, client_of, member

NEW = "another long password"


def sign_in(name, password, **extra):
    return Client(**extra).post(reverse("login"), {"username": name, "password": password})


def lock_out(name):
    return [sign_in(name, "wrong").status_code for _attempt in range(5)]


def test_the_first_link_makes_one_administrator_and_then_nothing(db, client):
    assert not User.objects.exists()
    link = first_account_path()
    assert link.split("/")[2] not in client.get(reverse("login")).text
    client.post(link, {"username": "amel", "password1": NEW, "password2": NEW})
    assert client.get(reverse("plant_list")).status_code == 200
    Client().post(link, {"username": "second", "password1": NEW, "password2": NEW})
    assert list(User.objects.values_list("username", "is_superuser")) == [("amel", True)]
    assert first_account_path() is None


def test_a_wrong_first_link_or_a_weak_password_makes_no_account(db, client):
    typed = {"username": "amel", "password1": NEW, "password2": NEW}
    assert client.post(reverse("first_account", args=["0" * 32]), typed).status_code == 404
    weak = typed | {"password1": "password", "password2": "password"}
    assert "too common" in client.post(first_account_path(), weak).text
    assert not User.objects.exists()


def test_each_data_folder_gets_its_own_secret_and_keeps_it(tmp_path):
    secret = kept_secret(tmp_path / "one")
    assert len(secret) >= 50
    assert kept_secret(tmp_path / "one") == secret != kept_secret(tmp_path / "other")
    assert os.name == "nt" or (tmp_path / "one").stat().st_mode & 0o077 == 0


def test_five_failures_lock_that_name_from_that_address_for_a_while(engineer):
    member("colleague")
    assert lock_out("engineer") == [200, 200, 200, 200, 429]
    refused = sign_in("engineer", PASSWORD)
    assert (refused.status_code, "Wait 15 minutes" in refused.text) == (429, True)
    assert sign_in("colleague", PASSWORD).status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - datetime.timedelta(minutes=16))
    assert sign_in("engineer", PASSWORD).status_code == 302


def test_a_new_password_signs_the_other_sessions_out(engineer, signed_in):
    elsewhere = client_of(engineer)
    typed = {"old_password": PASSWORD, "new_password1": NEW, "new_password2": NEW}
    signed_in.post(reverse("password_change"), typed)
    assert sign_in("engineer", NEW).status_code == 302
    assert signed_in.get(reverse("plant_list")).status_code == 200
    assert elsewhere.get(reverse("plant_list")).status_code == 302


def test_a_reset_link_works_once_and_lifts_the_lock(plant, signed_in):
    membership = member("karim", plant, Role.VIEWER).memberships.get()
    lock_out("karim")
    page = signed_in.post(reverse("member_reset", args=[plant.pk, membership.pk]))
    karim = Client()
    form_url = karim.get(page.context["secret"]).url
    karim.post(form_url, {"new_password1": NEW, "new_password2": NEW})
    assert sign_in("karim", NEW).status_code == 302
    assert Client().get(page.context["secret"]).status_code == 404


@pytest.mark.parametrize("reach", ["another plant", "the server"])
def test_a_plant_cannot_reset_someone_who_reaches_further(plant, signed_in, reach):
    karim = member("karim", plant, Role.VIEWER, is_superuser=reach == "the server")
    if reach == "another plant":
        other = Plant.objects.create(name="South works")
        Membership.objects.create(user=karim, plant=other, role=Role.VIEWER)
    url = reverse("member_reset", args=[plant.pk, karim.memberships.get(plant=plant).pk])
    assert signed_in.post(url).status_code == 403
    assert client_of(member("root", is_superuser=True)).post(url).status_code == 200


def test_the_command_prints_a_password_that_works_at_once(engineer):
    lock_out("engineer")
    call_command("reset_password", "engineer", stdout=(printed := io.StringIO()))
    assert sign_in("engineer", printed.getvalue().split()[-1]).status_code == 302
    with pytest.raises(CommandError, match="account: engineer"):
        call_command("reset_password", "enginer")


def test_an_ended_session_reloads_the_page_instead_of_filling_a_tab_with_the_login(client):
    response = client.get(reverse("plant_list"), headers={"HX-Request": "true"})
    assert (response["HX-Refresh"], response.content) == ("true", b"")
