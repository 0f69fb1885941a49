using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>Puts one finished page together for its picture, in px from the corner of its paper.</summary>
internal sealed class PageMap(MapPage page) : IFeatureFilter
{
    /// <summary>In px. No line is drawn wider than this to either side.</summary>
    private const double WidestStroke = 32;

    private readonly double right = -page.Paper.MinX;
    private readonly double up = -page.Paper.MinY;

    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds) =>
        page.Neatline.Grow(kind == FeatureKind.Point ? LabelStyle.LargestSymbolRadius : WidestStroke).Meets(bounds);

    /// <summary>Its labels and omissions refer to the very features of its scene.</summary>
    public async Task<LabeledMap> GatherAsync(
        SeriesWork series, IEnumerable<Label> labels, PartAccount account, CancellationToken cancellation)
    {
        var stored = await PageFeatures.FindAsync(series.Features, this, cancellation);
        var styled = stored.Select(series.Styles.Apply).Where(ReachesPage);
        MapFeature[] features = [.. styled.Select(Moved).OrderBy(feature => feature.Key)];
        var byKey = features.ToDictionary(feature => feature.Key);
        FeatureCard Whole(FeatureCard card) =>
            card is { Style.Role: Role.Name, Correction: null } ? byKey.GetValueOrDefault(card.Key) ?? card : card;
        Label OnPaper(Label label) =>
            label with { Feature = Whole(label.Feature), Placement = Moved(label.Placement) };

        var omissions = account.Verdicts.Select(verdict => verdict.Omission).OfType<Omission>();
        return new LabeledMap(
            new Scene(page.Paper.Width(), page.Paper.Height(), series.Features.Frame.Zoom, features),
            [.. labels.Select(OnPaper)],
            Placed: account.Verdicts.Count(verdict => verdict.Omission is null),
            [.. omissions.Select(omission => omission with { Feature = Whole(omission.Feature) })],
            Overlaps: []);
    }

    /// <summary>A point beyond the frame has no label here, so a sliver of its symbol would only puzzle.</summary>
    private bool ReachesPage(MapFeature feature) =>
        feature.Kind != FeatureKind.Point || page.Neatline.Meets(Rect.Of(feature.Geometry));

    private MapFeature Moved(MapFeature feature) =>
        feature with { Geometry = AffineTransformation.TranslationInstance(right, up).Transform(feature.Geometry) };

    private Placement Moved(Placement placement) => placement with
    {
        X = placement.X + right,
        Y = placement.Y + up,
        Boxes = [.. placement.Boxes.Select(box => box with { X = box.X + right, Y = box.Y + up })],
        Leader = placement.Leader is { } line
            ? new Leader(line.FromX + right, line.FromY + up, line.ToX + right, line.ToY + up)
            : null,
    };
}
