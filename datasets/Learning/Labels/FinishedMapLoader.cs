using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Reads a map and its finished labels at the scale that they were set for, and pairs them.</summary>
internal sealed class FinishedMapLoader(
    IReadOnlyList<InputFile> inputs, LoadOptions options, CancellationToken cancellation)
{
    /// <summary>Fewer labels than this show no rule, and leave nothing to test one on.</summary>
    public const int FewestLabels = 20;

    // By so much, as a factor, a box may be wider or narrower than we would set its text.
    private const double PlayInKnownType = 1.15;
    private const double PlayInOtherType = 1.45;

    /// <summary>Features farther than this from every label, in px, were not on the finished sheet.</summary>
    private const double Surround = 200;

    /// <summary>
    /// With a greater share of unmatched labels, a feature that seems unnamed may well have one of those.
    /// </summary>
    private const double MostUnmatched = 0.25;

    private static readonly StyleSheet HouseNumbers = StyleSheet.FromJson("""{"text": "{addr:housenumber}"}""");

    /// <summary>Which spot of its text each label's point is, whatever its file says.</summary>
    public TextAnchor? Anchor { get; init; }

    public List<string> Notes { get; } = [];

    public List<FinishedLabel> Unmatched { get; private set; } = [];

    public MapView View { get; private set; } = new();

    /// <param name="crs">The labels' system, whatever their file says.</param>
    public async Task<FinishedMap> LoadAsync(string path, string? crs, GuidelineAdvisor advisor)
    {
        if (options.Zooms is not null)
            throw new InputException("--zoom: a finished map has one scale. Give one zoom, not a range.");

        var file = LabelFile.Read(path, crs, options, cancellation);
        Notes.AddRange(file.Notes);
        var count = file.Labels.Count();
        if (count < FewestLabels)
        {
            throw new InputException(
                $"{file.Path}: it holds {count} labels with a text and a place. "
                + $"At least {FewestLabels} are needed to learn from.");
        }

        var (map, labels) = LoadToScale(file);
        View = map.View;
        Notes.AddRange(map.Catalog.Notes);
        var scene = Cropped(map.Scene, labels);
        (var matches, Unmatched) = LabelMatcher.Match(labels, scene);
        if (matches.Count < FewestLabels)
        {
            throw new InputException(
                $"{file.Path}: only {matches.Count} of its {count:N0} labels match a feature. "
                + $"At least {FewestLabels} are needed to learn from. "
                + $"No feature nearby has the text of {ReadContext.Some(Unmatched.Select(label => label.Text))}. "
                + "Check that the inputs, the scale and the coordinate system are those of the finished map.");
        }

        var guidelines = await advisor.StyleClassesAsync(new SceneStore(scene), cancellation);
        if (guidelines.Outcome.Status == StageStatus.Degraded)
            Notes.Add(guidelines.Outcome.Reason);
        var given = new FinishedMap(scene, matches, guidelines)
        {
            Language = map.Catalog.Language,
            Scale = View.Scale,
            IsWhole = Unmatched.Count <= MostUnmatched * labels.Count,
        };
        var finished = given.Completed(Notes);
        MapScale.Check([.. finished.Matches], file.Path);
        return finished;
    }

    /// <summary>The features are in the order of their keys, which the order of the rows does not change.</summary>
    private static Scene Cropped(Scene scene, List<FinishedLabel> labels)
    {
        var sheet = Rect.Enclosing(labels.Select(label => label.Box.Bounds())).Grow(Surround);
        var near = scene.Features.Where(feature => sheet.Meets(Rect.Of(feature.Geometry)));
        return scene with { Features = [.. near.OrderBy(feature => feature.Key)] };
    }

    private (LoadedMap Map, List<FinishedLabel> Labels) LoadToScale(LabelFile file)
    {
        // OpenStreetMap's bare addresses are only read if a style asks for them.
        var hasNumbers = file.Labels.Count(label => Names.IsNumber(label.Text)) >= FewestLabels;
        var loading = options with { TextIsOptional = true, Style = hasNumbers ? HouseNumbers : null };
        var isKnown = MapScale.IsGiven(options);
        if (MapScale.OfReport(file, cancellation) is { } report)
        {
            loading = loading with { Projection = options.Projection ?? report.Projection };
            loading = isKnown ? loading : MapScale.With(loading, report);
            isKnown = true;
        }

        var (map, labels) = Load(file, loading);
        var misfit = MapScale.Misfit(labels);
        if (misfit is not { } factor || !double.IsNormal(factor))
        {
            return isKnown ? (map, labels) : throw new InputException(
                $"{file.Path}: these labels do not tell the scale that they were set for. "
                + "Give it with --scale or --zoom.");
        }

        var measured = MapScale.With(loading, map.View, factor);
        if (!isKnown)
        {
            Notes.Add(
                $"By the widths of its labels, the finished map has {MapScale.Option(measured)}. "
                + "Give another if that is wrong.");
            return Load(file, measured);
        }

        var isKnownType =
            labels.TrueForAll(label => label.Source != LabelSource.Other && Typefaces.IsInstalled(label.Font ?? "/"));
        if (Math.Max(factor, 1 / factor) > (isKnownType ? PlayInKnownType : PlayInOtherType))
        {
            throw new InputException(
                $"{file.Path}: at this scale the labels' boxes are {factor:0.##} times as wide as their texts. "
                + $"They fit at {MapScale.Option(measured)}.");
        }
        return (map, labels);
    }

    private (LoadedMap Map, List<FinishedLabel> Labels) Load(LabelFile file, LoadOptions loading)
    {
        var map = MapLoader.Load(inputs, loading, cancellation);
        return (map, file.In(map.View, options.Crs)
            .ConvertAll(label => label with { Anchor = Anchor ?? label.Anchor }));
    }
}
