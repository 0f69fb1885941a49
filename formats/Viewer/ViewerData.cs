using System.Globalization;
using System.Text;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Text;
using MapLabel.Formats.Drawing;
using MapLabel.Formats.Results;

namespace MapLabel.Formats.Viewer;

/// <summary>The picture and its reasons, in the form that Page/data.js describes. Lists are lazy, so that they stream.</summary>
internal sealed class ViewerData(MapResult result)
{
    /// <summary>JavaScript's numbers hold this many digits exactly.</summary>
    private const int LongestNumericId = 15;

    private readonly OrderedDictionary<GlyphOutline, int> glyphs = [];
    private readonly Dictionary<FeatureCard, int> firstLabels = new(ReferenceEqualityComparer.Instance);
    private readonly double top = result.Map.Scene.Height;

    public object Build()
    {
        var (map, picture, view) = (result.Map, result.Picture, result.View);
        foreach (var glyph in picture.Letterings.SelectMany(label => label.Runs).SelectMany(run => run.Glyphs))
            glyphs.TryAdd(glyph.Outline, glyphs.Count);
        foreach (var (index, label) in map.Labels.Index())
            firstLabels.TryAdd(label.Feature, index);

        return new
        {
            picture.Title,
            picture.Width,
            picture.Height,
            Background = picture.Background.ToString(),
            Credits = string.Join(" · ", result.Credits),
            View = new { view.IsLonLat, view.OriginX, view.OriginY, view.UnitsPerPixel, view.Decimals, FrameHeight = top },
            Layers = picture.Ground.Select(Describe),
            Glyphs = glyphs.Keys.Select(PathData),
            Labels = map.Labels.Zip(picture.Labels, Describe),
            Unplaced = map.Omissions.Where(omission => omission.Reason != OmissionReason.Merged).Select(Describe),
            Reasons = Enum.GetValues<OmissionReason>().ToDictionary(reason => reason.Code(), reason => reason.Explanation()),
            result.Pins,
        };
    }

    private static double Round(double value) => Math.Round(value, 2);

    private static IEnumerable<double> Round(params double[] values) => values.Select(Round);

    private static object Id(FeatureCard feature) =>
        feature is { IdIsNumber: true, Id.Length: <= LongestNumericId }
            && long.TryParse(feature.Id, CultureInfo.InvariantCulture, out var number)
            ? number
            : feature.Id;

    private static string PathData(GlyphOutline outline)
    {
        using var bytes = new MemoryStream();
        using (var text = new Utf8Output(bytes))
            SvgWriter.WritePathData(outline, text);
        return Encoding.ASCII.GetString(bytes.ToArray());
    }

    private static object Describe(PaintLayer layer) => new
    {
        Fill = layer.Paint.Fill?.ToString(),
        Stroke = layer.Paint.Stroke?.ToString(),
        Width = Round(layer.Paint.Width),
        Dash = layer.Paint.Dash > 0 ? Round(layer.Paint.Dash, layer.Paint.Gap) : [],
        Shapes = layer.Shapes.Select(shape => new { shape.Closed, Parts = shape.Parts.Select(part => Round(part)) }),
        Discs = layer.Discs.SelectMany(disc => Round(disc.X, disc.Y, disc.Radius)),
    };

    private object Describe(Label label, Lettering lettering)
    {
        var (feature, placement) = (label.Feature, label.Placement);
        return new
        {
            feature.Layer,
            Id = Id(feature),
            feature.Text,
            Kind = feature.Kind.Word(),
            Priority = feature.Priority ?? feature.Style.Priority,
            feature.Style.Guideline,
            X = Round(placement.X),
            Y = Round(top - placement.Y),
            Angle = Round(placement.Angle),
            Size = Round(placement.FontSize),
            Color = lettering.Color.ToString(),
            Halo = lettering.HasHalo ? lettering.Halo.ToString() : null,
            lettering.HaloWidth,
            Boxes = placement.Boxes.Select(box => Enumerable.Range(0, 4).Select(box.Corner).SelectMany(at => Round(at.X, top - at.Y))),
            Runs = lettering.Runs.Select(Describe),
            Leader = lettering.Leader is { } leader ? Round(leader.Parts[0]) : null,
            Position = placement.Position?.ToString(),
            Fitting = placement.Fitting.Words(),
            PlacedBy = placement.Influence.Word(),
            Hints = label.Hints.Where(hint => double.IsFinite(hint.X + hint.Y))
                .Select(hint => new { Source = hint.Source.Word(), X = Round(hint.X), Y = Round(top - hint.Y) }),
        };
    }

    private IEnumerable<double> Describe(GlyphRun run)
    {
        var (a, b, c, d, x, y) = run.ToPicture;
        return new[] { a, b, c, d }.Select(value => Math.Round(value, 6)).Concat(Round(x, y))
            .Concat(run.Glyphs.SelectMany(glyph => new[] { glyphs[glyph.Outline], Math.Round(glyph.X), Math.Round(glyph.Y) }));
    }

    private object Describe(Omission omission) => new
    {
        omission.Feature.Layer,
        Id = Id(omission.Feature),
        omission.Feature.Text,
        Kind = omission.Feature.Kind.Word(),
        Priority = omission.Feature.Priority ?? omission.Feature.Style.Priority,
        omission.Feature.Style.Guideline,
        X = Round(omission.X),
        Y = Round(top - omission.Y),
        Size = omission.Feature.Style.FontSize,
        Reason = omission.Reason.Code(),
        BlockedBy = omission.BlockedBy.Where(firstLabels.ContainsKey).Select(blocker => firstLabels[blocker]),
    };
}
