using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Puts Overture's divisions, from countries to neighbourhoods, into OpenStreetMap's words.</summary>
internal static class OvertureDivisions
{
    /// <summary>Null if the subtype is no level of a division.</summary>
    /// <param name="sort">Overture's class: a settlement's size, or whether an area is land or maritime.</param>
    public static FeatureSort? Of(FeatureKind kind, string? subtype, string? sort)
    {
        if (kind == FeatureKind.Point && subtype == "locality")
            return new("place", sort == "megacity" ? "city" : sort ?? "");
        if (LevelOf(subtype) is not { } level)
            return null;

        // A boundary's area is painted as land, which one that takes in territorial waters must not be.
        var isPainted = sort != "maritime" && level is "country" or "state" or "county" or "municipality";
        return kind switch
        {
            FeatureKind.Line => new("boundary", level == "country" ? level : "administrative"),
            FeatureKind.Area when isPainted => new("boundary", level),
            _ => new("place", level),
        };
    }

    private static string? LevelOf(string? subtype) => subtype switch
    {
        "country" or "dependency" => "country",
        "macroregion" or "region" => "state",
        "macrocounty" or "county" => "county",
        "localadmin" or "locality" => "municipality",
        "borough" => "borough",
        "macrohood" => "suburb",
        "neighborhood" or "microhood" => "neighbourhood",
        _ => null,
    };
}
