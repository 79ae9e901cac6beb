"""Invitations and roles."""

import datetime

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from fmdsite.accounts.access import role_in
from fmdsite.accounts.models import ApiToken, Invitation, Role
from tests.accounts import PASSWORD, client_of, member


@pytest.fixture
def invite(plant, signed_in):
    def link(role):
        page = signed_in.post(reverse("members", args=[plant.pk]), {"name": "Karim", "role": role})
        return page.context["secret"]

    return link


def join(link, name):
    return Client().post(link, {"username": name, "password1": PASSWORD, "password2": PASSWORD})


def test_an_invitation_makes_one_account_with_its_role(plant, invite):
    link = invite(Role.EDITOR)
    assert link.split("/")[-2] not in str(list(Invitation.objects.values()))
    assert "North works" in Client().get(link).text
    assert join(link, "karim").url == plant.get_absolute_url()
    karim = User.objects.get(username="karim")
    assert (role_in(karim, plant), karim.is_superuser) == (Role.EDITOR, False)
    assert join(link, "second").status_code == 404


def test_a_taken_name_does_not_spend_the_invitation(invite):
    link = invite(Role.VIEWER)
    assert "already exists" in join(link, "engineer").text
    assert join(link, "karim").status_code == 302


def test_someone_with_an_account_joins_with_it(plant, invite):
    karim = member("karim")
    client_of(karim).post(invite(Role.VIEWER))
    assert role_in(karim, plant) == Role.VIEWER


def test_trying_ones_own_link_neither_spends_it_nor_lowers_ones_role(
    plant, engineer, signed_in, invite
):
    signed_in.post(invite(Role.VIEWER))
    assert (role_in(engineer, plant), Invitation.objects.count()) == (Role.ADMINISTRATOR, 1)


@pytest.mark.parametrize("end", ["expired", "revoked", "issuer demoted"])
def test_an_invitation_that_has_ended_gives_404(plant, engineer, signed_in, invite, end):
    link = invite(Role.ADMINISTRATOR)
    if end == "expired":
        Invitation.objects.update(created=timezone.now() - datetime.timedelta(days=7, seconds=1))
    elif end == "revoked":
        signed_in.post(reverse("invitation_revoke", args=[plant.pk, Invitation.objects.get().pk]))
    else:
        engineer.memberships.update(role=Role.EDITOR)
    assert join(link, "karim").status_code == 404
    assert User.objects.count() == 1


def test_the_last_administrator_cannot_step_down(plant, engineer, signed_in):
    own = [plant.pk, engineer.memberships.get().pk]
    signed_in.post(reverse("member_role", args=own), {"role": Role.VIEWER})
    page = signed_in.post(reverse("member_remove", args=own), follow=True)
    assert "A plant needs an administrator" in page.text
    assert role_in(engineer, plant) == Role.ADMINISTRATOR
    member("karim", plant, Role.ADMINISTRATOR)
    signed_in.post(reverse("member_role", args=own), {"role": Role.VIEWER})
    assert role_in(engineer, plant) == Role.VIEWER


def test_a_removed_member_loses_the_plant_and_their_tokens(plant, signed_in):
    karim = member("karim", plant, Role.EDITOR)
    ApiToken(plant=plant, issuer=karim, name="CMMS", role=Role.EDITOR).issue()
    signed_in.post(reverse("member_remove", args=[plant.pk, karim.memberships.get().pk]))
    assert client_of(karim).get(plant.get_absolute_url()).status_code == 404
    assert not ApiToken.objects.exists()


def test_the_page_says_when_colleagues_cannot_reach_the_server(plant, signed_in, settings):
    def invited():
        url, typed = reverse("members", args=[plant.pk]), {"name": "Karim", "role": Role.VIEWER}
        return signed_in.post(url, typed, headers={"Host": "127.0.0.1:8000"})

    assert "Only this computer" in invited().text
    settings.NETWORK_URL = "http://workshop-pc:8000"
    page = invited()
    assert "Only this computer" not in page.text
    assert page.context["secret"].startswith("http://workshop-pc:8000/invitation/")


def test_a_viewer_makes_only_reading_tokens_and_sees_only_their_own(plant, engineer):
    ApiToken(plant=plant, issuer=engineer, name="Of the engineer", role=Role.EDITOR).issue()
    viewer, url = client_of(member("karim", plant, Role.VIEWER)), reverse("tokens", args=[plant.pk])
    assert viewer.post(url, {"name": "Power BI", "role": Role.EDITOR}).context["secret"] is None
    page = viewer.post(url, {"name": "Power BI", "role": Role.VIEWER})
    assert ApiToken.opened_by(page.context["secret"]).name == "Power BI"
    assert "Of the engineer" not in page.text
    assert page.context["secret"] not in viewer.get(url).text
