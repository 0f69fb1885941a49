using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Maps;

/// <summary>How a label of an earlier web map was shown from one step on.</summary>
/// <param name="Angle">Of the text at its anchor, in radians anticlockwise.</param>
/// <param name="Along">From the anchor to the text's middle, in px along the text.</param>
/// <param name="Up">The same across it.</param>
internal sealed record EarlierStage(int From, Spot Anchor, double Angle, double Along, double Up, TypeSetting Setting)
{
    public Position? Position { get; init; }

    /// <summary>The path under curved text, in px from the anchor at its first step. Empty for straight text.</summary>
    public IReadOnlyList<Spot> Curve { get; init; } = [];

    /// <summary>From the anchor to the text's middle, in px on the screen.</summary>
    public (double X, double Y) Offset()
    {
        var (sin, cos) = Math.SinCos(Angle);
        return (Along * cos - Up * sin, Along * sin + Up * cos);
    }

    /// <param name="turn">In radians anticlockwise, about the anchor.</param>
    public EarlierStage Turned(double turn)
    {
        var (sin, cos) = Math.SinCos(turn);
        return this with
        {
            Angle = Math.IEEERemainder(Angle + turn, Math.Tau),
            Curve = [.. Curve.Select(spot => new Spot(spot.X * cos - spot.Y * sin, spot.X * sin + spot.Y * cos))],
        };
    }

    public EarlierStage Shifted(double right, double up) => this with { Anchor = Anchor.Shifted(right, up) };
}

/// <summary>A label of an earlier web map, over all its zooms.</summary>
/// <param name="First">The step at which it came in.</param>
/// <param name="Stages">Empty if only that step is to be kept.</param>
internal sealed record EarlierLife(int First, IReadOnlyList<EarlierStage> Stages)
{
    /// <summary>Results round a priority to three decimals.</summary>
    private const double SamePriority = 0.001;

    public int Edition { get; init; }

    public double Priority { get; init; }

    /// <summary>Whether its line had a label already.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>The code of the reason why it came in later than its style allowed. Null if it did not.</summary>
    public string? Waited { get; init; }

    public string? WaitedFor { get; init; }

    /// <summary>The number of today's correction of it.</summary>
    public int? Correction { get; init; }

    /// <summary>Whether its name has since been given a higher priority, an earlier start or an earlier end.</summary>
    public bool IsOutdated(double priority, IReadOnlyList<ZoomLook> looks)
    {
        var cameWithItsStyle = Waited is null && !IsRepeat;
        var hasEnded = looks[^1] is { Text: null } end && end.From <= First;
        return priority > Priority + SamePriority || (cameWithItsStyle && looks[0].From < First) || hasEnded;
    }
}
