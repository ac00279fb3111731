"""A message across the top of a window, which interrupts nothing."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from ameliorate_gui.theme import current_theme
from ameliorate_gui.widgets.text import label


class Banner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.message = label(copyable=True)
        self._is_warning = False
        self._buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 6, 8, 6)
        self._row.addWidget(self.message, 1)
        self.hide()

    def tell(self, text: str, choices: Mapping[str, Callable[[], object]] | None = None) -> None:
        self._say(text, {"OK": lambda: None} if choices is None else choices, False)

    def warn(self, text: str, choices: Mapping[str, Callable[[], object]] | None = None) -> None:
        self._say(text, {"OK": lambda: None} if choices is None else choices, True)

    def dismiss_warning(self) -> None:
        if self._is_warning:
            self.hide()

    def _say(self, text: str, choices: Mapping[str, Callable[[], object]], is_warning: bool) -> None:
        self._is_warning = is_warning
        self.message.setText(text)
        for button in self._buttons:
            button.hide()
            button.deleteLater()
        self._buttons = [QPushButton(choice, self, autoDefault=False) for choice in choices]
        for button, act in zip(self._buttons, choices.values(), strict=True):
            button.clicked.connect(partial(self._choose, act))
            self._row.addWidget(button)
            button.show()
        self.show()
        self.update()

    def _choose(self, act: Callable[[], object], _checked: bool = False) -> None:
        self.hide()
        act()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.warning_paper if self._is_warning else theme.notice_paper))
