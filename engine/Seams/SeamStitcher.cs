using System.Collections.Concurrent;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Seams;

/// <summary>Solves bands again, from the answers so far, while the labels round each stand still.</summary>
/// <param name="slots">Their answers are replaced in place.</param>
/// <param name="areaOf">Makes the work area of a band's name and slots. It may narrow the slots' reach.</param>
internal sealed class SeamStitcher(SolvedSlot[] slots, Func<string, IEnumerable<Slot>, WorkArea> areaOf, FontLibrary fonts)
{
    private readonly ConcurrentQueue<SeamConflict> evictions = new();

    /// <summary>
    /// Returns where a label that stood still gave way to a higher rank or took a better form, each as a conflict of
    /// that slot with itself. Slots beyond the band may have been waiting for that room.
    /// </summary>
    public List<SeamConflict> Stitch(List<Band> bands, CancellationToken cancellation)
    {
        Cores.Share(bands.Count, band => Stitch(bands[band], cancellation));
        return [.. evictions.OrderBy(eviction => eviction.First)];
    }

    private void Stitch(Band band, CancellationToken cancellation)
    {
        var area = areaOf(band.Name, band.Solvable.Select(index => slots[index].Slot));
        var asSolved = area.Slots.ToDictionary(slot => slot.Key);
        var indexOf = band.Everyone.ToDictionary(index => slots[index].Slot.Key);

        var improvers = band.Adjoining.Where(index => slots[index].HasConceded).ToHashSet();
        SlotState StateOf(int index)
        {
            var (slot, _, answer) = slots[index];
            var solved = asSolved.GetValueOrDefault(slot.Key, slot);
            return new SlotState(solved, answer.Placement, answer.Hints) { MayOnlyImprove = improvers.Contains(index) };
        }

        // A neighbour that lost to a label of the band gets its chance again, since that label may now move.
        List<int> states =
            [.. band.Members, .. band.Adjoining.Where(index => slots[index].WantsRoom || improvers.Contains(index))];
        var held = band.Everyone.Except(states).Where(index => slots[index].Answer.Placement is not null).ToHashSet();
        var answers = new ConflictResolver(area, fonts)
            .Resolve(states.ConvertAll(StateOf), [.. held.Select(StateOf)], cancellation);
        foreach (var answer in answers)
        {
            var index = indexOf[answer.Slot];
            var before = slots[index].Answer.Placement;
            if (held.Contains(index) || (improvers.Contains(index) && answer.Placement?.Boxes[0] != before!.Boxes[0]))
                evictions.Enqueue(new SeamConflict(index, index, Footprint.Of(before!).Bounds()));
            slots[index] = slots[index] with { Answer = answer };
        }
    }
}
