using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Poses in a publisher's layer, whose text and icon take exactly the room that the client gives them.
/// </summary>
internal static class LayerPoses
{
    /// <summary>The cost of leaving the style's first choice, and of each further step down the list.</summary>
    private const float CostOfLeaving = 0.3f;
    private const float CostOfNextChoice = 0.05f;

    public static PoseList RoundPoint(Slot slot, int look, int step)
    {
        var stances = slot.Looks[look].Style.Layer!.Stances;
        var prices = new Price[stances.Count];
        for (var i = 1; i < prices.Length; i++)
            prices[i] = new Price(Math.Min(1, CostOfLeaving + i * CostOfNextChoice), 0);
        return new PoseList(step, look, prices, index => Level(slot, look, slot.X, slot.Y, stances[index]));
    }

    /// <summary>
    /// A point's label keeps its side in a new look, unless it stood where the style said and the style moves it.
    /// </summary>
    public static Pose InLook(Slot slot, Pose present, int look)
    {
        var followsStyle = present.Position == slot.Looks[present.Look].Style.Layer!.Stances[0].Side;
        return OnSide(slot, look, followsStyle ? null : present.Position);
    }

    /// <summary>A point's pose. A side that the look lacks stands for the style's own.</summary>
    public static Pose OnSide(Slot slot, int look, Position? side)
    {
        var stances = slot.Looks[look].Style.Layer!.Stances;
        return Level(slot, look, slot.X, slot.Y, stances.FirstOrDefault(stance => stance.Side == side) ?? stances[0]);
    }

    /// <summary>
    /// A pose on a line, with what its layer adds to the bare text. That of any other style stays as it is.
    /// </summary>
    public static Pose OnLine(Slot slot, Pose bare)
    {
        if (slot.Looks[bare.Look].Style.Layer is not { } layer)
            return bare;
        if (bare.Path is null)
            return Level(slot, bare.Look, bare.X, bare.Y, layer.Stances[0]);

        return new Pose
        {
            X = bare.X,
            Y = bare.Y,
            Look = bare.Look,
            Form = bare.Form,
            Path = bare.Path,
            Margin = layer.Margin + Plane.Length(layer.ShiftX, layer.ShiftY),
            Symbol = layer.IconRoom,
        };
    }

    /// <summary>No pose in this look reaches farther from its anchor, in px.</summary>
    public static double RadiusOf(ZoomLook look)
    {
        var (layer, set) = (look.Style.Layer!, look.Set!);
        var offset = 0.0;
        for (var i = 0; i < layer.Stances.Count; i++)
            offset = Math.Max(offset, Plane.Length(layer.Stances[i].X, layer.Stances[i].Y));
        var text = (offset + set.Width + set.Height) * look.Style.FontSize + Math.Abs(look.Style.LineOffset);
        var icon = layer.IconRoom;
        var iconReach = Math.Max(Math.Max(-icon.MinX, icon.MaxX), Math.Max(-icon.MinY, icon.MaxY));
        var rim = layer.Margin + (layer.IconRim ?? 0) + Plane.Length(layer.ShiftX, layer.ShiftY);
        return Math.Max(text + rim, iconReach);
    }

    private static Pose Level(Slot slot, int look, double x, double y, Stance stance)
    {
        var (style, set) = (slot.Looks[look].Style, slot.Looks[look].Set!);
        var layer = style.Layer!;

        // Smaller text stands nearer to its anchor, so it need not lie within the larger.
        var largest = stance.BoxOf(set.Width, set.Height, style.FontSize);
        var box = largest.Union(stance.BoxOf(set.Width, set.Height, layer.LeastSize));
        return new Pose
        {
            X = x,
            Y = y,
            Look = look,
            Form = new TextForm([slot.Text], style.FontSize, LetterSpacing: 0, box.Width(), box.Height(), Fitting.None),
            OffsetX = (box.MinX + box.MaxX) / 2 + layer.ShiftX,
            OffsetY = (box.MinY + box.MaxY) / 2 + layer.ShiftY,
            Margin = layer.Margin,
            Symbol = layer.IconRim is { } rim ? layer.IconRoom.Union(box.Grow(rim)) : layer.IconRoom,
            Position = stance.Side,
        };
    }
}
