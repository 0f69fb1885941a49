using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Areas;

/// <summary>The names of the two learned styles, as options, model files and the service spell them.</summary>
internal static class AreaStyles
{
    public const string Center = "center";
    public const string UpperLeft = "upper-left";

    public static string NameOf(AreaPlacement style) => style == AreaPlacement.UpperLeft ? UpperLeft : Center;

    public static AreaPlacement? Parse(string? name) => name switch
    {
        Center => AreaPlacement.Center,
        UpperLeft => AreaPlacement.UpperLeft,
        _ => null,
    };
}
