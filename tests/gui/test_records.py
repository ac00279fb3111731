import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ameliorate_gui.records.dialog import RecordsDialog
from engine.files.scenario_file import parse_scenario, serialise_scenario
from engine.records.options import Role
from tests.support.driving import choose, press, series, settle, trigger
from tests.support.logs import CLEAN, GRAMS, ROWS, table


def pasted(qtbot, window, text, kind="growth"):
    dialog = window.open_records(kind)
    QApplication.clipboard().setText(text)
    press(dialog, "Paste cells")
    settle(qtbot, window)
    return dialog


def test_a_dropped_log_fills_the_model_as_one_undo_step_and_is_kept(qtbot, window, tmp_path):
    (path := tmp_path / "log.csv").write_text(CLEAN)
    before, data = window.document.scenario, QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    window.dropEvent(
        QDropEvent(
            QPointF(9, 9), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        )
    )
    qtbot.waitUntil(lambda: window.findChild(RecordsDialog) is not None)
    settle(qtbot, window)
    dialog = window.findChild(RecordsDialog)
    assert list(series(dialog.fit.chart, "Records").y) == GRAMS and series(dialog.fit.chart, "95% band")
    press(dialog, "Use these values")
    settle(qtbot, window)
    assert (
        window.answer.model.mature_weight == pytest.approx(5.2, rel=0.01) and "closely" in window.banner.message.text()
    )
    saved = serialise_scenario(window.document.scenario)
    trigger(window, "Edit", "Undo values from records")
    assert window.document.scenario == before and path.read_text() == CLEAN
    window.document.load(parse_scenario(saved))
    again = window.open_records("growth")
    settle(qtbot, window)
    assert list(again.studied.reading.observations.weight) == GRAMS


def test_open_units_are_asked_before_anything_is_applied(qtbot, window):
    dialog = pasted(qtbot, window, table(["Time", "Weight"], [(age // 7, grams) for age, grams in ROWS], "\t"))
    for answer in ("weeks", "g"):
        assert not dialog.use.isEnabled()
        press(dialog.problem, answer)
        settle(qtbot, window)
    press(dialog, "Use these values")
    assert window.document.scenario.parameters["growth_speed"] == pytest.approx(0.047, rel=0.01)


def test_an_outlier_is_flagged_and_clicked_out(qtbot, window):
    dialog = pasted(qtbot, window, CLEAN.replace(str(GRAMS[4]), "150"))
    chart = dialog.fit.chart
    assert list(series(chart, "Possible outliers").y) == [150]
    QTest.mouseClick(chart.viewport(), Qt.MouseButton.LeftButton, pos=chart.pixel_of(28, 150).toPoint())
    settle(qtbot, window)
    cells = dialog.preview.cells
    assert cells.index(5, 0).data() == "You left it out" and len(series(chart, "Records").y) == 8
    cells.setData(cells.index(5, 0), Qt.CheckState.Checked.value, Qt.ItemDataRole.CheckStateRole)
    settle(qtbot, window)
    assert len(dialog.studied.reading.observations) == 9


def test_a_table_can_be_typed_and_a_role_changed(qtbot, window):
    dialog = window.open_records("growth")
    settle(qtbot, window)
    cells = dialog.preview.cells
    for row, (age, grams) in enumerate(ROWS, 1):
        for column, text in enumerate((str(age), f"{grams / 1000:.3f}"), 1):
            dialog.preview.setCurrentIndex(cells.index(row, column))
            dialog.preview.edit(cells.index(row, column))
            editor = dialog.preview.indexWidget(cells.index(row, column))
            QTest.keyClicks(editor, text)
            QTest.keyClick(editor, Qt.Key.Key_Tab)
    settle(qtbot, window)
    assert (
        dialog.studied.fit.best.parameters["mature_weight"] == pytest.approx(5.2, rel=0.01) and dialog.use.isEnabled()
    )
    dialog.preview.role_chosen.emit(1, Role.IGNORED)
    settle(qtbot, window)
    assert "No column holds the weight" in dialog.problem.message.text() and not dialog.use.isEnabled()


def test_a_damaged_file_is_named_and_changes_nothing(qtbot, window, user, tmp_path):
    dialog = pasted(qtbot, window, CLEAN)
    user.file = tmp_path / "log.xlsx"
    user.file.write_bytes(b"PK\x03\x04 and no more")
    press(dialog, "Open a file…")
    settle(qtbot, window)
    assert "damaged" in dialog.problem.message.text()
    assert len(dialog.studied.reading.observations) == 9 and not window.document.modified


@pytest.mark.parametrize("slope", [-2, 2])
def test_demand_is_applied_only_if_it_falls_with_price(qtbot, window, slope):
    choose(window.inputs.selector, "partial-selling")
    rows = [(f"2026-01-{day:02}", 100 + day % 5 * 10, 500 + slope * (100 + day % 5 * 10)) for day in range(1, 15)]
    dialog = pasted(qtbot, window, table(["Date", "Price", "Sold (kg)"], rows, "\t"), "demand")
    if slope > 0:
        assert "rises with price" in dialog.fit.verdict.text() and not dialog.use.isEnabled()
    else:
        press(dialog, "Use these values")
        assert window.document.scenario.parameters["demand_slope"] == pytest.approx(2 * 365 / 12)
