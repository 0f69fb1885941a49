using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Zooms;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Results;
using MapLabel.Rendering.Web.Styling;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>How a style draws a pose: by which layer, and from which properties.</summary>
/// <param name="Layer">Without its steps.</param>
internal sealed record Lettered(LabelLayer Layer, List<(string Key, object? Value)> Properties)
{
    /// <summary>How much longer MapLibre takes the text to be, when it asks whether that fits on its path.</summary>
    public double TextGrowth { get; init; } = 1;
}

/// <summary>
/// Puts each active range of a label into the tile of its anchor, at every level in which it is shown.
/// </summary>
internal sealed class LabelCutter(
    ZoomRange range, int lastLevel, Fragments fragments, StyleNeeds needs, Func<WebLabel, Pose, Lettered> letter)
{
    public const int Extent = TileId.Side * Pose.GridPerPixel;

    private readonly ByteWriter body = new();
    private readonly TileProperties properties = new();
    private readonly Dictionary<LabelLayer, string> layerNames = [];

    /// <summary>The properties of the range in hand, which all of its levels share.</summary>
    private readonly ByteWriter shared = new();

    /// <summary>By edition. Empty if the names are only taken as they are.</summary>
    public IReadOnlyList<string> Languages { get; init; } = [];

    public void Add(WebLabel label)
    {
        foreach (var active in label.Label.Ranges)
        {
            var lettered = letter(label, active.Pose);
            shared.Clear();
            foreach (var (key, value) in lettered.Properties)
                properties.Write(shared, key, value);
            WriteFacts(label);
            WriteCauses(label.Label, active.Pose);

            var last = Math.Min(lastLevel, ZoomRange.LevelOf(active.Until - 1));
            for (var level = ZoomRange.LevelOf(active.From); level <= last; level++)
                Add(label, active, level, lettered);
        }
    }

    private void Add(WebLabel label, ActiveRange active, int level, Lettered lettered)
    {
        var pose = active.Pose;
        var units = range.ScaleOfLevel(level) * Pose.GridPerPixel;
        var worldSide = (long)(range.WorldSide() * units);
        var x = (long)Math.Round(pose.X * units);
        var y = Math.Clamp(worldSide - (long)Math.Round(pose.Y * units), 0, worldSide - 1);

        var layer = lettered.Layer.During(active.From, active.Until, level);
        if (!layerNames.TryGetValue(layer, out var layerName))
        {
            needs.Layers.Add(layer);
            layerNames[layer] = layerName = layer.Name;
        }

        body.Clear();
        body.Key(label.Label.Slot.Key);
        body.Unsigned((ulong)ZOrder.Of((byte)(x / Extent), (byte)(y / Extent)));
        body.Raw(shared.Written);
        properties.Write(body, "show", layerName);
        TileProperties.End(body);
        var anchor = (X: (int)(x % Extent), Y: (int)(y % Extent));
        var path = pose.IsTurned ? LabelPath.Of(pose, anchor, range, level, lettered.TextGrowth) : [anchor.X, anchor.Y];
        Fragments.WritePaths(body, [path]);
        fragments.Add(TileId.Of(level - 1, x / Extent, y / Extent), SourceLayerKind.Labels, rank: 0, body.Written);
    }

    private void WriteFacts(WebLabel label)
    {
        var (feature, slot) = (label.Feature, label.Label.Slot);
        Share("feature_id", feature.IdIsNumber ? TileProperties.NumberOrText(feature.Id) : feature.Id);
        Share("text", feature.Text);
        Share("kind", feature.Kind.Word());
        Share("layer", feature.Layer);
        Share("class", slot.Class.Length > 0 ? slot.Class : null);
        Share("type", slot.Type.Length > 0 ? slot.Type : null);
        Share("correction", (double?)feature.Correction);
        Share(StyleEditions.Language, Languages.Count > 0 ? Languages[slot.Edition] : null);
    }

    private void WriteCauses(ZoomLabel label, Pose pose)
    {
        var first = label.Ranges[0].From;
        var hasWaited = first > label.Slot.Looks[0].From && !label.IsRepeat;
        var hasBlocker = hasWaited && label.Reason is OmissionReason.Conflict or OmissionReason.Duplicate;
        Share("first_zoom", ZoomRange.ZoomOf(first));
        Share("priority", Math.Round(label.Slot.Rank.Priority, 3));
        Share("repeat", label.IsRepeat ? true : null);
        Share("waited", hasWaited ? label.Reason.Code() : null);
        Share("waited_for", hasBlocker ? label.Blocker : null);
        Share("guideline", label.Slot.Looks[pose.Look].Style.Guideline);
        Share("position", pose.Position?.ToString());
        Share("fitting", pose.Form.Fitting == Fitting.None ? null : string.Join(',', pose.Form.Fitting.Words()));
        Share("placed_by", pose.Influence.Word());
    }

    private void Share(string key, object? value) => properties.Write(shared, key, value);
}
