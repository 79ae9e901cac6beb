"""What the review of parts and faults sends: a name and its box for each group of the page."""

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _

from equipment.columns import label_key

LONGEST_NAME = 200


def labels_asked(posted: QueryDict) -> dict[str, str]:
    """Each group's label, as `decide` takes them. A name that was typed over is always kept."""
    names, typed = _texts(posted, "name"), _texts(posted, "label")
    if len(names) != len(typed) or not all(names):
        raise ValidationError(_("This page is out of date. Try again."))
    verdict, chosen = _chosen(posted, names)
    labels = {name: label for name, label in zip(names, typed, strict=True) if label != name}
    if verdict == "reject":
        labels |= dict.fromkeys(chosen, "")
    elif verdict == "merge":
        into = "".join(_texts(posted, "into")[:1])
        if not chosen or (len(chosen) == 1 and not into):
            raise ValidationError(_("Tick the groups to merge: two, or one with its new name."))
        labels |= dict.fromkeys(chosen, into or labels.get(chosen[0]) or chosen[0])
    else:
        labels = {name: name for name in chosen} | labels
    if not all(label or (verdict == "reject" and name in chosen) for name, label in labels.items()):
        raise ValidationError(_("A group needs a name. To give it none, reject it."))
    if any(len(label) > LONGEST_NAME and label not in names for label in labels.values()):
        raise ValidationError(_("A name has %(most)s characters at most.") % {"most": LONGEST_NAME})
    if not labels:
        raise ValidationError(_("Tick at least one group."))
    return labels


def _chosen(posted: QueryDict, names: list[str]) -> tuple[str, list[str]]:
    """What the button asks, and of which groups: its own row's, the page's, or those ticked."""
    for verdict in ("confirm", "reject"):
        if verdict in posted:
            return verdict, [name for name in names if name in _texts(posted, verdict)]
    verdict = posted.get("verdict", "")
    if verdict == "page":
        return "confirm", names
    if verdict == "confirm" and posted.get("into", "").strip():  # Enter, in that box
        verdict = "merge"
    return verdict, [name for name in names if name in _texts(posted, "ticked")]


def _texts(posted: QueryDict, key: str) -> list[str]:
    """On one line. A text of marks that do not show is none."""
    texts = map(forms.CharField(required=False).clean, posted.getlist(key))
    return [" ".join(text.split()) if label_key(text) else "" for text in texts]
