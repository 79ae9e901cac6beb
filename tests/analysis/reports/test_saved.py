"""Saved reports: versions that never change, what moved, share links, comments and letterheads."""

import datetime
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from PIL import Image

from analysis.models.report import Letterhead, Remark, Report, ShareLink, Version
from analysis.reports.snapshot import from_json
from equipment.models import Equipment, Intervention
from fmdsite.accounts.models import Role
from tests.accounts import client_of, member


def column(version, key):
    return {
        name: value
        for table in from_json(version.snapshot).tables
        for one in table.columns
        if one.key == key
        for name, value in zip(table.columns[0].texts, one.values, strict=True)
    }


def route(name, version):
    return reverse(name, args=[version.report.plant_id, version.report_id, version.number])


def test_a_version_outlives_the_record_and_a_refresh_says_what_moved(
    write, signed_in, plant, add_machine
):
    pump = add_machine("P-1", [100, 200, 300], downtime=0)
    write(comment="Check the seals")
    first = Version.objects.get()
    before = signed_in.get(route("report_file", first)).content

    hour_700 = datetime.datetime(2020, 1, 1) + datetime.timedelta(hours=700)
    Intervention.objects.create(
        plant=plant, equipment=pump, start=hour_700, start_timed=True, downtime=0
    )
    page = signed_in.post(reverse("report_refresh", args=[plant.pk, first.report_id]), follow=True)

    moves = {move.label: (move.before, move.after) for move in page.context["moved"].moves}
    assert moves == {
        "Failures": ("4", "5"),
        "MTBF (h)": ("200", "175"),
        "Last failure": ("26\u00a0Jan\u00a02020", "30\u00a0Jan\u00a02020"),
    }
    assert "-12%" in page.text
    assert "Check the seals" in page.text
    pump.delete()
    assert signed_in.get(route("report_file", first)).content == before


def test_a_selection_takes_its_parts_and_is_advised_as_in_the_whole_plant(write, add_machine):
    costs = {"family": "Pumps", "corrective_cost": 10_000, "preventive_cost": 500}
    line = add_machine("Line")
    add_machine("P-1", [500, 610, 450, 700, 560, 520, 640, 480, 590], **costs)
    add_machine("P-2", [540, 600], parent=line, retired=datetime.date(2020, 2, 20), **costs)
    write(sections=["policy"], detailed=0)
    write(sections=["policy"], codes=["Line"])
    whole, selection = (column(one, "period_h") for one in Version.objects.order_by("pk"))
    assert whole["P-2"] > 0  # two lives allow no advice without the family
    assert selection == {"P-2": pytest.approx(whole["P-2"])}


def test_a_report_is_written_in_its_own_language_and_period(write, add_machine):
    add_machine("P-1", [100, 200, 2000])
    write(language="fr", until="2020-01-31")
    version = Version.objects.get()
    assert column(version, "failures") == {"P-1": 3}
    assert version.title == "Rapport de maintenance\u00a0: P-1"


def test_a_report_whose_machine_is_gone_does_not_become_the_plants(signed_in, plant, version):
    Equipment.objects.create(plant=plant, code="P-2")
    Report.objects.update(codes=["P-1"])
    refresh = reverse("report_refresh", args=[plant.pk, version.report_id])
    assert "This equipment no longer exists: P-1" in signed_in.post(refresh, follow=True).text
    assert Version.objects.count() == 1


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"since": "2021-01-01", "until": "2020-01-01"}, "The end is before the start"),
        ({"until": "2001-01-01"}, "Nothing is recorded for this equipment in this period"),
        ({"detailed": 500}, "less than or equal to 20"),
    ],
)
def test_a_refused_report_saves_nothing_and_keeps_the_comments(write, add_machine, fields, told):
    add_machine("P-1", [100])
    page = write(comment="A long afternoon's work", **fields).text
    assert told in page
    assert "A long afternoon&#x27;s work" in page
    assert not Report.objects.exists()


def test_of_two_edits_at_once_the_second_is_told(write, version, add_machine):
    add_machine("P-1", [100])
    write(version.report, number=2, comment="First")
    page = write(version.report, number=2, comment="Second").text
    assert "saved in the meantime" in page
    assert "Second" in page
    assert Report.objects.get().comment == "First"


def test_a_link_opens_one_version_to_anyone_and_leads_nowhere(signed_in, version):
    version.remarks.create(author="Amel", text="Between us")
    signed_in.post(route("report_share", version), {"days": 7})
    link = ShareLink.objects.get()
    assert len(link.token) >= 43  # 256 bits
    assert (link.expires - timezone.now()).days == 6

    visitor = Client()
    page = visitor.get(link.get_absolute_url())
    body = page.text[page.text.index("<body>") : page.text.index("<script>")]
    assert "The frozen words" in body
    assert [word for word in ('href="/', 'href="http', "<form", "Between us") if word in body] == []
    assert page["Referrer-Policy"] == "no-referrer"
    assert "no-store" in page["Cache-Control"]
    assert visitor.post(link.get_absolute_url()).status_code == 405
    assert visitor.get(version.get_absolute_url()).status_code == 302
    assert version.get_absolute_url() in signed_in.get(link.get_absolute_url()).text


def test_revoked_expired_and_unknown_links_give_404(signed_in, plant, version):
    revoked, expired = version.links.create(), version.links.create()
    assert Client().get(revoked.get_absolute_url()).status_code == 200
    signed_in.post(reverse("report_revoke", args=[plant.pk, revoked.pk]))
    ShareLink.objects.filter(pk=expired.pk).update(expires=timezone.now())
    for link in (revoked, expired, ShareLink()):
        assert Client().get(link.get_absolute_url()).status_code == 404
        assert signed_in.get(link.get_absolute_url()).status_code == 404


def test_the_share_page_says_when_only_this_computer_reaches_the_server(
    signed_in, version, settings
):
    link, share = version.links.create(), route("report_share", version)
    page = signed_in.get(share, headers={"host": "127.0.0.1:8000"}).text
    assert "Colleagues cannot reach this server" in page
    assert f"{route('report_file', version)}?form=html" in page

    settings.PUBLIC_URL = "https://fmd.example"
    page = signed_in.get(share, headers={"host": "127.0.0.1:8000"}).text
    assert "Colleagues cannot reach this server" not in page
    assert f"https://fmd.example/shared/{link.token}/" in page


def test_a_viewer_comments_and_deletes_only_their_own(plant, version, engineer):
    viewer = client_of(member("viewer", plant, Role.VIEWER))
    theirs = version.remarks.create(user=engineer, text="Mine")
    page = viewer.post(version.get_absolute_url(), {"text": "<b>Why?</b>"}, follow=True).text
    assert "&lt;b&gt;Why?&lt;/b&gt;" in page
    for remark, status in ((theirs, 403), (Remark.objects.last(), 302)):
        delete = reverse("report_remark_delete", args=[plant.pk, remark.pk])
        assert viewer.post(delete).status_code == status
    assert list(Remark.objects.all()) == [theirs]


def test_a_logo_is_kept_small_and_heads_later_reports(write, signed_in, plant, add_machine):
    url, photo = reverse("report_letterhead", args=[plant.pk]), io.BytesIO()
    Image.new("CMYK", (1800, 600)).save(photo, "JPEG")
    for content, saved in (
        (b"<svg/>", False),
        (photo.getvalue()[:200], False),
        (photo.getvalue(), True),
    ):
        page = signed_in.post(
            url, {"company": "Acme", "picture": SimpleUploadedFile("a.jpg", content)}
        )
        assert ("cannot be read as a picture" not in page.text) == saved
    signed_in.post(url, {"company": "Acme SPA"})
    logo = Image.open(io.BytesIO(Letterhead.objects.get().logo))
    assert (logo.format, logo.size) == ("PNG", (900, 300))

    add_machine("P-1", [100])
    write()
    snapshot = from_json(Version.objects.get().snapshot)
    assert snapshot.company == "Acme SPA"
    assert snapshot.logo.startswith("iVBOR")


def test_a_report_from_a_later_release_says_to_upgrade(signed_in, version):
    Version.objects.update(snapshot=version.snapshot.replace('"format":1', '"format":99'))
    link = version.links.create()
    for url in (version.get_absolute_url(), route("report_file", version), link.get_absolute_url()):
        assert "newer release" in signed_in.get(url).text
