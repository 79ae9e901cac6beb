"""Changing one's password, and choosing a new one by an administrator's link."""

from typing import Any

from axes.utils import reset
from django.contrib.auth import views
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path, reverse, reverse_lazy
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _

CHANGED = _("Your password has been changed.")


def reset_path(user: User) -> str:
    """It stops working once the user signs in or changes password."""
    user_id = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("password_reset", args=[user_id, default_token_generator.make_token(user)])


class PasswordChange(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "accounts/password_change.html"
    success_url = reverse_lazy("home")
    success_message = CHANGED


class PasswordReset(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "accounts/password_reset.html"
    success_url = reverse_lazy("home")
    success_message = CHANGED
    post_reset_login = True
    post_reset_login_backend = "django.contrib.auth.backends.ModelBackend"

    def form_valid(self, form: Any) -> HttpResponse:
        reset(username=form.user.get_username())
        return super().form_valid(form)

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not context["validlink"]:
            return render(self.request, "accounts/spent_link.html", status=404)
        return super().render_to_response(context, **options)


urlpatterns = [
    path("password/", PasswordChange.as_view(), name="password_change"),
    path("password/<uidb64>/<token>/", PasswordReset.as_view(), name="password_reset"),
]
