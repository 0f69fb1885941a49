using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>A label's poses, cheapest first. Most labels take their first, so each is made when it is asked for.</summary>
/// <param name="step">They hold from this step on.</param>
/// <param name="make">Gives null for a candidate that a web map cannot show.</param>
internal sealed class PoseList(int step, int look, Price[] prices, Func<int, Pose?> make)
{
    private readonly Pose?[] poses = new Pose[prices.Length];
    private ulong made;

    public int Step => step;

    public int Look => look;

    public int Count => prices.Length;

    /// <summary>
    /// Before this step, names of higher rank leave room for none of them. Null until it is worked out.
    /// </summary>
    public int? EarliestStep { get; set; }

    /// <summary>What <see cref="LabelField"/> last found all its poses to cover, and from which step.</summary>
    public (int From, Rect Ground)? Covered { get; set; }

    public Pose? this[int index]
    {
        get
        {
            if ((made >> index & 1) == 0)
                poses[index] = make(index);
            made |= 1UL << index;
            return poses[index];
        }
    }

    public Price PriceOf(int index) => prices[index];

    public IEnumerable<Pose> All() => Enumerable.Range(0, Count).Select(index => this[index]).OfType<Pose>();
}
