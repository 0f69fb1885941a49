using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The symbolizers that a sheet would give a line or an area at each whole zoom. Tiles name it by its id, a hash of
/// those.
/// </summary>
/// <param name="Symbolizers">From the first zoom on.</param>
internal sealed record BaseLook(uint Id, bool IsArea, int FirstZoom, IReadOnlyList<Symbolizer[]> Symbolizers)
{
    /// <summary>
    /// Whether its features were cut at the world's edge. Their true outlines are then among a tile's lines, and only
    /// those are stroked.
    /// </summary>
    public bool IsCut { get; init; }

    public bool IsDrawnBy(int zoom) => IsDrawnIn(FirstZoom, zoom);

    public bool IsDrawnIn(int from, int to)
    {
        for (var zoom = from; zoom <= to; zoom++)
        {
            if (Symbolizers[zoom - FirstZoom].Length > 0)
                return true;
        }

        return false;
    }
}

/// <summary>Finds each feature's look. The palette is asked once for all features that it cannot tell apart.</summary>
/// <param name="tints">By the keys of countries and regions.</param>
internal sealed class BaseLooks(ZoomStyles styles, IReadOnlyDictionary<ulong, Color> tints)
{
    /// <summary>Lines go on widening for so many zooms beyond the last.</summary>
    private const int ZoomsBeyond = 2;

    private readonly Dictionary<FeatureClass, StyleResolver[]> resolvers = [];
    private readonly Dictionary<(StyleResolver[] OfClass, ulong Traits), BaseLook> known = [];
    private readonly WorldEdges edges = WorldEdges.Of(styles.Range);

    public BaseLook Of(MapFeature feature)
    {
        var sort = FeatureClass.Of(feature);
        if (!resolvers.TryGetValue(sort, out var ofClass))
            resolvers[sort] = ofClass = styles.ResolversOf(sort);

        var tint = tints.GetValueOrDefault(feature.Key, Palette.Land);
        var traits = default(ContentHash).With(tint.Rgba)
            .With(Palette.IsTagged(feature, feature.Kind == FeatureKind.Line ? "tunnel" : "building") ? 1 : 0);
        traits = traits.With(Palette.IsFrontier(feature) ? 1 : 0);
        var isCut = TrueOutline.Of(feature, edges) is not null;
        traits = traits.With(isCut ? 1 : 0);
        foreach (var resolver in ofClass)
        {
            var (style, hasText) = resolver.Glance(feature);
            traits = traits
                .With(hasText ? style.MinZoom : -1)
                .With(style.Fill ?? "")
                .With(style.Stroke ?? "")
                .With(style.StrokeWidth ?? -1);
        }

        var key = (ofClass, traits.Value);
        return known.TryGetValue(key, out var look) ? look : known[key] = Painted(styles.StylesOf(feature), tint, isCut);
    }

    private BaseLook Painted(StyledFrom[] spans, Color tint, bool isCut)
    {
        var range = styles.Range;
        List<Symbolizer[]> symbolizers = [];
        for (var zoom = range.First; zoom <= range.Last + ZoomsBeyond; zoom++)
        {
            var styled = spans.Last(span => span.From <= ZoomRange.StartOf(zoom)).Feature;

            // What is named is drawn, even before its class is.
            var first = styles.FirstDrawn(FeatureClass.Of(styled));
            if (styled.Text is not null)
                first = Math.Min(first, Math.Floor(styles.FirstZoomOf(styled)));
            symbolizers.Add(zoom < first ? [] : Symbolizers.Of(styled, zoom, tint));
        }

        var isArea = spans[0].Feature.Kind == FeatureKind.Area;
        var hash = default(ContentHash).With(isArea ? 1 : 0);
        foreach (var atZoom in symbolizers)
            hash = hash.With(string.Join(' ', atZoom));
        if (isCut)
            hash = hash.With(nameof(BaseLook.IsCut));
        return new BaseLook((uint)(hash.Value >> 33), isArea, range.First, symbolizers) { IsCut = isCut };
    }
}
