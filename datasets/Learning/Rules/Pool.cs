using System.Runtime.InteropServices;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>The conditions that a list of rules may take, in their order, and those that each sample meets.</summary>
internal sealed class Pool
{
    private readonly Dictionary<Condition, int> places;
    private readonly List<int>[] bySample;

    public Pool(List<Candidate> candidates, int samples)
    {
        Candidates = candidates;
        places = candidates.Index().ToDictionary(each => each.Item.Condition, each => each.Index);
        bySample = [.. Enumerable.Range(0, samples).Select(_ => new List<int>())];
        foreach (var (place, candidate) in candidates.Index())
        {
            foreach (var sample in candidate.Members.AsSpan())
                bySample[sample].Add(place);
        }
    }

    public List<Candidate> Candidates { get; }

    public int PlaceOf(Condition condition) => places[condition];

    /// <summary>The places of the conditions that a sample meets, from one place on.</summary>
    public ReadOnlySpan<int> MetBy(int sample, int from)
    {
        var met = CollectionsMarshal.AsSpan(bySample[sample]);
        var first = met.BinarySearch(from);
        return met[(first < 0 ? ~first : first)..];
    }
}
