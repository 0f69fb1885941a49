using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Publishers.Styles;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Publishers.Joining;

/// <param name="LayersWithBareIcons">The ids of the layers that give some feature an icon and no text.</param>
/// <param name="LackingLanguages">Those of the languages in which no feature has had a name so far.</param>
internal sealed record ScanFindings(HashSet<string> LayersWithBareIcons, List<string> LackingLanguages)
{
    public ScanFindings Plus(ScanFindings more) =>
        new([.. LayersWithBareIcons, .. more.LayersWithBareIcons], [.. LackingLanguages.Intersect(more.LackingLanguages)]);
}

/// <summary>
/// Goes through the tiles that a client shows in the range of zooms, and finds what its layers would give a text.
/// </summary>
internal sealed class TileScanner(MapStyle style, TileArchive archive, Func<string, bool> hasImage, ReadContext context)
{
    /// <summary>They tell a reader of the search what sort of thing a name is, the most exact first.</summary>
    public static readonly string[] SortFields = ["subclass", "kind_detail", "class", "kind", "type"];

    private readonly ZoomRange range = context.Options.Zooms!;
    private readonly IReadOnlyList<string> languages = context.Options.Languages ?? [Editions.Local];

    public ScanFindings Findings { get; } =
        new(LayersWithBareIcons: [], LackingLanguages: [.. (context.Options.Languages ?? []).Except([Editions.Local])]);

    /// <summary>By the zoom of the tiles that serve them.</summary>
    public static IEnumerable<IGrouping<int, int>> LevelsByZoom(MapStyle style, ZoomRange range) => Enumerable
        .Range(range.First, range.Last - range.First + 1)
        .GroupBy(level => Math.Min(level - TextLayer.ZoomShift, style.LastTiles));

    public IEnumerable<Sighting> Scan()
    {
        foreach (var served in LevelsByZoom(style, range))
        {
            var bySourceLayer = style.Taken
                .Select((layer, index) => new Active(index, layer, [.. served.Where(layer.IsShownIn)]))
                .Where(active => active.Levels.Length > 0)
                .GroupBy(active => active.Layer.SourceLayer)
                .ToDictionary(layers => layers.Key, layers => layers.ToArray());
            foreach (var tile in bySourceLayer.Count > 0 ? archive.Tiles(served.Key) : [])
            {
                var sources = tile.Layers(bySourceLayer.ContainsKey);
                foreach (var sighting in sources.SelectMany(source => Scan(tile, source, bySourceLayer[source.Name])))
                    yield return sighting;
            }
        }
    }

    private IEnumerable<Sighting> Scan(ArchiveTile tile, TileLayer source, Active[] layers)
    {
        Dictionary<(int Edition, int Layer), int> counts = [];
        foreach (var feature in source.Features())
        {
            var shapes = new TileShapes(tile, source.Extent, feature);
            var labels = Labels(tile, feature, shapes, layers);
            if (labels.Count == 0)
                continue;

            foreach (var label in labels.GroupBy(label => label.Name))
            {
                var top = label.Max(each => each.Match.Layer);
                var order = counts.GetValueOrDefault((label.Key.Edition, top));
                counts[(label.Key.Edition, top)] = order + 1;
                context.CountVertices(archive.Name, shapes.Vertices);

                Match[] matches = [.. label.Select(each => each.Match)];
                var translated = label.Select(each => style.Taken[each.Match.Layer]).Distinct().Aggregate(
                    feature.Properties, (fields, layer) => Translation.Of(fields, layer, languages[label.Key.Edition]));
                var properties = ReadBy(matches, translated);
                foreach (var shape in label.Key.Tie == Tie.AtPoint ? shapes.Spots() : shapes.Lines())
                {
                    context.CountFeature(archive.Name);
                    yield return new Sighting(label.Key, tile.Zoom, shape, matches, properties)
                    {
                        Id = feature.Id,
                        Order = order,
                        Kind = feature.Kind,
                    };
                }
            }
        }
    }

    private List<Found> Labels(ArchiveTile tile, TileFeature feature, TileShapes shapes, Active[] layers)
    {
        var input = new ExpressionInput
        {
            Zoom = layers[0].Levels[0] - TextLayer.ZoomShift,
            Properties = feature.Properties,
            Id = (double?)feature.Id,
            GeometryType = ExpressionInput.GeometryTypeOf(feature.Kind),
            Degrees = shapes.InDegrees,
            HasImage = hasImage,
        };

        // Most layers ask at the same zoom.
        ExpressionInput InputOf(int level, IReadOnlyDictionary<string, object> properties)
        {
            var zoom = level - TextLayer.ZoomShift;
            if (input.Zoom != zoom || input.Properties != properties)
                input = input with { Zoom = zoom, Properties = properties };
            return input;
        }

        bool Passes(TextLayer layer, int level) =>
            layer.Filter.TryEvaluate(InputOf(level, feature.Properties), out var passes) && passes is true;

        bool IsRenamed(TextLayer layer, int level) => layer["text-field"].Expression!.UsesZoom
            && layer.IsShownIn(level - 1)
            && Passes(layer, level - 1)
            && !Names.IsBlank(layer["text-field"].At(InputOf(level - 1, feature.Properties))?.ToString());

        List<Found> found = [];
        foreach (var active in layers)
        {
            var (index, layer, _) = active;
            foreach (var alike in active.AlikeLevels)
            {
                if (!Passes(layer, alike[0]))
                    continue;
                if (layer.TieOf(feature.Kind, InputOf(alike[0], feature.Properties)) is not { } tie)
                    continue;

                var matches = new Match[alike.Length];
                for (var i = 0; i < matches.Length; i++)
                    matches[i] = new Match(alike[i], index, IsRenamed(layer, alike[i]));
                for (var edition = 0; edition < languages.Count; edition++)
                {
                    var properties = Translation.Of(feature.Properties, layer, languages[edition]);
                    if (properties != feature.Properties)
                        Findings.LackingLanguages.Remove(languages[edition]);
                    if (TextOf(tile, layer, InputOf(alike[0], properties)) is not { } text)
                        continue;

                    var name = new LabelName(edition, layer.SourceLayer, text, tie);
                    foreach (var match in matches)
                        found.Add(new Found(name, match));
                }
            }
        }

        return found;
    }

    /// <summary>In one line. Null if it is blank.</summary>
    private string? TextOf(ArchiveTile tile, TextLayer layer, ExpressionInput input)
    {
        var text = layer["text-field"].At(input)?.ToString();
        if (Names.IsBlank(text))
        {
            if (layer["icon-image"].At(input) is ImageName { IsAvailable: true })
                Findings.LayersWithBareIcons.Add(layer.Id);
            return null;
        }

        if (text.Length <= context.Limits.MaxTextLength)
            return Names.AsSet(text, LabelStyle.Default);

        var place = $"{archive.Name}, {TileId.Describe(tile.Id)}, the text of layer '{ReadContext.Shorten(layer.Id)}'";
        throw InputLimits.Exceeded(place, context.Limits.MaxTextLength, "characters", "--max-text-length");
    }

    private KeyValuePair<string, object>[] ReadBy(Match[] matches, IReadOnlyDictionary<string, object> properties)
    {
        var layers = matches.Select(match => style.Taken[match.Layer]).Distinct().ToList();
        bool IsRead(string field) =>
            SortFields.Contains(field) || layers.Exists(layer => layer.AllFields?.Contains(field) ?? true);

        var read = properties.Where(property => IsRead(property.Key));
        return [.. read.OrderBy(property => property.Key, StringComparer.Ordinal)];
    }

    /// <param name="Levels">Those that the tiles in hand serve, and that show the layer.</param>
    private sealed record Active(int Index, TextLayer Layer, int[] Levels)
    {
        /// <summary>The levels, in runs in which the layer takes the same features.</summary>
        public int[][] AlikeLevels { get; } = Layer.MatchesByZoom ? [.. Levels.Chunk(1)] : [Levels];
    }

    private sealed record Found(LabelName Name, Match Match);
}
