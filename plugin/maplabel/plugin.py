"""What QGIS loads: a Processing provider and a toolbar button."""
from pathlib import Path
from typing import Optional

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis import processing
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.gui import QgisInterface
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from . import tool
from .algorithm import LabelAlgorithm

TITLE = "MapLabel"
ICON = str(Path(__file__).with_name("icon.svg"))


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "maplabel"

    def name(self) -> str:
        return TITLE

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def load(self) -> bool:
        ProcessingConfig.settingIcons[TITLE] = self.icon()
        ProcessingConfig.addSetting(Setting(TITLE, tool.PATH_SETTING, "The maplabel tool, if it is not found", "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(tool.PATH_SETTING)

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(LabelAlgorithm())


class Plugin:
    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self.provider = Provider()
        self.button: Optional[QAction] = None

    def initProcessing(self) -> None:
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.button = QAction(QIcon(ICON), "Label the map with MapLabel", self.iface.mainWindow())
        self.button.triggered.connect(lambda: processing.execAlgorithmDialog("maplabel:label"))
        self.iface.addToolBarIcon(self.button)

    def unload(self) -> None:
        if self.button is not None:
            self.iface.removeToolBarIcon(self.button)
        QgsApplication.processingRegistry().removeProvider(self.provider)
