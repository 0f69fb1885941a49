using System.Runtime.CompilerServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The field of a map. A point's label lies anywhere in its orbit, or on one of its candidates, which bring the fitted forms.
/// Lines and areas have their candidates alone. A position that the engine would refuse as a candidate has infinite energy.
/// </summary>
internal sealed class MapField : LabelField
{
    /// <summary>The mass of the orbit in a slot's reference distribution. The candidates share the rest equally.</summary>
    public const double OrbitShare = 0.7;

    /// <summary>Of two labels closer than this, beyond their padding, a reader may take one for the other.</summary>
    public const double AmbiguousGap = 5;

    /// <summary>What that costs, as a share of the lesser weight.</summary>
    public const double AmbiguityEnergy = 0.025;

    private const double WidestTurn = 0.4;
    private const double WidestPull = 0.3;

    private readonly Contest contest;
    private readonly Site site;
    private readonly Orbit?[] orbits;
    private readonly (int Slot, double Gap)[][] neighbours;
    private readonly Mark[] marks;
    private readonly Rect[] bounds;
    private readonly double air;
    private Mark proposed;
    private bool isOutOfRange;

    public MapField(Contest contest, LabelProblem problem, Site site)
        : base(problem)
    {
        var (slots, profiles) = (contest.Slots, new Dictionary<LabelStyle, PreferredPosition[][]?>(ReferenceEqualityComparer.Instance));
        (this.contest, this.site, air) = (contest, site, contest.Options.Objective == Objective.Readable ? AmbiguousGap : 0);
        orbits = [.. slots.Select((slot, i) => i < slots.Count - contest.Held ? Orbit.Of(slot, contest.Candidates[i], profiles) : null)];
        (marks, bounds) = (new Mark[slots.Count], [.. slots.Select(_ => Rect.Empty)]);
        neighbours = NeighboursOf(slots, [.. slots.Select((_, i) => ExtentOf(i))], air);
    }

    /// <summary>The slot's label, and its place among the slot's candidates or, if it is in its orbit, <see cref="Layout.None"/>.</summary>
    public (Candidate Label, int Index) this[int slot] => (marks[slot].Label, marks[slot].Index);

    public override bool Has(int slot) => bounds[slot].MinX <= bounds[slot].MaxX;

    public override double Energy(int slot) => EnergyOf(slot, marks[slot].Label, double.MaxValue);

    public override void Draw(int slot, ref SplitMix random)
    {
        if (orbits[slot] is { } orbit && random.Fraction() < OrbitShare)
            Propose(orbit, 8 * random.Fraction(), random.Fraction());
        else
            ProposeCandidate(slot, ref random);
    }

    /// <summary>Within the orbit, a small step. Among candidates, a step to another, so that the way back is always as likely.</summary>
    public override void Nudge(int slot, ref SplitMix random)
    {
        ref readonly var now = ref marks[slot];
        if (now.Index == Layout.None)
            Propose(orbits[slot]!, (now.Bearing + 8 + WidestTurn * random.Signed()) % 8, now.Depth + WidestPull * random.Signed());
        else
            ProposeCandidate(slot, ref random);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double ProposedEnergy(int slot, double limit)
    {
        if (isOutOfRange)
            return double.PositiveInfinity;
        if (proposed.Index != Layout.None)
            return EnergyOf(slot, proposed.Label, limit);

        // Neighbours refuse most proposals, and more cheaply than the site can. Until it has a price, each term is taken at its least.
        var most = Worth(slot, 0);
        var binary = Binary(slot, proposed.Label.Footprint, Worth(slot, Candidate.WorstFirstFormCost), limit + most, air);
        if (binary - most > limit
            || !site.TryPrice(contest.Slots[slot], ref proposed.Label, orbits[slot]!.FlawAt(proposed.Bearing, proposed.Depth)))
            return double.PositiveInfinity;
        return binary == 0 ? -Worth(slot, proposed.Label.Cost) : EnergyOf(slot, proposed.Label, limit);
    }

    public override void Accept(int slot) => (marks[slot], bounds[slot]) = (proposed, proposed.Label.Footprint.Bounds());

    public override void Remove(int slot) => bounds[slot] = Rect.Empty;

    public override bool IsOverlapped(int slot) => Overlaps(slot, marks[slot].Label.Footprint);

    /// <summary>Moves each label out to the style's distance, unless it needs to be nearer.</summary>
    public void Relax()
    {
        foreach (var slot in Problem.ByRank.Where(slot => Has(slot) && marks[slot].Index == Layout.None && orbits[slot]!.PrefersGreatest))
        {
            Propose(orbits[slot]!, marks[slot].Bearing, 1);
            if (!Overlaps(slot, proposed.Label.Footprint) && ProposedEnergy(slot, double.MaxValue) < double.MaxValue)
                Accept(slot);
        }
    }

    private static (int, double)[][] NeighboursOf(IReadOnlyList<Slot> slots, Rect[] extents, double air)
    {
        var asked = Spacing.MostAskedBy(slots);
        int[] present = [.. Enumerable.Range(0, slots.Count).Where(slot => extents[slot].Width() >= 0)];
        var index = new RectIndex(Array.ConvertAll(present, slot => extents[slot].Grow(asked[slot])));
        var neighbours = new (int, double)[slots.Count][];
        List<int> found = [];
        foreach (var slot in present)
        {
            index.Find(extents[slot].Grow(asked[slot] + air), found);
            neighbours[slot] =
            [
                .. found.Select(entry => (Slot: present[entry], Gap: Spacing.Between(slots[slot], slots[present[entry]])))
                    .Where(other => other.Slot != slot && extents[slot].Grow(other.Gap + air).Meets(extents[other.Slot])),
            ];
        }

        return neighbours;
    }

    private Rect ExtentOf(int slot) => contest.Candidates[slot]
        .Aggregate(orbits[slot]?.Extent ?? Rect.Empty, (extent, candidate) => extent.Union(candidate.Footprint.Bounds()));

    private void Propose(Orbit orbit, double bearing, double depth)
    {
        isOutOfRange = depth is < 0 or > 1;
        if (!isOutOfRange)
            proposed = new() { Label = orbit.At(bearing, depth), Index = Layout.None, Bearing = bearing, Depth = depth };
    }

    private void ProposeCandidate(int slot, ref SplitMix random)
    {
        proposed.Index = random.Below(contest.Candidates[slot].Length);
        (proposed.Label, isOutOfRange) = (contest.Candidates[slot][proposed.Index], false);
    }

    private bool Overlaps(int slot, in Footprint footprint) => Binary(slot, footprint, 1, 0, 0) > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EnergyOf(int slot, in Candidate label, double limit)
    {
        var worth = Worth(slot, label.Cost);
        return Binary(slot, label.Footprint, worth, limit + worth, air) - worth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Binary(int slot, in Footprint footprint, double worth, double limit, double ambiguousGap)
    {
        var (own, energy) = (footprint.Bounds().Grow(ambiguousGap), 0.0);
        foreach (var (other, gap) in neighbours[slot])
        {
            ref readonly var theirs = ref bounds[other];
            if ((own.MinX - gap > theirs.MaxX) | (own.MaxX + gap < theirs.MinX)
                | (own.MinY - gap > theirs.MaxY) | (own.MaxY + gap < theirs.MinY))
                continue;
            if (footprint.IsWithin(gap, marks[other].Label.Footprint))
                energy += Overlap(slot, worth, other, marks[other].Label.Cost);
            else if (ambiguousGap > 0 && footprint.IsWithin(gap + ambiguousGap, marks[other].Label.Footprint))
                energy += AmbiguityEnergy * float.MinNative(Problem.Weights[slot], Problem.Weights[other]);
            if (energy > limit)
                break;
        }

        return energy;
    }

    private struct Mark
    {
        public Candidate Label;
        public int Index;
        public double Bearing;
        public double Depth;
    }
}
