using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Rendering.Drawing.BaseMap;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>Tells where a plate would hide no label, symbol or other plate.</summary>
internal sealed class FreeRoom(LabeledMap map, Overlay overlay)
{
    private RectIndex Ink => field ??= new RectIndex(
    [
        .. map.Labels.Select(label => Footprint.Of(label.Placement).Bounds()),
        .. map.Scene.Features.Where(feature => SymbolPainter.MayShow(feature, map.Scene))
            .Select(point => Rect.Of(point.Geometry).Grow(point.Style.SymbolRadius)),
    ]);

    public bool Holds(Rect plate) => !overlay.Taken.Exists(taken => taken.Meets(plate)) && !Ink.Meets(plate);
}
