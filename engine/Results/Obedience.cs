using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Results;

/// <summary>A finished label, with the slot and the style that it is set in.</summary>
internal sealed record SetLabel(FeatureCard Feature, Slot Slot, Placement Placement);

/// <summary>Measures on finished labels whether they do what their sentences ask.</summary>
internal sealed class Obedience(IReadOnlyList<RelatedFeatures> related)
{
    /// <summary>A label is near an end of its line if it stands in this share of the room that it has there.</summary>
    private const double EndShare = 1.0 / 3;

    /// <summary>A bent name is a little shorter from end to end than along its arc.</summary>
    private const double NearlyAll = 0.95;

    private readonly SlotRelations relations = new(related);

    public void Count(SetLabel label, SentenceTally tally)
    {
        relations.LookAt(label.Slot);
        foreach (var citation in label.Slot.Style.Citations.Where(Concerns))
        {
            var faults = citation.Keys.Select(key => FaultOf(key, label.Slot, label.Placement));
            var fault = faults.FirstOrDefault(each => each is not null) ?? BrokenRelation(citation, label.Placement);
            tally.AddLabel(citation.Sentence, label.Feature, fault);
        }
    }

    private static string? FaultOf(string key, Slot slot, Placement label)
    {
        bool Took(Fitting steps) => (label.Fitting & steps) != 0;

        var style = slot.Style;
        var isArea = slot.Kind == FeatureKind.Area;
        return key switch
        {
            "fontSize" when Took(Fitting.Shrink) => "is set smaller, for want of room",
            "text" or "replace" or "uppercase" when Took(Fitting.Key) => "is a key number, for want of room",
            "text" when Took(Fitting.Abbreviate) => "is shortened, for want of room",
            "positions" or "distance" or "lineSides" or "areaPlacement" or "along"
                when label.Influence == Influence.Pin => "is pinned",
            "positions" or "distance" when Took(Fitting.Callout) => "stands at a leader, for want of room",
            "orderWeight" when style.OrderWeight > 0 && style.Positions is [var first, _, ..]
                && label.Position is { } side && side != first
                && (first != Position.C || !isArea) => $"stands at {side}, a later choice than {first}",
            "areaPlacement" when isArea && Took(Fitting.Outside | Fitting.Callout) => "does not fit inside its area",
            "angle" or "alongParallels" when isArea && Took(Fitting.Rotate) => "is turned to fit its area",
            "span" when !SpansEnough(slot, label) => "spans less of its area, for want of room",
            "spread" when isArea && style is { Spread: true, Span: null }
                && label.LetterSpacing <= style.LetterSpacing =>
                "is not spread, for want of room",
            "along" when !IsAtItsStation(slot, label) => $"found no room near the {Word(style.Along)} of its line",
            _ => null,
        };
    }

    private static string Word(Station station) => station == Station.Start ? "start" : "end";

    private static bool SpansEnough(Slot slot, Placement label)
    {
        if (slot is not { Style.Span: { } span, Geometry: NetTopologySuite.Geometries.Polygon area })
            return true;
        var text = Footprint.Of(label.Boxes).Hull;
        return text.Width >= NearlyAll * span * Outline.Of(area).Along(text.Cos, text.Sin).Bounds.Width();
    }

    private static bool IsAtItsStation(Slot slot, Placement label)
    {
        if (slot.Style.Along == Station.Middle
            || slot.Geometry.Dimension != NetTopologySuite.Geometries.Dimension.Curve)
            return true;

        var line = Polyline.PartsOf(slot.Geometry).MinBy(part => part.Locate(label.X, label.Y).Off)!;
        var along = line.Locate(label.X, label.Y).Along;
        var fromEnd = slot.Style.Along == Station.Start ? along : line.Length - along;
        return fromEnd <= Math.Max(slot.Width, slot.Width / 2 + EndShare * (line.Length - slot.Width));
    }

    private static string Words(Relation relation) => relation.Kind switch
    {
        RelationKind.Over => $"does not lie wholly on {relation.Others}",
        RelationKind.Off => $"touches {relation.Others}",
        RelationKind.AwayFrom => $"is not on the far side from {relation.Others}",
        RelationKind.Towards => $"is not on the side towards {relation.Others}",
        RelationKind.SameSide => $"is not wholly on its feature's own side of {relation.Others}",
        RelationKind.ParallelTo => $"does not run along {relation.Others}",
        _ => $"lies at a junction of {relation.Others}",
    };

    /// <summary>A sentence about the towns on the coast says nothing of those inland.</summary>
    private bool Concerns(Citation citation) =>
        citation.Keys.Any(key => key is not ("prefer" or "require")) || StandsOf(citation).Any();

    private IEnumerable<Stand> StandsOf(Citation citation) =>
        relations.Stands.Where(stand => stand.Relation.Sentences.Contains(citation.Sentence));

    private string? BrokenRelation(Citation citation, Placement label)
    {
        var text = Footprint.Of(label.Boxes);
        var broken = StandsOf(citation).FirstOrDefault(stand => stand.Breach(text) >= Stand.LeastBroken);
        return broken is null ? null : Words(broken.Relation);
    }
}
