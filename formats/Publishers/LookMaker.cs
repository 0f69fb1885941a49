using System.Globalization;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Publishers.Joining;
using MapLabel.Formats.Publishers.Lettering;
using MapLabel.Formats.Publishers.Styles;

namespace MapLabel.Formats.Publishers;

/// <summary>Gives a subject its looks over the zooms and its rank, from the layers that name it.</summary>
internal sealed class LookMaker(
    MapStyle style, ZoomRange range, LayerStyler styler, TextSetter setter, Func<string, bool> hasImage)
{
    private const double HighestPriority = 10;
    private const int DeepestTiles = 24;

    /// <summary>
    /// The first four features of a tile are near equals, then the next twelve, and then all the rest.
    /// </summary>
    private const int TiersOfOrder = 3;

    /// <summary>In px². An area ranks with the points of the zoom at which it is this large.</summary>
    private const double NameableArea = 32 * 32;

    /// <summary>
    /// One feature, without key and geometry, for each stretch of zooms over which the subject is named. A name that
    /// has ended cannot come back.
    /// </summary>
    public IEnumerable<MapFeature> FeaturesOf(Subject subject)
    {
        List<ZoomLook> looks = [];
        List<Naming> namings = [];
        Naming? before = null;
        for (var step = ZoomRange.StartOf(range.First); step <= ZoomRange.StartOf(range.Last); step++)
        {
            var naming = NamingAt(subject, step);
            if (naming == before)
                continue;

            before = naming;
            if (naming is { } named && LookOf(named, step) is { } look)
            {
                namings.Add(named);
                var last = looks.LastOrDefault();
                if (last is null || !ReferenceEquals(last.Style, look.Style) || !last.Set!.IsLike(look.Set!))
                    looks.Add(look);
            }
            else if (looks.Count > 0)
            {
                yield return FeatureOf([.. looks, new ZoomLook(step, looks[^1].Style, Text: null)], namings);
                looks.Clear();
                namings.Clear();
            }
        }

        if (looks.Count > 0)
            yield return FeatureOf(looks, namings);
    }

    /// <summary>Any sort key as a share from 0 to 1, of which a lower key has more.</summary>
    private static double ShareOf(object? sortKey) =>
        sortKey is double key && !double.IsNaN(key) ? 0.5 - Math.Atan(Math.Asinh(key)) / (Math.PI + 1) : 0.5;

    /// <summary>
    /// Within a layer, a feature that the tiles hold from a lower zoom on matters more. After that, points keep to the
    /// order of their tile, in which its maker has ranked them.
    /// </summary>
    private static double ImportanceOf(Sighting first)
    {
        var order = first.Name.Tie == Tie.AtPoint ? first.Order : 0;
        var late = Math.Min(TiersOfOrder - 1, Math.ILogB(Math.Max(order, 1)) / 2);
        var withinTier = 1 + 1.0 / (2 + Math.ILogB(order + 1.0));
        return Math.ScaleB(withinTier, TiersOfOrder * Math.Max(1, DeepestTiles - first.Zoom) - late);
    }

    /// <summary>Tiles hold areas in no useful order, so the larger matters more.</summary>
    private static double ImportanceOfArea(Sighting area)
    {
        var nameableAt = area.Zoom + Math.Log2(NameableArea / area.Area) / 2;
        return Math.Pow(2, TiersOfOrder * Math.Max(1, DeepestTiles - nameableAt));
    }

    /// <summary>
    /// Of several layers that give a feature the same text, a client places the highest and then has no room.
    /// </summary>
    private Naming? NamingAt(Subject subject, int step)
    {
        Naming? top = null;
        var level = ZoomRange.LevelOf(step);
        foreach (var sighting in subject.Sightings)
        {
            foreach (var match in sighting.Matches)
            {
                var layer = style.Taken[match.Layer];
                var isShown = match.Level == level && layer.From <= step && step < layer.Until;
                if (isShown && (top is null || top.Value.Match.Layer <= match.Layer))
                    top = new Naming(sighting, match);
            }
        }

        return top;
    }

    private ExpressionInput InputOf(Naming naming) => new()
    {
        Zoom = naming.Match.Level - TextLayer.ZoomShift,
        Properties = new Dictionary<string, object>(naming.Sighting.Properties),
        Id = (double?)naming.Sighting.Id,
        GeometryType = ExpressionInput.GeometryTypeOf(naming.Sighting.Kind),
        HasImage = hasImage,
    };

    private ZoomLook? LookOf(Naming naming, int step)
    {
        var (sighting, layer, input) = (naming.Sighting, style.Taken[naming.Match.Layer], InputOf(naming));
        if (styler.StyleOf(layer, sighting.Name.Tie, input) is not { } look)
            return null;
        if (setter.Set(layer, input, sighting.Name.Text) is not { } set)
            return null;

        var kept = Array.FindAll(sighting.Properties, property => layer.KeptFields?.Contains(property.Key) ?? true);
        var text = set with { Properties = kept, IsRenamed = naming.Match.IsRenamed };
        return new ZoomLook(step, look, sighting.Name.Text) { Set = text };
    }

    private MapFeature FeatureOf(List<ZoomLook> looks, List<Naming> namings)
    {
        // A label has one rank, which is that of the highest of its layers.
        var top = namings.MaxBy(naming => naming.Match.Layer);
        var input = InputOf(top);
        var share = ShareOf(style.Taken[top.Match.Layer]["symbol-sort-key"].At(input));
        var last = namings[^1].Sighting;
        var (name, id) = (top.Sighting.Name, last.Id);
        var sorts = TileScanner.SortFields.Select(field => input.Properties.GetValueOrDefault(field));
        return new MapFeature
        {
            Layer = name.SourceLayer,
            Id = id?.ToString(CultureInfo.InvariantCulture) ?? "",
            IdIsNumber = id is not null,
            Text = name.Text,
            Kind = name.Tie == Tie.AtPoint ? FeatureKind.Point : FeatureKind.Line,
            Type = sorts.OfType<string>().FirstOrDefault(""),
            Priority = HighestPriority * (top.Match.Layer + share) / style.Taken.Count,
            Importance = last.Area > 0 ? ImportanceOfArea(last) : ImportanceOf(namings[0].Sighting),
            Edition = name.Edition,
            Looks = looks,
        };
    }

    private readonly record struct Naming(Sighting Sighting, Match Match);
}
