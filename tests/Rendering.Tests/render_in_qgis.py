"""Opens a file of labels as QGIS would, with whatever style it finds in or beside it, and draws it to qgis.png.

usage: render_in_qgis.py FILE PROJECT_CRS WEST SOUTH UNITS_PER_PIXEL WIDTH HEIGHT
"""
import os
import sys

os.environ["QT_QPA_PLATFORM"] = "offscreen"
from qgis import core
from qgis.PyQt.QtCore import QSize

application = core.QgsApplication([], False, os.getcwd())
application.initQgis()
west, south, step, width, height = map(float, sys.argv[3:])
layer = core.QgsVectorLayer(os.path.abspath(sys.argv[1]), "labels", "ogr")

settings = core.QgsMapSettings()
settings.setLayers([layer])
settings.setDestinationCrs(core.QgsCoordinateReferenceSystem(sys.argv[2]))
settings.setOutputSize(QSize(int(width), int(height)))
settings.setExtent(core.QgsRectangle(west, south, west + width * step, south + height * step))
context = core.QgsExpressionContext()
context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
settings.setExpressionContext(context)
job = core.QgsMapRendererSequentialJob(settings)
job.start()
job.waitForFinished()
os._exit(0 if job.renderedImage().save("qgis.png") else 1)  # QGIS may crash while Python tears it down.
