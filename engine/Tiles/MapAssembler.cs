using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>Turns the answers back into labels of features, and explains each feature that has none.</summary>
internal sealed class MapAssembler
{
    private readonly Scene scene;
    private readonly List<Label> labels = [];
    private readonly List<Footprint> footprints = [];
    private readonly List<int> found = [];
    private readonly bool[] accountedFor;
    private readonly RectIndex index;
    private readonly int placed;

    private MapAssembler(Scene scene, IReadOnlyList<SlotOwner> owners, Answer[] answers)
    {
        (this.scene, accountedFor) = (scene, new bool[scene.Features.Count]);
        for (var i = 0; i < answers.Length; i++)
        {
            if (answers[i].Placement is not { } placement)
                continue;
            var feature = owners[i].Features is [var only] ? only : owners[i].Features.MinBy(piece => DistanceTo(piece, placement));
            placed += accountedFor[feature] ? 0 : 1;
            accountedFor[feature] = true;
            labels.Add(new(scene.Features[feature], placement, answers[i].Hints));
            footprints.Add(Footprint.Of(placement));
        }

        index = new([.. footprints.Select(footprint => footprint.Bounds())]);
    }

    /// <param name="answers">The tiles' answers and then the bands', in the plan's order.</param>
    public static LabeledMap Assemble(Scene scene, SlotIndex slots, IEnumerable<IReadOnlyList<Answer>> answers)
    {
        Dictionary<ulong, Answer> bySlot = new(slots.Owners.Count);
        foreach (var some in answers)
        {
            foreach (var answer in some)
                bySlot[answer.Slot] = answer;
        }

        Answer[] latest = [.. slots.Owners.Select(owner => bySlot[owner.Slot])];
        var assembler = new MapAssembler(scene, slots.Owners, latest);
        return new(scene, assembler.labels, assembler.placed, assembler.Omissions(slots, latest), assembler.Overlaps());
    }

    private double DistanceTo(int line, Placement placement) =>
        Polyline.PartsOf(scene.Features[line].Geometry).Min(part => part.Locate(placement.X, placement.Y).Off);

    private List<Omission> Omissions(SlotIndex slots, Answer[] answers)
    {
        List<Omission> omissions = [];
        void Omit(int feature, OmissionReason reason, double x, double y, IReadOnlyList<MapFeature> blockers)
        {
            if (!accountedFor[feature])
                omissions.Add(new(scene.Features[feature], reason, x, y, blockers));
            accountedFor[feature] = true;
        }

        // Merged pieces come first: one that has its name nearby is not reported as left out by another interval.
        for (int i = 0, label = 0; i < answers.Length; i++)
        {
            if (answers[i].Placement is null)
                continue;
            foreach (var piece in slots.Owners[i].Features)
            {
                if (!accountedFor[piece])
                    Omit(piece, OmissionReason.Merged, slots.Owners[i].X, slots.Owners[i].Y, [labels[label].Feature]);
            }

            label++;
        }

        for (var i = 0; i < answers.Length; i++)
        {
            if (answers[i].Placement is not null)
                continue;
            var owner = slots.Owners[i];
            var (reason, blockers) = Explain(scene.Features[owner.Features[0]], answers[i]);
            foreach (var feature in owner.Features)
                Omit(feature, reason, owner.X, owner.Y, blockers);
        }

        string LayerAndId(int feature) => scene.Features[feature].Layer + '\n' + scene.Features[feature].Id;
        foreach (var (feature, reason) in slots.Refused.OrderBy(refusal => LayerAndId(refusal.Feature), StringComparer.Ordinal))
            Omit(feature, reason, scene.Features[feature].Geometry.Coordinate.X, scene.Features[feature].Geometry.Coordinate.Y, []);
        return omissions;
    }

    private (OmissionReason, IReadOnlyList<MapFeature>) Explain(MapFeature feature, Answer answer)
    {
        if (answer.Wanted.Count == 0)
            return (answer.Reason, []);
        var wanted = Footprint.Of(answer.Wanted);
        var bounds = wanted.Bounds();
        List<MapFeature> blockers = [];
        index.Find(bounds.Grow(Math.Max(feature.Style.DuplicateDistance, feature.Style.Padding + feature.Style.FontSize)), found);
        found.Sort();
        foreach (var i in found)
        {
            var other = labels[i].Feature;
            var isNamesake = other.Text == feature.Text && feature.Style.DuplicateDistance > 0;
            if (isNamesake && wanted.IsWithin(feature.Style.DuplicateDistance, footprints[i]))
                return (OmissionReason.Duplicate, [other]);
            if (wanted.IsWithin(Math.Max(feature.Style.Padding, other.Style.Padding), footprints[i]))
                blockers.Add(other);
        }

        return (answer.Reason, blockers);
    }

    /// <summary>Measured on the finished labels, so that the report lists an overlap whatever caused it.</summary>
    private List<Overlap> Overlaps()
    {
        List<Overlap> overlaps = [];
        for (var i = 0; i < labels.Count; i++)
        {
            index.Find(footprints[i].Bounds(), found);
            found.Sort();
            foreach (var other in found)
            {
                if (other > i && footprints[i].IsWithin(-1e-4, footprints[other]))
                    overlaps.Add(new(labels[i], labels[other]));
            }
        }

        return overlaps;
    }
}
