"""How the records are read: each setting is worked out, until the user chooses it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from ameliorate_gui.forms.editors import ComboBox, NumberEditor
from ameliorate_gui.records.analysis import Studied
from ameliorate_gui.widgets.text import label
from engine.records.dates import ORDERS
from engine.records.options import DAYS_IN, KILOGRAMS_IN, Role

_WEIGHTS = {unit: unit for unit in KILOGRAMS_IN}
_CHOICES: dict[str, tuple[str, Mapping[Any, str]]] = {
    "time_unit": ("Time in", {unit: f"{unit}s" for unit in DAYS_IN}),
    "weight_unit": ("Weight in", _WEIGHTS),
    "decimal_mark": ("Decimal mark", {".": "point", ",": "comma"}),
    "date_order": ("Dates", ORDERS),
    "sheet": ("Sheet", {}),
    "feed_unit": ("Feed in", _WEIGHTS),
    "feed_per_head": ("Feed is for", {True: "one animal", False: "the group"}),
    "drop_duplicates": ("Repeated rows", {True: "leave out"}),
}
_NUMBERS = {"header_row": "Header row", "heads_placed": "Number placed"}
_COLUMNS = 4


class ReadSettings(QWidget):
    chosen = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {key: ComboBox() for key in _CHOICES}
        self.numbers = {key: NumberEditor() for key in _NUMBERS}
        captions = {key: caption for key, (caption, _) in _CHOICES.items()} | _NUMBERS
        editors: dict[str, QWidget] = {**self.boxes, **self.numbers}
        self._pairs = {key: (label(captions[key], scale=0.92, muted=True), editor) for key, editor in editors.items()}
        self._shown: list[str] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        for column in range(_COLUMNS):
            self._grid.setColumnStretch(column, 1)
        for key, (caption, editor) in self._pairs.items():
            editor.setAccessibleName(captions[key])
            for widget in (caption, editor):
                widget.setParent(self)
                widget.hide()
        for key, box in self.boxes.items():
            box.activated.connect(partial(self._choose, key))
        for key, number in self.numbers.items():
            number.edited.connect(partial(self._count, key))

    def _choose(self, key: str, _index: int) -> None:
        value = self.boxes[key].currentData()
        self.chosen.emit(key, bool(value) if key == "drop_duplicates" else value)

    def _count(self, key: str, value: Any) -> None:
        least = 0 if key == "header_row" else 1
        self.chosen.emit(key, value if type(value) is int and least <= value < 10**9 else None)

    def show_reading(self, studied: Studied) -> None:
        reading, options = studied.reading, studied.reading.options
        roles = {column.role: column.unit for column in reading.columns}
        found = {
            "time_unit": getattr(reading.observations, "time_unit", None),
            "weight_unit": roles.get(Role.WEIGHT) or roles.get(Role.TOTAL_WEIGHT) or roles.get(Role.QUANTITY),
            "feed_unit": roles.get(Role.FEED) or roles.get(Role.CUMULATIVE_FEED),
            "decimal_mark": reading.decimal_mark,
            "date_order": reading.date_order,
            "sheet": reading.sheet,
        }
        for key, box in self.boxes.items():
            choices = _CHOICES[key][1] or {name: name for name in reading.sheet_names}
            box.clear()
            box.addItem("keep" if key == "drop_duplicates" else choices.get(found.get(key), "not stated"), None)
            for value, text in choices.items():
                box.addItem(text, value)
            given = getattr(options, key)
            box.setCurrentIndex(0 if given not in choices else 1 + list(choices).index(given))
        self.numbers["header_row"].setPlaceholderText(str(reading.header_row))
        self.numbers["heads_placed"].setPlaceholderText(
            f"{getattr(reading.observations, 'heads_placed', None) or 0:.0f}".lstrip("0")
        )
        for key, number in self.numbers.items():
            if not number.hasFocus():
                number.show_value(getattr(options, key))
        feeds = bool(roles.keys() & {Role.FEED, Role.CUMULATIVE_FEED})
        hidden = {
            "sheet": len(reading.sheet_names) < 2,
            "time_unit": Role.DATE in roles,
            "date_order": Role.DATE not in roles,
            "feed_unit": not feeds,
            "feed_per_head": not feeds,
            "drop_duplicates": not reading.duplicate_rows,
            "heads_placed": not (feeds or roles.keys() & {Role.DEATHS, Role.CUMULATIVE_DEATHS}),
        }
        self._arrange([key for key in self._pairs if not hidden.get(key)])

    def _arrange(self, shown: list[str]) -> None:
        if shown != self._shown:
            self._shown = shown
            for key, pair in self._pairs.items():
                for line, widget in enumerate(pair):
                    self._grid.removeWidget(widget)
                    if key in shown:
                        row, column = divmod(shown.index(key), _COLUMNS)
                        self._grid.addWidget(widget, 2 * row + line, column)
                    widget.setVisible(key in shown)
