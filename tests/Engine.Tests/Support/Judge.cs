using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace MapLabel.Engine.Tests.Support;

/// <summary>Holds a result to the promises with NetTopologySuite's geometry, which the solver does not use.</summary>
internal static class Judge
{
    private const double Slack = 1e-4;

    public static void AssertSound(LabeledMap map) => Assert.Empty(Faults(map));

    public static IEnumerable<string> Faults(LabeledMap map)
    {
        var frame = new Envelope(-Slack, map.Scene.Width + Slack, -Slack, map.Scene.Height + Slack);
        var footprints = map.Labels.Select(label => label.Placement.Footprint()).ToArray();
        var inked = map.Labels
            .Select((label, i) => label.Placement.Leader is { } leader ? WithLeader(footprints[i], leader) : footprints[i])
            .ToArray();
        var index = new STRtree<int>();
        for (var i = 0; i < inked.Length; i++)
            index.Insert(inked[i].EnvelopeInternal, i);

        foreach (var (label, i) in map.Labels.Select((label, i) => (label, i)).Where(entry => entry.label.Feature.Pin is null))
        {
            if (!frame.Contains(footprints[i].EnvelopeInternal))
                yield return $"{label.Feature.Id} is cut by the frame";
            if (Misplacement(map, label, footprints[i]) is { } fault)
                yield return $"{label.Feature.Id} {fault}";
            foreach (var other in index.Query(Grown(inked[i], 150)).Where(other => other != i))
            {
                var (a, b) = (label.Feature, map.Labels[other].Feature);
                var gap = Math.Max(Math.Max(a.Style.Padding, b.Style.Padding), a.Text == b.Text ? a.Style.DuplicateDistance : 0);
                if (Grown(inked[i], gap).Intersects(inked[other].EnvelopeInternal)
                    && (gap > 0 ? inked[i].Distance(inked[other]) < gap - Slack : footprints[i].Buffer(-Slack).Distance(inked[other]) == 0))
                    yield return $"{a.Id} is within {gap} of {b.Id}";
            }
        }

        foreach (var point in map.Scene.Features.Where(feature => feature.Kind == FeatureKind.Point))
        {
            foreach (var i in index.Query(Grown(point.Geometry, point.Style.SymbolRadius)).Where(i => map.Labels[i].Feature.Pin is null))
            {
                if (footprints[i].Distance(point.Geometry) < point.Style.SymbolRadius - Slack)
                    yield return $"{map.Labels[i].Feature.Id} covers the symbol of {point.Id}";
            }
        }

        var labelled = map.Labels.Select(label => label.Feature.Id).Distinct();
        var accounted = labelled.Concat(map.Omissions.Select(omission => omission.Feature.Id));
        var named = map.Scene.Features.Where(feature => feature.Text is not null).Select(feature => feature.Id);
        if (!accounted.Order().SequenceEqual(named.Order()))
            yield return "the labels and omissions do not name each named feature once";
    }

    private static string Misplacement(LabeledMap map, Label label, Geometry footprint)
    {
        var (feature, placement) = (label.Feature, label.Placement);
        if (Math.Abs(placement.Angle) > 90 + Slack && !placement.Curved || placement.Boxes.Any(box => !(box.Cos >= -0.2)))
            return "is upside down";
        if (placement.Leader is { } leader)
        {
            var gap = feature.Geometry.Distance(new Point(leader.FromX, leader.FromY));
            var endsAtSymbolOnIt = feature.Kind == FeatureKind.Area && map.Scene.Features.Any(point => point.Kind == FeatureKind.Point
                && point.Geometry.Coordinate.Distance(new(leader.FromX, leader.FromY)) < point.Style.SymbolRadius + 0.51
                && point.Geometry.Distance(feature.Geometry) < point.Style.SymbolRadius + 2.5);
            return gap > feature.Style.SymbolRadius + 1.01 && !endsAtSymbolOnIt ? "has a stray leader" : null;
        }

        if (feature.Kind == FeatureKind.Area)
            return feature.Geometry.Buffer(Slack).Contains(footprint) ? null : "is not inside its area";
        if (feature.Kind == FeatureKind.Point)
            return Math.Abs(footprint.Distance(feature.Geometry) - feature.Style.Distance) > Slack ? "is not at its distance" : null;

        var lines = map.Scene.Features.Where(other => other.Kind == FeatureKind.Line && other.Text == feature.Text).ToList();
        var farthest = feature.Style.LineSides is [LineSide.On] ? 0.5 : 2;
        var off = placement.Boxes.Max(box => lines.Min(line => line.Geometry.Distance(new Point(box.X, box.Y))) / box.Height);
        return off > farthest ? $"is {off} heights off its line" : null;
    }

    private static GeometryCollection WithLeader(Geometry text, Leader leader) =>
        new([text, new LineString([new(leader.FromX, leader.FromY), new(leader.ToX, leader.ToY)])]);

    private static Envelope Grown(Geometry geometry, double by)
    {
        var envelope = geometry.EnvelopeInternal.Copy();
        envelope.ExpandBy(by);
        return envelope;
    }
}
