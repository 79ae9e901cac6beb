"""People with a role in a plant, signed in."""

from django.contrib.auth.models import User
from django.test import Client

from fmdsite.accounts.models import Membership

PASSWORD = "a long password"


def member(name, plant=None, role=None, **fields):
    user = User.objects.create_user(name, password=PASSWORD, **fields)
    if plant:
        Membership.objects.create(user=user, plant=plant, role=role)
    return user


def client_of(user):
    client = Client()
    client.force_login(user)
    return client
