"""What the preview says first, asks, and doubts."""

import json

import pytest
from django_tasks_db.models import DBTaskResult

from equipment.importing import Question
from equipment.importing.reading import Choice
from equipment.storing.preview import preview_of
from tests.equipment.storing.logs import LOGBOOK, SITE_CODES, csv, held, last_batch
from tests.equipment.storing.screen import Screen
from tests.reference import DATA

MACHINE, DATE = "Column for “Equipment”", "Column for “Start”"
TYPE, DOWNTIME = "Column for “Type of work”", "Column for “Downtime”"
DAY_OR_MONTH = (LOGBOOK, "P-1,01/02/2024,2,Seal", "P-1,03/04/2024,3,Belt")


@pytest.fixture
def preview(signed_in, plant):
    return lambda *lines: Screen.upload(signed_in, plant, csv(*lines))


def test_the_first_sentence_names_the_four_columns_and_those_left_unused(preview):
    page = preview("Asset,Date,Type,Downtime (h),Zz,Empty", "P-1,2024-01-20,CM,2,a,")
    chosen = [page.chosen(label) for label in (MACHINE, DATE, TYPE, DOWNTIME)]
    assert chosen == ["Asset", "Date", "Type", "Downtime (h)"]
    assert "Columns not used: Zz." in page.text


def test_each_of_the_four_columns_is_changed_in_place(preview, plant):
    page = preview(
        "Equipment,Date,Type,Downtime (h),A,B,C,D (h)",
        "P-1,2024-01-20,CM,2,K-7,2023-05-14,Preventive,9",
        "P-1,2024-01-25,CM,3,K-8,2023-06-15,Corrective,8",
    )
    page.send({MACHINE: "A", DATE: "B", TYPE: "C", DOWNTIME: "D (h)"}).import_as_proposed()
    assert held(plant, "equipment__code", "start__month", "kind", "downtime") == [
        ("K-7", 5, "preventive", 9),
        ("K-8", 6, "corrective", 8),
    ]


def test_downtime_between_two_dates_is_named_dropped_and_taken_again(preview):
    page = preview("Equipment,Start,End", "P-1,2024-01-20 08:00,2024-01-20 11:00")
    assert (page.chosen(DOWNTIME), page.totals["Downtime"]) == ("Start → End", "3 h")
    page = page.send({DOWNTIME: "no column"})
    assert (page.chosen(DOWNTIME), page.totals["Downtime"]) == ("no column", "—")
    assert page.send({DOWNTIME: "Start → End"}).totals["Downtime"] == "3 h"


@pytest.mark.parametrize(("label", "heading"), [(DOWNTIME, "Duration (h)"), (DATE, "Date")])
def test_a_column_that_is_taken_away_is_not_used_until_it_is_given_back(preview, label, heading):
    first = preview("Equipment,Date,Duration (h)", "P-1,2024-01-20,2", "P-1,2024-01-25,3")
    page = first.send({label: "no column"})
    assert f"Columns not used: {heading}." in page.text
    assert page.send({label: heading}).totals == first.totals


@pytest.mark.parametrize(
    ("lines", "opening", "role", "heading"),
    [
        (("TBF,TTR", "120,2", "340,3"), "a list of times", "TBF", "TBF"),
        (("Code,Name,Family", "P-1,Pump,Pumps"), "a list of equipment", "Family", "Family"),
        (("Equipment,Date,Meter", "P-1,2024-01-20,50"), "meter readings", "Meter reading", "Meter"),
    ],
)
def test_other_files_have_a_sentence_of_their_own(preview, lines, opening, role, heading):
    page = preview(*lines)
    assert f"{opening}. The" in page.text
    assert page.chosen(f"Column for “{role}”") == heading


def test_a_question_starts_at_its_proposal_and_shows_what_each_answer_gives(preview):
    page = preview(*DAY_OR_MONTH)
    (asked,) = page.response.context["form"].asked.all
    assert page.chosen(asked.question.text) == asked.question.proposed_label
    assert asked.question.reason in page.text
    assert "Period 1 Feb 2024 – 3 Apr 2024" in page.text
    assert "Period 2 Jan 2024 – 4 Mar 2024" in page.text
    assert "confirm" not in page.controls.buttons


def test_candidate_columns_show_their_values_and_only_the_totals_that_differ(signed_in, plant):
    page = Screen.upload(signed_in, plant, (DATA / "misreads" / "paperwork-time.csv").read_bytes())
    ((yes, no),) = page.response.context["preview"]["candidates"].values()
    assert yes["samples"][0] in page.text
    assert [label for label, _value in yes["totals"]] == ["Downtime"]
    assert no == {"samples": [], "totals": [("Downtime", "—")]}


def test_a_long_file_is_not_read_again_for_each_answer(preview, monkeypatch):
    monkeypatch.setattr("equipment.storing._candidates._ROWS_REREAD", 1)
    page = preview(*DAY_OR_MONTH)
    assert "2 Jan 2024" not in page.text
    assert page.totals["Period"] == "1 Feb 2024"


def test_only_the_button_takes_the_proposals(preview):
    page = preview(*DAY_OR_MONTH).send({"Unit of “Downtime (h)”": "days"})
    assert (page.totals["Downtime"], "accept" in page.controls.buttons) == ("120 h", True)
    assert "confirm" in page.send(press="accept").controls.buttons


def test_a_mistyped_setting_is_marked_and_the_rest_of_the_page_stays(preview):
    page = preview(*DAY_OR_MONTH).send({"Row of the headings": "-3"})
    assert "Nothing was saved" in page.text
    assert "Period 2 Jan 2024" in page.text


def test_a_program_answers_by_posting_the_released_field(preview, signed_in):
    version = preview(*DAY_OR_MONTH).controls.values["version"]
    signed_in.post(last_batch().get_absolute_url(), {"version": version, "field_0": "0"})
    assert json.loads(last_batch().options)["dates"] == "dmy"


def test_a_sites_codes_are_one_table_that_one_click_accepts(preview, plant):
    page = preview(*SITE_CODES)
    assert "1 question before the import" in page.text
    (lines,) = page.response.context["form"].code_table.values()
    assert [line[:2] for line in lines] == [("Z1", 3), ("Z2", 2), ("Corrective", 1)]
    assert (page.chosen("“Z1”"), page.chosen("“Z2”")) == ("Corrective", "Preventive")
    page = page.send({"“Z2”": "Inspection"}, press="accept")
    assert page.chosen("Z2") == "Inspection"
    page.import_as_proposed()
    assert held(plant, "kind") == [*["corrective"] * 3, *["inspection"] * 2, "corrective"]


def test_another_column_than_the_proposed_one_leaves_the_other_questions_open(preview, monkeypatch):
    def with_a_column_question(batch, compare):
        choices = Choice("Type", "Type"), Choice("", "None of these")
        question = Question("Which type?", choices, "", "columns", "kind", "Type", "A reason.")
        shown = preview_of(batch, compare)
        return shown | {"questions": [*shown["questions"], vars(question)]}

    monkeypatch.setattr("equipment.views.imports.preview_of", with_a_column_question)
    preview(*SITE_CODES).send({"Which type?": "None of these"}, press="accept")
    options = json.loads(last_batch().options)
    assert (options["columns"], options["kinds"]) == ({"kind": ""}, {})


def test_totals_are_withheld_while_no_answer_can_be_proposed(preview):
    page = preview("Name,Colour", "Ada,red", "Ada,blue")
    assert page.totals == {}
    assert "confirm" not in page.send(press="accept").controls.buttons


@pytest.mark.parametrize(
    ("lines", "doubt"),
    [
        (
            (LOGBOOK, *(f"P-1,2024-01-{day},2,a" for day in (15, 20, 25)), "P-1,soon,2,b"),
            "25% of the rows are rejected",
        ),
        (("Equipment,Date,Type", "P-1,2024-01-20,PM"), "No row is a failure"),
    ],
)
def test_a_doubtful_reading_does_not_look_like_a_success(preview, lines, doubt):
    page = preview(*lines).accepted()
    assert doubt in page.text
    assert "Import these rows anyway" in page.text


def test_a_unit_that_gives_more_downtime_than_the_calendar_is_doubted(preview):
    page = preview(LOGBOOK, *(f"P-1,2024-01-{day},{day - 17},a" for day in range(20, 25)))
    assert "Check before you import" not in page.text
    assert "more than these machines could have had" in page.send({"Unit of": "days"}).text


def test_an_import_that_left_many_rows_behind_ends_in_a_warning(preview):
    good = [f"P-1,2024-01-{day},2,a" for day in (15, 20, 25)]
    page = preview(LOGBOOK, *good)
    assert "anyway" not in page.text
    assert page.import_as_proposed()[-1].level_tag == "success"
    assert preview(LOGBOOK, *good, "P-1,soon,2,b").import_as_proposed()[-1].level_tag == "warning"


def test_hours_that_the_overview_will_not_count_are_announced(signed_in, plant):
    page = Screen.upload(signed_in, plant, (DATA / "misreads" / "long-order.csv").read_bytes())
    assert page.totals["Downtime"] == "909 h"
    assert "1 order left open (900 h) will not count as downtime." in page.text


def test_rejected_rows_come_last_by_reason_and_a_rare_reason_is_not_crowded_out(preview):
    good = [f"P-{at % 3},2024-01-{13 + at % 15},{at % 7 + 1},job {at}" for at in range(300)]
    bad = [f"P-1,2024-13-45,2,job {at}" for at in range(60)]
    page = preview(LOGBOOK, *good, *bad, "P-1,2024-01-20,long,job")
    groups = page.response.context["form"].problem_groups
    assert [(own[0]["column"], len(own)) for own in groups] == [("Date", 50), ("Downtime (h)", 1)]
    assert page.text.index("More settings") < page.text.index("60 rows are rejected.")
    assert "10 more are not shown." in page.text


def test_a_files_text_stays_text(preview):
    page = preview(
        "Equipment,Date,Type,<i>%(x)s", *(f"<i>,2024-01-2{n},<i>{n % 2},<i>" for n in range(4))
    )
    assert "<i>%(x)s" in page.text
    assert "<i>" not in page.response.text


def test_a_draft_that_the_last_release_read_still_opens(preview, signed_in, plant, monkeypatch):
    monkeypatch.setattr("equipment.storing.drafts.LARGEST_AT_ONCE", 10)
    preview(*DAY_OR_MONTH, "P-1,soon,2,b")
    job = DBTaskResult.objects.get()
    for key in ("candidates", "differences", "doubt", "has_downtime"):
        del job.return_value[key]
    del job.return_value["problems"][0]["alike"]
    for key in ("reason", "heading", "rows", "examples"):
        del job.return_value["questions"][0][key]
    job.save()
    page = Screen(signed_in.get(last_batch().get_absolute_url()))
    assert "1 row is rejected." in page.text
    page.import_as_proposed()
    assert held(plant, "start__month") == [2, 4]
