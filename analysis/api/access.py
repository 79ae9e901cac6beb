"""Who a request comes from, and which plant it may use."""

from typing import Any

from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.security import HttpBasicAuth, HttpBearer

from equipment.models import Plant
from fmdsite.accounts.access import role_in
from fmdsite.accounts.models import ApiToken, Role


def _live_token(secret: str) -> ApiToken | None:
    token = ApiToken.opened_by(secret)
    return token if token and role_in(token.issuer, token.plant) else None


class Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        return _live_token(token)


class Basic(HttpBasicAuth):
    """The token as a password, which Power BI and Excel keep out of the workbook."""

    def authenticate(self, request: HttpRequest, username: str, password: str) -> ApiToken | None:
        return _live_token(password)


AUTHENTICATION = [Bearer(), Basic()]


def token_of(request: Any) -> ApiToken:
    return request.auth


def plant_for(request: HttpRequest, plant_id: int, needed: Role = Role.VIEWER) -> Plant:
    token = token_of(request)
    if token.plant_id != plant_id:
        raise HttpError(404, f"This token is for the plant whose id is {token.plant_id}.")
    if min(token.role, role_in(token.issuer, token.plant)) < needed:
        raise HttpError(403, "This token can only read. An editor can make one that writes.")
    return token.plant
