using MapLabel.Engine.Labels;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Seams;

internal static class SeamStitcher
{
    /// <summary>Solves a band again, from the answers so far, while the labels round it stand still.</summary>
    /// <param name="earlier">The answers of <see cref="WorkArea.After"/>, in that order.</param>
    public static Answer[] Stitch(
        WorkArea band, IEnumerable<IReadOnlyList<Answer>> earlier, FontLibrary fonts, CancellationToken cancellation)
    {
        Dictionary<ulong, Answer?> latest = new(band.Slots.Count + band.Neighbours.Count);
        foreach (var slot in band.Slots.Concat(band.Neighbours))
            latest[slot.Key] = null;
        foreach (var answers in earlier)
        {
            foreach (var answer in answers)
            {
                if (latest.ContainsKey(answer.Slot))
                    latest[answer.Slot] = answer;
            }
        }

        Answer AnswerOf(Slot slot) =>
            latest[slot.Key] ?? throw new InvalidOperationException($"Band {band.Name} has no answer for '{slot.Text}'.");
        Entrant EntrantOf(Slot slot) => new(slot, AnswerOf(slot).Placement, AnswerOf(slot).Hints);

        // A neighbour that lost to a label of the band gets its chance again, since that label may now move.
        // So does one that a higher priority evicts, in a further pass in which all other labels stand still.
        Slot[] solvable = [.. band.Slots, .. band.Neighbours.Take(band.Adjoining)];
        bool IsWaiting(Slot slot) => AnswerOf(slot) is { Placement: null, Reason: OmissionReason.Conflict or OmissionReason.Duplicate };
        List<Slot> entrants = [.. band.Slots, .. solvable.Skip(band.Slots.Count).Where(IsWaiting)];
        IEnumerable<Slot> others = band.Neighbours;
        Dictionary<ulong, Answer> changed = [];
        while (entrants.Count > 0)
        {
            var held = others.Select(EntrantOf).Where(neighbour => neighbour.Label is not null);
            var answers = new ConflictResolver(band, fonts).Resolve([.. entrants.Select(EntrantOf)], [.. held], cancellation);
            foreach (var answer in answers)
                latest[answer.Slot] = changed[answer.Slot] = answer;
            entrants = answers.Length > entrants.Count ? [.. solvable.Where(IsWaiting)] : [];
            others = band.Slots.Concat(band.Neighbours);
        }

        return [.. changed.Values];
    }
}
