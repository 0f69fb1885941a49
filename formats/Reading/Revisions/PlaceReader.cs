using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Brings the places of one entry of a pins file into the map's pixels.</summary>
internal sealed class PlaceReader(JsonElement entry, MapView view)
{
    /// <summary>Marks places in the units of <c>--projection</c>, which the viewer cannot turn into degrees.</summary>
    public const string Projected = "projected";

    private readonly bool isProjected = entry.TryGetProperty(Projected, out var flag) && flag.ValueKind == JsonValueKind.True;

    /// <summary>Null unless it has both <c>x</c> and <c>y</c>.</summary>
    public Spot? CentreIn(JsonElement json) =>
        StoredJson.Number(json, "x") is { } x && StoredJson.Number(json, "y") is { } y ? Checked(x, y) : null;

    public Spot Checked(double x, double y)
    {
        if (view.IsLonLat && !isProjected && (Math.Abs(x) > 360 || Math.Abs(y) > 90))
            throw new FormatException($"({x}, {y}) is not a longitude and a latitude, which this map's labels are in.");
        return InPixels(x, y);
    }

    public Spot InPixels(double x, double y)
    {
        if (isProjected && view.Projection is null)
        {
            throw new FormatException(
                "its place is in the projection of the map that it was saved from. Give that --projection again.");
        }

        var (across, up) = (isProjected ? view with { IsLonLat = false } : view).ToPixels(x, y);
        return new Spot(across, up);
    }
}
