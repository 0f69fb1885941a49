"""What QGIS loads: a Processing provider, a menu and a toolbar button."""
from pathlib import Path
from typing import Callable, List, Optional

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from . import actions, tool
from .actions import TITLE
from .algorithm import LabelAlgorithm
from .export_check import ExportCheck
from .watcher import Watcher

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
        description = "The maplabel tool, if it is not found"
        ProcessingConfig.addSetting(Setting(TITLE, tool.PATH_SETTING, description, "", valuetype=Setting.FILE))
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
        self.actions: List[QAction] = []
        self.watcher: Optional[Watcher] = None
        self.check: Optional[ExportCheck] = None

    def initProcessing(self) -> None:
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.button = self._add_action("Label the map…", actions.label)
        self.button.setIcon(QIcon(ICON))
        self.button.setToolTip("Label the map with MapLabel")
        self.iface.addToolBarIcon(self.button)
        self._add_action("Show a layout's labels on the canvas…", actions.choose_page)
        self._add_action("Label the shown map again…", actions.label_again)

        self.watcher = Watcher(QgsProject.instance())
        self.check = ExportCheck()
        QgsApplication.validityCheckRegistry().addCheck(self.check)

    def unload(self) -> None:
        for action in self.actions:
            self.iface.removeToolBarIcon(action)
            self.iface.removePluginMenu(TITLE, action)
        if self.watcher is not None:
            self.watcher.close()
            QgsApplication.validityCheckRegistry().removeCheck(self.check)
        QgsApplication.processingRegistry().removeProvider(self.provider)

    def _add_action(self, title: str, work: Callable[[QgisInterface], None]) -> QAction:
        action = QAction(title, self.iface.mainWindow())
        action.triggered.connect(lambda: work(self.iface))
        self.iface.addPluginToMenu(TITLE, action)
        self.actions.append(action)
        return action
