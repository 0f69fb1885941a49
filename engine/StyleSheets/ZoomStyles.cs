using System.Collections.Concurrent;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>A feature as it is styled from one step on.</summary>
internal sealed record StyledFrom(int From, MapFeature Feature);

/// <summary>
/// Styles features over a range of zooms. A class is styled only at the few steps at which other rules begin to cover
/// it, or at which their expressions see another zoom.
/// </summary>
/// <param name="firstDrawn">The zoom at which the base map begins to show a class.</param>
internal sealed class ZoomStyles(ZoomRange range, StyleResolver styles, Func<FeatureClass, double> firstDrawn)
{
    private readonly ConcurrentDictionary<int, StyleResolver> byStep = new();
    private readonly ConcurrentDictionary<FeatureClass, int[]> changes = new();

    public ZoomRange Range => range;

    public StyleResolver AtLastZoom => styles;

    public StyleResolver At(int step) =>
        byStep.GetOrAdd(step, static (each, resolver) => resolver.AtZoom(ZoomRange.ZoomOf(each)), styles);

    /// <summary>The zoom from which a feature is drawn and may be named. A style's own <c>minZoom</c> overrules the base map's.</summary>
    public double FirstZoomOf(MapFeature styled) =>
        styled.Style.MinZoom > 0 ? styled.Style.MinZoom : firstDrawn(FeatureClass.Of(styled));

    public double FirstDrawn(FeatureClass features) => firstDrawn(features);

    public bool MayKeepOut(FeatureClass features) => ChangesOf(features).Any(step => At(step).MayKeepOut(features));

    public bool MayGiveText(FeatureClass features) =>
        Array.Exists(ChangesOf(features), step => At(step).MayGiveText(features));

    /// <summary>One for each run of steps in which a class has the same rules.</summary>
    public StyleResolver[] ResolversOf(FeatureClass features) => Array.ConvertAll(ChangesOf(features), At);

    public StyledFrom[] StylesOf(MapFeature feature) =>
        Array.ConvertAll(ChangesOf(FeatureClass.Of(feature)), step => new StyledFrom(step, At(step).Apply(feature)));

    /// <summary>
    /// The feature in the last style in which it is named, with all its looks. If it is never named it has no looks, and is in the
    /// last style that gives it a text.
    /// </summary>
    /// <param name="recast">Turns the styled feature into one of its other labels.</param>
    public MapFeature Apply(MapFeature feature, Func<MapFeature, MapFeature>? recast = null)
    {
        var spans = StylesOf(feature);
        if (recast is not null)
            spans = Array.ConvertAll(spans, span => span with { Feature = recast(span.Feature) });
        List<ZoomLook> looks = [];
        MapFeature? lastNamed = null;
        var namedUntil = 0;
        for (var i = 0; i < spans.Length; i++)
        {
            var styled = spans[i].Feature;
            var spanEnd = i + 1 < spans.Length ? spans[i + 1].From : ZoomRange.StartOf(range.Last) + 1;
            var from = Math.Max(spans[i].From, ZoomRange.StepAt(FirstZoomOf(styled)));
            var until = styled.Style.MaxZoom is { } end ? Math.Min(spanEnd, ZoomRange.StepAt(end)) : spanEnd;
            if (from >= until || Names.IsBlank(styled.Text))
                continue;

            // A name that has ended does not come back.
            if (lastNamed is not null && from > namedUntil)
                break;
            if (lastNamed is null || !ReferenceEquals(lastNamed.Style, styled.Style) || lastNamed.Text != styled.Text)
                looks.Add(new ZoomLook(from, styled.Style, Names.Marked(styled)));
            (lastNamed, namedUntil) = (styled, until);
        }

        if (lastNamed is null)
            return (Array.FindLast(spans, span => !Names.IsBlank(span.Feature.Text)) ?? spans[^1]).Feature;
        if (namedUntil <= ZoomRange.StartOf(range.Last))
            looks.Add(new ZoomLook(namedUntil, lastNamed.Style, Text: null));
        return lastNamed with { Looks = looks };
    }

    private int[] ChangesOf(FeatureClass features)
    {
        if (changes.TryGetValue(features, out var known))
            return known;

        var rules = styles.RulesFor(features);
        List<int> steps = [ZoomRange.StartOf(range.First)];
        for (var step = steps[0] + 1; step <= ZoomRange.StartOf(range.Last); step++)
        {
            var (before, now) = (At(step - 1), At(step));
            if (!Array.TrueForAll(rules, rule => now.TakesAlike(before, rule)))
                steps.Add(step);
        }

        return changes[features] = [.. steps];
    }
}
