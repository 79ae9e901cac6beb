"""Forms for roles, invitations and API tokens."""

from django import forms
from django.utils.translation import gettext_lazy as _

from fmdsite.accounts.models import ApiToken, Invitation, Role


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=int)


class InvitationForm(forms.ModelForm):
    role = forms.TypedChoiceField(label=_("Role"), choices=Role.choices, coerce=int)

    class Meta:
        model = Invitation
        fields = ["name", "role"]
        labels = {"name": _("Who is it for?")}


class TokenForm(forms.ModelForm):
    RIGHTS = {Role.VIEWER: _("Read only"), Role.EDITOR: _("Read, and send interventions")}

    class Meta:
        model = ApiToken
        fields = ["name", "role"]
        labels = {"name": _("Which program is it for?")}

    def offer_up_to(self, role: int) -> None:
        rights = [(right.value, label) for right, label in self.RIGHTS.items() if right <= role]
        self.fields["role"] = forms.TypedChoiceField(label=_("Rights"), choices=rights, coerce=int)
