"""The strip between the map's frame and the tool's, which is smaller so that labels keep clear of the edge."""
from qgis.core import QgsGeometry, QgsPointXY

from .view import View

# The tool rounds coordinates, and might then find a point on its frame to be outside.
INSET_PIXELS = 0.05


class Rim:
    def __init__(self, view: View) -> None:
        self.paper = view.paper()
        self.inner = view.box()[0].buffered(-INSET_PIXELS * view.plane.units_per_pixel)

    def drawn_in(self, points: QgsGeometry) -> QgsGeometry:
        """The tool names only points in its frame. No label there is nearer to the true point than to the moved one."""
        moved = QgsGeometry(points)
        for number, vertex in enumerate(points.vertices()):
            point = QgsPointXY(vertex.x(), vertex.y())
            if self.paper.contains(point) and not self.inner.contains(point):
                x = min(max(point.x(), self.inner.xMinimum()), self.inner.xMaximum())
                y = min(max(point.y(), self.inner.yMinimum()), self.inner.yMaximum())
                moved.moveVertex(x, y, number)
        return moved
