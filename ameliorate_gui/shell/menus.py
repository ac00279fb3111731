"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from ameliorate_gui.widgets.text import menu_text
from engine.files.examples import examples_of
from engine.models import MODELS

if TYPE_CHECKING:
    from ameliorate_gui.window import MainWindow

_Key = QKeySequence.StandardKey


def add_action(menu: QMenu, text: str, run: Callable[[], object], shortcut: _Key | str | None = None) -> QAction:
    action = menu.addAction(text)
    action.triggered.connect(lambda: run())
    if isinstance(shortcut, str):
        action.setShortcut(QKeySequence(shortcut))
    elif shortcut is not None:
        action.setShortcuts(shortcut)
    return action


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()
    _file_menu(window, bar.addMenu("&File"))
    _edit_menu(window, bar.addMenu("&Edit"))
    examples = bar.addMenu("E&xamples")
    examples.aboutToShow.connect(partial(_fill_examples, window, examples))
    records = bar.addMenu("&Records")
    add_action(records, "&Growth from weigh-ins…", lambda: window.open_records("growth"), "Ctrl+G")
    add_action(records, "&Demand from sales…", lambda: window.open_records("demand"), "Ctrl+D")
    helping = bar.addMenu("&Help")
    add_action(helping, "About this &model", window.show_help, "F1")
    add_action(helping, "&Which model fits?", window.show_guide)
    add_action(helping, "&About Ameliorate", window.show_about).setMenuRole(QAction.MenuRole.AboutRole)


def _file_menu(window: "MainWindow", menu: QMenu) -> None:
    files, exports = window.files, window.exports
    add_action(menu, "&New", files.new, _Key.New)
    add_action(menu, "New &window", window.new_window, "Ctrl+Shift+N")
    add_action(menu, "&Open…", files.choose_and_open, _Key.Open)
    recent = menu.addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_fill_recent, window, recent))
    add_action(menu, "&Save", files.save, _Key.Save)
    add_action(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    export = menu.addMenu("&Export")
    add_action(export, "Report on &A4 (PDF)…", lambda: exports.report("a4"))
    add_action(export, "Report on &Letter (PDF)…", lambda: exports.report("letter"))
    add_action(export, "&Workbook (xlsx)…", lambda: exports.data(".xlsx"))
    add_action(export, "&Table (CSV)…", lambda: exports.data(".csv"))
    add_action(export, "&Calendar (ics)…", lambda: exports.data(".ics"))
    add_action(menu, "&Print the report…", exports.print_report, _Key.Print)
    menu.addSeparator()
    add_action(menu, "&Close", window.close, _Key.Close)
    add_action(menu, "&Quit", window.quit, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _edit_menu(window: "MainWindow", menu: QMenu) -> None:
    document = window.document
    undo, redo = add_action(menu, "", document.undo, _Key.Undo), add_action(menu, "", document.redo, _Key.Redo)

    def relabel() -> None:
        for action, verb, label in ((undo, "&Undo", document.undo_label), (redo, "&Redo", document.redo_label)):
            action.setText(f"{verb} {menu_text(label or '')}".rstrip())
            action.setEnabled(label is not None)

    document.changed.connect(relabel)
    relabel()


def _fill_recent(window: "MainWindow", menu: QMenu) -> None:
    menu.clear()
    for path in window.files.recent():
        add_action(menu, menu_text(f"{path.name}  ({path.parent})"), partial(window.files.open, path))
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)


def _fill_examples(window: "MainWindow", menu: QMenu) -> None:
    """Only when first opened, to keep the start quick."""
    if menu.isEmpty():
        for model in MODELS.values():
            submenu = menu.addMenu(model.title)
            for example in examples_of(model.id):
                add_action(submenu, example.scenario.name, partial(window.files.start_from, example.scenario))
