using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// Candidates are the most memory that a sheet takes, and are dead once their tile is solved. So their arrays are kept
/// for the next tile. For one thread at a time.
/// </summary>
internal sealed class CandidateArrays
{
    /// <summary>About 6 MB.</summary>
    private const int MostKept = 1 << 16;

    private readonly Stack<Candidate[]>?[] freeByLength = new Stack<Candidate[]>?[Candidate.MostPerSlot + 1];
    private readonly List<Candidate[]> lent = [];
    private int free;

    public Candidate[] CopyOf(List<Candidate> candidates)
    {
        if (candidates.Count == 0)
            return [];
        if (freeByLength[candidates.Count] is { } some && some.TryPop(out var array))
            free -= array.Length;
        else
            array = new Candidate[candidates.Count];
        candidates.CopyTo(array);
        lent.Add(array);
        return array;
    }

    /// <summary>Takes back all that it has lent, and goes back to the <see cref="Spares{T}"/>.</summary>
    public void Retire()
    {
        foreach (var array in lent.TakeWhile(array => free + array.Length <= MostKept))
        {
            free += array.Length;
            (freeByLength[array.Length] ??= new()).Push(array);
        }
        lent.Clear();
        Spares<CandidateArrays>.Return(this, (long)free * Unsafe.SizeOf<Candidate>());
    }
}
