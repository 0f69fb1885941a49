using System.Text.Json.Nodes;
using MapLabel.Engine.Maps;
using MapLabel.Rendering.Web.Tiles;
using static System.FormattableString;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// How text behaves when the map is turned: it stays level, flips to stay upright, or keeps its direction.
/// </summary>
internal enum Course { Level, Upright, Forward }

/// <summary>
/// Labels that one layer of the style draws. A tile holds the labels of its own level, so one layer serves all levels.
/// But only a layer's zooms may be fractions in MapLibre, so labels that begin or end within a level need another.
/// </summary>
/// <param name="Group">What the layer's name begins with.</param>
/// <param name="Leading">The distance between lines, in em. Null is the usual one.</param>
internal sealed record LabelLayer(string Group, Course Course, double? Leading = null)
{
    /// <summary>A tile is also shown for a level more, while its successors load.</summary>
    private const int ZoomsOfTile = 2;

    public int? From { get; init; }

    public int? Until { get; init; }

    /// <summary>Whether its labels are in mixed type, which takes a longer expression than others need.</summary>
    public bool IsMixed { get; init; }

    /// <summary>Above 0, it draws the labels of another layer again, on another side.</summary>
    public int Choice { get; init; }

    /// <summary>
    /// The group that its labels are in while they begin or end within a level, which keeps such layers few.
    /// </summary>
    public string? GroupInBetween { private get; init; }

    /// <summary>Zooms in it are MapLibre's, like the layer's own.</summary>
    public string Name
    {
        get
        {
            var course = Course switch
            {
                Course.Upright => " along lines",
                Course.Forward => " along lines as drawn",
                _ => "",
            };
            var leading = Leading is { } em ? Invariant($" spaced {em}") : "";
            var from = From is { } first ? Invariant($" from {ZoomOf(first)}") : "";
            var until = Until is { } end ? Invariant($" until {ZoomOf(end)}") : "";
            return Group + (IsMixed ? " in mixed type" : "") + course + leading + from + until;
        }
    }

    /// <summary>The layer for a label that is shown over some steps, in the tiles of one level.</summary>
    public LabelLayer During(int from, int until, int level)
    {
        var beginsWithin = from > ZoomRange.StartOf(level);
        var endsWithin = until < ZoomRange.StartOf(level + 1);
        return this with
        {
            Group = beginsWithin ? GroupInBetween ?? Group : Group,
            GroupInBetween = null,
            From = beginsWithin ? from : null,
            Until = endsWithin ? until : null,
        };
    }

    /// <summary>All of the layer but its layout and paint.</summary>
    public JsonObject ToJson(ZoomRange range, string source)
    {
        var layer = new JsonObject
        {
            ["id"] = Name,
            ["type"] = "symbol",
            ["source"] = source,
            ["source-layer"] = VectorTile.NameOf(SourceLayerKind.Labels),
            ["filter"] = Expressions.Of("==", Expressions.Get("show"), Name),
        };

        double? outOfUse = From is { } first ? ZoomRange.LevelOf(first) + ZoomsOfTile : null;
        Expressions.LimitZooms(
            layer,
            from: From is { } from ? ZoomRange.ZoomOf(from) : range.First,
            until: Until is { } end ? ZoomRange.ZoomOf(end) : outOfUse);
        return layer;
    }

    private static double ZoomOf(int step) => Expressions.InMapLibre(ZoomRange.ZoomOf(step));
}
