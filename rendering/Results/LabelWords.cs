using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Rendering.Results;

/// <summary>The words that results store for the engine's values. They never change.</summary>
internal static class LabelWords
{
    private static readonly (Fitting Step, string Word)[] Steps =
    [
        (Fitting.Rotate, "rotate"), (Fitting.Wrap, "wrap"), (Fitting.Abbreviate, "abbreviate"),
        (Fitting.Shrink, "shrink"), (Fitting.Outside, "outside"), (Fitting.Callout, "callout"), (Fitting.Key, "key"),
    ];

    public static string Word(this FeatureKind kind) => kind switch
    {
        FeatureKind.Point => "point",
        FeatureKind.Line => "line",
        _ => "area",
    };

    public static string? Word(this Influence influence) => influence switch
    {
        Influence.Pin => "pin",
        Influence.Proposal => "proposal",
        Influence.AreaNetwork => "area-network",
        Influence.Earlier => "previous",
        _ => null,
    };

    public static string? Word(this Role role) => role switch
    {
        Role.Shield => "shield",
        Role.Left => "left",
        Role.Right => "right",
        _ => null,
    };

    public static IEnumerable<string> Words(this Fitting fitting) =>
        Steps.Where(entry => fitting.HasFlag(entry.Step)).Select(entry => entry.Word);
}
