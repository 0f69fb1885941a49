using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Zooms;

/// <summary>One way to show a name on a web map: an anchor on the ground, and text that keeps its size and offset in px.</summary>
internal sealed class Pose
{
    /// <summary>Anchors lie on the grid of the last zoom's vector tiles, so that zooming beyond it magnifies no rounding.</summary>
    public const int GridPerPixel = 16;

    public required double X { get; init => field = OnGrid(value); }

    public required double Y { get; init => field = OnGrid(value); }

    /// <summary>An index into the slot's looks.</summary>
    public required int Look { get; init; }

    public required TextForm Form { get; init; }

    /// <summary>From the anchor to the middle of text that has no path.</summary>
    public double OffsetX { get; init; }

    public double OffsetY { get; init; }

    /// <summary>Of text that has no path, in radians anticlockwise.</summary>
    public double Angle { get; init; }

    public AnchoredPath? Path { get; init; }

    /// <summary>What a symbol claims, in px from the anchor. The default stands for no symbol.</summary>
    public Rect Symbol { get; init; }

    /// <summary>The px round the text that belong to it, beside the gap that any two labels keep.</summary>
    public double Margin { get; init; }

    public Position? Position { get; init; }

    public Influence Influence { get; init; }

    public bool HasSymbol => Symbol != default;

    /// <summary>
    /// Whether its text turns with the map. A client keeps such text upright only if it lies on a line.
    /// </summary>
    public bool IsTurned => Path is not null || Angle != 0;

    public Room Room => field ??= Room.Of(this);

    /// <summary>Where some of its room lies while the map is shown at one scale, in the px of another.</summary>
    public Box[] Placed(IEnumerable<Box> parts, double shownScale, double scale)
    {
        var shrinkage = scale / shownScale;
        Box OnGround(Box part) => part with
        {
            X = X * scale + part.X * shrinkage,
            Y = Y * scale + part.Y * shrinkage,
            Width = part.Width * shrinkage,
            Height = part.Height * shrinkage,
        };

        return [.. parts.Select(OnGround)];
    }

    /// <summary>The same place with other text.</summary>
    public Pose With(int look, TextForm form) => new()
    {
        X = X,
        Y = Y,
        Look = look,
        Form = form,
        OffsetX = OffsetX,
        OffsetY = OffsetY,
        Angle = Angle,
        Path = Path,
        Symbol = Symbol,
        Margin = Margin,
        Position = Position,
        Influence = Influence,
    };

    private static double OnGrid(double value) => Math.Round(value * GridPerPixel) / GridPerPixel;
}
