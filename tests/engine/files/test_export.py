"""Each export is read back with another library than the one that wrote it."""

import csv
from datetime import date, datetime

import openpyxl
import pytest
import vobject

import engine
from engine.files.examples import default_scenario, examples_of
from engine.files.scenario_file import write_scenario
from tests.support.commands import AWKWARD_NAME, cli


@pytest.fixture
def exported(tmp_path):
    def export(scenario, ending, *flags):
        write_scenario(tmp_path / "plan.json", scenario)
        ran = cli("export", tmp_path / "plan.json", "--to", tmp_path / f"out{ending}", "--start", "2027-03-01", *flags)
        assert ran.status == 0, ran.err
        return tmp_path / f"out{ending}"

    return export


@pytest.mark.parametrize("model", engine.MODELS)
def test_the_workbook_holds_real_numbers_and_dates(exported, model):
    scenario = default_scenario(model)
    book, solution = openpyxl.load_workbook(exported(scenario, ".xlsx")), engine.solve(model, scenario.parameters)
    assert {"Inputs", "Policy", "Breakdown", "Stock curve", "Sensitivity", "Calendar"} <= set(book.sheetnames)
    assert book["Policy"]["B2"].value == pytest.approx(solution.objective, rel=1e-14)
    inputs = {key: value for _, value, _, key in book["Inputs"].iter_rows(values_only=True)}
    given = {key: value for key, value in scenario.parameters.items() if value and type(value) in (int, float)}
    assert {key: inputs[key] for key in given} == pytest.approx(given)
    assert book["Calendar"]["A2"].value == datetime(2027, 3, 1)


@pytest.mark.parametrize("name", [AWKWARD_NAME, "<r>Pond</r>", "@SUM(A1)", "https://example.org", 'a "b"\nc \\ d'])
def test_a_name_stays_text_in_every_export(exported, name):
    scenario = default_scenario("grow-out").replace(name=name, currency="=")
    book = openpyxl.load_workbook(exported(scenario, ".xlsx"))
    assert book["Summary"]["B2"].value == name and book["Summary"]["B2"].hyperlink is None
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    with exported(scenario, ".csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert rows[2][1].removeprefix("'") == name and not any(
        cell.startswith(("=", "@", "+")) for row in rows for cell in row
    )
    assert vobject.readOne(exported(scenario, ".ics").read_text("utf-8")).vevent.summary.value.endswith(f"({name})")


def test_csv_for_a_decimal_comma(exported):
    assert '"Full-grown weight";7,02;"kg"' in exported(
        default_scenario("grow-out"), ".csv", "--decimal", ","
    ).read_text("utf-8-sig")


def test_the_calendar_has_a_year_of_orders_arrivals_thinnings_and_sales(exported):
    scenario = default_scenario("grow-out").with_parameters({"thinning": True, "capacity": 1900}).replace(name="")
    plan = engine.solve("grow-out", scenario.parameters).policy
    events = vobject.readOne(exported(scenario, ".ics", "--lead-time", "7").read_text("utf-8")).vevent_list
    days = [((event.dtstart.value - date(2027, 3, 1)).days, event.summary.value.partition(":")[0]) for event in events]
    cycle = plan["sale_day"] + 10
    assert days[:5] == [
        (0, "Place order"),
        (7, "Order arrives"),
        (7 + plan["thinning_day"], "Thinning sale"),
        (7 + plan["sale_day"], "Sale"),
        (cycle, "Place order"),
    ]
    assert len(events) == 4 * -(-365 // cycle) == len({event.uid.value for event in events})


def test_no_plan_gives_a_workbook_but_no_calendar(exported, tmp_path):
    book = openpyxl.load_workbook(exported(examples_of("stock-dependent")[2].scenario, ".xlsx"))
    assert book["Summary"]["B4"].value == "unbounded"
    for name, cause in (("a.ics", "no plan"), ("a.doc", ".xlsx, .csv or .ics")):
        ran = cli("export", tmp_path / "plan.json", "--to", tmp_path / name)
        assert ran.status == 2 and cause in ran.err and not (tmp_path / name).exists()
