"""Each page leads on to what an engineer wants next."""

from django.urls import reverse


def test_the_pareto_leads_to_the_worst_machine_and_to_a_pdf_of_its_period(
    plant, add_machine, signed_in
):
    add_machine("P-1", [100])
    worst = add_machine("P-2", [100], downtime=9)
    url = reverse("pareto", args=[plant.pk])
    page = signed_in.get(url, {"since": "2020-01-01"}).text
    assert f'maintain it: <a href="{worst.get_absolute_url()}?since=2020-01-01">P-2</a>' in page
    assert f'{reverse("plant_report", args=[plant.pk])}?since=2020-01-01&amp;form=pdf"' in page
    assert "maintain it:" not in signed_in.get(url, {"by": "cause"}).text


def test_a_plant_with_no_history_points_to_what_it_holds_and_reports_on_it(plant, signed_in):
    overview, new = plant.get_absolute_url(), reverse("report_new", args=[plant.pk])
    asked = {"number": 1, "language": "en", "detailed": 0, "sections": "systems"}
    assert "this plant holds" not in signed_in.get(overview).text
    assert "Import a history first" in signed_in.post(new, asked).text

    plant.systems.create(name="Cooling water", series=[{"units": [{"mtbf": 9, "mttr": 1}]}])
    assert "Systems (1)" in signed_in.get(overview).text
    report = signed_in.post(new, asked, follow=True).text
    assert "holds only what needs none" in report
    assert "Cooling water" in report
