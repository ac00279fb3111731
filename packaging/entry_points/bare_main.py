"""The least that PySide6 and pyqtgraph can show: the yardstick for the app's start."""

import pyqtgraph
from PySide6.QtWidgets import QApplication

application = QApplication([])
plot = pyqtgraph.PlotWidget(background="w")
plot.plot([0, 1, 2], [0, 1, 4])
plot.resize(1024, 640)
plot.show()
application.exec()
