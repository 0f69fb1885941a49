using System.Runtime.InteropServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Results;

/// <summary>One block's share of the result, but for the labels that are key numbers.</summary>
internal sealed record MapPart(IReadOnlyList<Label> Labels, PartAccount Account);

/// <summary>What the report needs of one block.</summary>
internal sealed record PartAccount(int Labels, IReadOnlyList<Verdict> Verdicts, IReadOnlyList<Overlap> Overlaps)
{
    /// <summary>The labels that wait for their key numbers.</summary>
    public IReadOnlyList<Label> Keyed { get; init; } = [];

    public IReadOnlyList<CoveredSymbol> Covered { get; init; } = [];
}

/// <summary>Turns a block's answers back into labels of features, and explains each feature that has none.</summary>
internal sealed class PartAssembler
{
    /// <summary>Labels that only touch, as far as rounding can tell, do not overlap.</summary>
    private const double LeastOverlap = 1e-4;

    private readonly List<Label> labels;
    private readonly List<Slot> slotOfLabel;
    private readonly List<Footprint> footprints;
    private readonly List<int> found = [];
    private readonly RectIndex index;
    private readonly int ownLabels;

    private PartAssembler(IReadOnlyList<SolvedSlot> own, IEnumerable<SolvedSlot> around)
    {
        var count = own.Concat(around).Count(solved => solved.Answer.Placement is not null);
        labels = new(count);
        slotOfLabel = new(count);
        footprints = new(count);
        AddLabels(own);
        ownLabels = labels.Count;
        AddLabels(around);
        index = RectIndex.Of<Footprint>(CollectionsMarshal.AsSpan(footprints), footprint => footprint.Bounds());
    }

    /// <param name="around">The other blocks' slots that these can meet.</param>
    public static MapPart Assemble(IReadOnlyList<SolvedSlot> own, IEnumerable<SolvedSlot> around)
    {
        var assembler = new PartAssembler(own, around);
        var labels = assembler.labels[..assembler.ownLabels];
        var keyed = labels.FindAll(KeyNumbers.IsKeyed);
        var account = new PartAccount(labels.Count, assembler.Verdicts(own), assembler.Overlaps()) { Keyed = keyed };
        labels.RemoveAll(KeyNumbers.IsKeyed);
        return new MapPart(labels, account);
    }

    private void AddLabels(IEnumerable<SolvedSlot> slots)
    {
        foreach (var solved in slots)
        {
            if (solved.Answer.Placement is not { } placement)
                continue;

            labels.Add(new Label(solved.BearerOf(placement), placement, solved.Answer.Hints));
            slotOfLabel.Add(solved.Slot);
            footprints.Add(Footprint.Of(placement));
        }
    }

    private List<Verdict> Verdicts(IReadOnlyList<SolvedSlot> own)
    {
        var jury = new VerdictJoiner();
        List<Verdict> verdicts = new(own.Count);
        var nextLabel = 0;
        foreach (var (slot, owners, answer) in own)
        {
            var bearer = answer.Placement is null ? null : labels[nextLabel++].Feature;
            var (reason, blockers) = bearer is null ? Explain(slot, owners[0].Feature, answer) : (OmissionReason.Merged, [bearer]);
            if (bearer is null && slot.Kind == FeatureKind.Area && LineNamedAs(owners[0].Feature, slot) is { } line)
                blockers = [.. blockers.Union([line])];
            foreach (var (feature, slots, _) in owners)
            {
                var omission = ReferenceEquals(feature, bearer) ? null : slot.Omit(feature, reason, blockers);
                if (!feature.Style.IsExtra && jury.Add(new Verdict(feature.Key, omission, slot.Key, SlotsSeen: 1, slots)) is { } whole)
                    verdicts.Add(whole);
            }
        }

        verdicts.AddRange(jury.Unfinished);
        return verdicts;
    }

    /// <summary>
    /// A river's name on its course stands for the area between its banks too. Only labels within the slot's reach
    /// count, since a block knows those however the map is cut.
    /// </summary>
    private FeatureCard? LineNamedAs(FeatureCard area, Slot slot)
    {
        index.Find(slot.Reach, found);
        var near = found.Select(i => labels[i].Feature);
        return near.Where(label => label.Kind == FeatureKind.Line && label.Text == area.Text).MinBy(line => line.Key);
    }

    private (OmissionReason, IReadOnlyList<FeatureCard>) Explain(Slot slot, FeatureCard feature, Answer answer)
    {
        if (slot.SymbolYields)
        {
            index.Find(Symbol.Of(slot).Claim(), found);
            found.Sort();
            if (found.FindAll(i => Symbol.IsBuried(slot, slotOfLabel[i], footprints[i])) is { Count: > 0 } buriers)
                return (OmissionReason.SymbolYields, buriers.ConvertAll(i => labels[i].Feature));
        }
        if (answer.Wanted.Count == 0)
            return (answer.Reason, []);

        var style = slot.Style;
        var wanted = Footprint.Of(answer.Wanted);
        index.Find(wanted.Bounds().Grow(Math.Max(style.DuplicateDistance, style.Padding + style.FontSize)), found);
        found.Sort();

        List<FeatureCard> blockers = [];
        foreach (var i in found)
        {
            var other = labels[i].Feature;
            var isNamesake = other.Text == feature.Text && style.DuplicateDistance > 0;
            if (isNamesake && wanted.IsWithin(style.DuplicateDistance, footprints[i]))
                return (OmissionReason.Duplicate, [other]);
            if (wanted.IsWithin(Math.Max(style.Padding, other.Style.Padding), footprints[i]))
                blockers.Add(other);
        }

        return (answer.Reason, blockers);
    }

    /// <summary>Measured on the finished labels, so that the report lists an overlap whatever caused it.</summary>
    private List<Overlap> Overlaps()
    {
        List<Overlap> overlaps = [];
        for (var i = 0; i < ownLabels; i++)
        {
            index.Find(footprints[i].Bounds(), found);
            found.Sort();
            foreach (var other in found)
            {
                // Of two blocks, the one with the lower key reports the pair.
                if (slotOfLabel[other].Key > slotOfLabel[i].Key && footprints[i].IsWithin(-LeastOverlap, footprints[other]))
                    overlaps.Add(new(labels[i], labels[other]));
            }
        }

        return overlaps;
    }
}
