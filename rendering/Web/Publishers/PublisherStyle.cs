using System.Text.Json.Nodes;
using MapLabel.Formats.Publishers;
using MapLabel.Formats.Publishers.Styles;
using MapLabel.Formats.Store;
using MapLabel.Rendering.Web.Glyphs;
using MapLabel.Rendering.Web.Styling;
using static MapLabel.Formats.Publishers.Styles.ExpressionJson;

namespace MapLabel.Rendering.Web.Publishers;

/// <summary>A publisher's style with our labels in the place of its own. All else in it stays as it was.</summary>
/// <param name="ours">It describes the source of the labels.</param>
internal sealed class PublisherStyle(PublisherKit kit, MapCatalog map, StyleNeeds needs, WebStyle ours)
{
    private readonly MapStyle theirs = kit.Style;

    /// <param name="keepsAddresses">Whether the publisher goes on serving its own tiles, glyphs and sprites.</param>
    public JsonObject Style(bool keepsAddresses)
    {
        var style = theirs.Json.DeepClone().AsObject();
        var sources = style["sources"]!.AsObject();
        var labelSource = WebStyle.LabelSource;
        while (sources.ContainsKey(labelSource))
            labelSource += "-again";

        sources[labelSource] = ours.SourceOfLabels();
        sources[labelSource]!["attribution"] = ours.AttributionWithout(kit.Archive.Credit);
        style["layers"] = new JsonArray([.. Layers(labelSource)]);
        if (style["metadata"] is not JsonObject)
            style["metadata"] = new JsonObject();
        style["metadata"]!["maplabel"] = ours.Facts();
        if (!keepsAddresses)
            PointIntoFolder(style);
        return style;
    }

    /// <summary>A line that says what the folder still needs from elsewhere. Null if it works alone.</summary>
    public string? NoteOnOtherSources()
    {
        static bool HasAddress(JsonNode? source) => source is JsonObject each && each["data"] is not JsonObject;

        var others = theirs.Json["sources"]!.AsObject().Where(source => source.Key != theirs.Source);
        List<string> elsewhere = [.. others.Where(source => HasAddress(source.Value)).Select(source => source.Key)];
        if (elsewhere.Count == 0)
            return null;

        var names = string.Join(", ", elsewhere);
        return $"The style's other sources keep their addresses, and are not in the folder: {names}.";
    }

    private void PointIntoFolder(JsonObject style)
    {
        var source = style["sources"]![theirs.Source]!.AsObject();
        source.Remove("tiles");
        source.Remove("scheme");
        source["url"] = $"pmtiles://{WebFile.BaseArchive}";
        source["maxzoom"] = theirs.LastTiles;
        if (source["attribution"] is null && kit.Archive.Attribution is { } credit)
            source["attribution"] = credit;

        // A style often opens on the whole world, of which the tiles may hold one town.
        var (center, zoom) = ours.FirstView();
        if (style["center"] is not JsonArray { Count: 2 } given
            || !kit.Archive.Degrees.Contains(NumberOf(given[0]) ?? double.NaN, NumberOf(given[1]) ?? double.NaN))
        {
            style["center"] = center;
            style["zoom"] = zoom;
        }

        style["glyphs"] = GlyphFiles.Address;
        if (style["sprite"] is JsonArray sprites)
        {
            foreach (var (index, sprite) in sprites.Index())
                sprite!["url"] = PublisherFiles.SpriteName(index);
        }
        else if (kit.Sprites.Count > 0)
        {
            style["sprite"] = PublisherFiles.SpriteName(0);
        }
    }

    /// <summary>
    /// A client places the highest layer first. So that no arrow, bare icon or fallback can hide a name, those go
    /// below all our labels, and labels that lay lower are lifted just above them.
    /// </summary>
    private IEnumerable<JsonNode> Layers(string labelSource)
    {
        var replacing = theirs.Taken.ToDictionary(layer => layer.Id, layer => new ReplacingLayers(layer, map.Zooms!));
        var needed = needs.Layers.ToLookup(layer => layer.Group);

        bool IsTaken(JsonObject layer) => replacing.ContainsKey(MapStyle.IdOf(layer));
        JsonObject? IconsOf(string id) => replacing[id].BareIcons(map.Published!.LayersWithBareIcons.Contains(id));
        JsonObject? FallbackOf(string id, int choice) => replacing[id].Fallback(choice, needed[id], labelSource);
        IEnumerable<JsonNode> InPlaceOf(JsonObject layer)
        {
            var id = MapStyle.IdOf(layer);
            if (!replacing.TryGetValue(id, out var others))
                return [layer.DeepClone()];

            var labels = others.Labels(needed[id], labelSource);
            return others.BeforeRange() is { } before ? labels.Prepend(before) : labels;
        }

        var icons = theirs.Taken.Select(layer => (Of: layer.Json, Layer: IconsOf(layer.Id)));
        var choices = needs.Layers.Select(layer => layer.Choice).Where(choice => choice > 0).Distinct();
        var fallbacks = choices.OrderDescending().SelectMany(choice =>
            theirs.Taken.Select(layer => (Of: layer.Json, Layer: FallbackOf(layer.Id, choice))));
        var yielding = icons.Concat(fallbacks).Where(each => each.Layer is not null).ToList();

        List<JsonObject> all = [.. theirs.Layers];
        var lowestYielding = yielding.Select(each => all.IndexOf(each.Of)).DefaultIfEmpty().Min();
        var floor = Math.Max(all.FindLastIndex(MapStyle.HasIconsAlongLines) + 1, lowestYielding);

        var (below, above) = (all[..floor], all[floor..]);
        return
        [
            .. below.Where(layer => !IsTaken(layer)).Select(layer => layer.DeepClone()),
            .. yielding.Select(each => each.Layer!),
            .. below.Where(IsTaken).Concat(above).SelectMany(InPlaceOf),
        ];
    }
}
