using System.Runtime.CompilerServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The field of a map. A point's label lies anywhere in its orbit, or on one of its candidates,
/// which bring the fitted forms. Lines and areas have their candidates alone. A position that the
/// engine would refuse as a candidate has infinite energy.
/// </summary>
internal sealed class MapField : LabelField
{
    /// <summary>
    /// The mass of the orbit in a slot's reference distribution. The candidates share the rest
    /// equally.
    /// </summary>
    public const double OrbitShare = 0.7;

    /// <summary>
    /// Of two labels closer than this, beyond their padding, a reader may take one for the other.
    /// </summary>
    public const double AmbiguousGap = 5;

    /// <summary>What that costs, as a share of the lesser weight.</summary>
    public const double AmbiguityEnergy = 0.025;

    // The longest steps of a nudge, in bearing and in depth. Short ones are accepted more often.
    private const double WidestTurn = 0.4;
    private const double WidestPull = 0.3;

    private readonly SheetSearch search;
    private readonly PositionPricer pricer;
    private readonly Orbit?[] orbits;
    private readonly (int Slot, double Gap)[][] neighbours;
    private readonly Mark[] marks;
    private readonly Rect[] bounds;
    private readonly double air;
    private Mark proposed;
    private bool isOutOfRange;

    public MapField(SheetSearch search, LabelProblem problem, PositionPricer pricer)
        : base(problem)
    {
        this.search = search;
        this.pricer = pricer;
        air = search.Options.Objective == Objective.Readable ? AmbiguousGap : 0;

        var slots = search.Slots;
        var profiles = Orbit.NewProfiles();
        orbits = new Orbit?[slots.Count];
        for (var slot = 0; slot < slots.Count - search.Held; slot++)
            orbits[slot] = Orbit.Of(slots[slot], search.Candidates[slot], profiles);

        marks = new Mark[slots.Count];
        bounds = new Rect[slots.Count];
        Array.Fill(bounds, Rect.Empty);
        Rect[] extents = [.. Enumerable.Range(0, slots.Count).Select(ExtentOf)];
        neighbours = NeighboursOf(slots, extents, air);
    }

    /// <summary>
    /// The slot's label, and its place among the slot's candidates or, if it is in its orbit,
    /// <see cref="Layout.None"/>.
    /// </summary>
    public (Candidate Label, int Index) this[int slot] => (marks[slot].Label, marks[slot].Index);

    public override bool Has(int slot) => bounds[slot].MinX <= bounds[slot].MaxX;

    public override double Energy(int slot) => EnergyOf(slot, marks[slot].Label, double.MaxValue);

    public override void Draw(int slot, ref SplitMix random)
    {
        if (orbits[slot] is { } orbit && random.Fraction() < OrbitShare)
            Propose(orbit, Orbit.Bearings * random.Fraction(), random.Fraction());
        else
            ProposeCandidate(slot, ref random);
    }

    /// <summary>
    /// Within the orbit, a small step. Among candidates, a step to another, so that the way back is
    /// always as likely.
    /// </summary>
    public override void Nudge(int slot, ref SplitMix random)
    {
        ref readonly var now = ref marks[slot];
        if (now.Index != Layout.None)
        {
            ProposeCandidate(slot, ref random);
            return;
        }

        var bearing = now.Bearing + Orbit.Bearings + WidestTurn * random.Signed();
        var depth = now.Depth + WidestPull * random.Signed();
        Propose(orbits[slot]!, bearing % Orbit.Bearings, depth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double ProposedEnergy(int slot, double limit)
    {
        if (isOutOfRange)
            return double.PositiveInfinity;
        if (proposed.Index != Layout.None)
            return EnergyOf(slot, proposed.Label, limit);

        // Neighbours refuse most proposals, and more cheaply than the pricer can. Until it has a
        // price, each term is taken at its least.
        var mostWorth = Worth(slot, 0);
        var leastWorth = Worth(slot, Candidate.WorstFirstFormCost);
        var binary = Binary(slot, proposed.Label.Footprint, leastWorth, limit + mostWorth, air);
        if (binary - mostWorth > limit)
            return double.PositiveInfinity;

        var penalty = orbits[slot]!.PenaltyAt(proposed.Bearing, proposed.Depth);
        if (!pricer.TryPrice(search.Slots[slot], ref proposed.Label, penalty))
            return double.PositiveInfinity;
        if (binary == 0)
            return -Worth(slot, proposed.Label.Cost);
        return EnergyOf(slot, proposed.Label, limit);
    }

    public override void Accept(int slot)
    {
        marks[slot] = proposed;
        bounds[slot] = proposed.Label.Footprint.Bounds();
    }

    public override void Remove(int slot) => bounds[slot] = Rect.Empty;

    public override bool IsOverlapped(int slot) => Overlaps(slot, marks[slot].Label.Footprint);

    /// <summary>
    /// Moves each label out to the style's distance, unless it needs to be nearer.
    /// </summary>
    public void Relax()
    {
        foreach (var slot in Problem.ByRank)
        {
            var isInOrbit = Has(slot) && marks[slot].Index == Layout.None;
            if (!isInOrbit || !orbits[slot]!.PrefersGreatest)
                continue;
            Propose(orbits[slot]!, marks[slot].Bearing, depth: 1);
            if (Overlaps(slot, proposed.Label.Footprint))
                continue;
            if (ProposedEnergy(slot, double.MaxValue) < double.MaxValue)
                Accept(slot);
        }
    }

    /// <summary>
    /// By slot, the others whose labels can come near its own, and the gap they need.
    /// </summary>
    private static (int, double)[][] NeighboursOf(
        IReadOnlyList<Slot> slots, Rect[] extents, double air)
    {
        var asked = Spacing.MostAskedBy(slots);
        int[] present = [.. Enumerable.Range(0, slots.Count).Where(i => extents[i].Width() >= 0)];
        var index = new RectIndex(Array.ConvertAll(present, i => extents[i].Grow(asked[i])));
        var neighbours = new (int, double)[slots.Count][];
        List<int> found = [];
        List<(int, double)> near = [];
        foreach (var slot in present)
        {
            index.Find(extents[slot].Grow(asked[slot] + air), found);
            near.Clear();
            foreach (var entry in found)
            {
                var other = present[entry];
                var gap = Spacing.Between(slots[slot], slots[other]);
                if (other != slot && extents[slot].Grow(gap + air).Meets(extents[other]))
                    near.Add((other, gap));
            }
            neighbours[slot] = [.. near];
        }

        return neighbours;
    }

    private Rect ExtentOf(int slot)
    {
        var extent = orbits[slot]?.Extent ?? Rect.Empty;
        foreach (var candidate in search.Candidates[slot])
            extent = extent.Union(candidate.Footprint.Bounds());
        return extent;
    }

    private void Propose(Orbit orbit, double bearing, double depth)
    {
        isOutOfRange = depth is < 0 or > 1;
        if (isOutOfRange)
            return;
        proposed.Label = orbit.At(bearing, depth);
        proposed.Index = Layout.None;
        proposed.Bearing = bearing;
        proposed.Depth = depth;
    }

    private void ProposeCandidate(int slot, ref SplitMix random)
    {
        proposed.Index = random.Below(search.Candidates[slot].Length);
        proposed.Label = search.Candidates[slot][proposed.Index];
        isOutOfRange = false;
    }

    private bool Overlaps(int slot, in Footprint footprint) =>
        Binary(slot, footprint, worth: 1, limit: 0, ambiguousGap: 0) > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EnergyOf(int slot, in Candidate label, double limit)
    {
        var worth = Worth(slot, label.Cost);
        return Binary(slot, label.Footprint, worth, limit + worth, air) - worth;
    }

    /// <summary>
    /// The energy between this footprint and the neighbours' labels. No term is negative, so the
    /// sum may stop at the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Binary(
        int slot, in Footprint footprint, double worth, double limit, double ambiguousGap)
    {
        var own = footprint.Bounds().Grow(ambiguousGap);
        var energy = 0.0;
        foreach (var (other, gap) in neighbours[slot])
        {
            // One branch for four tests. A slot without a label has empty bounds, far from all.
            ref readonly var theirs = ref bounds[other];
            if ((own.MinX - gap > theirs.MaxX) | (own.MaxX + gap < theirs.MinX)
                | (own.MinY - gap > theirs.MaxY) | (own.MaxY + gap < theirs.MinY))
                continue;

            ref var label = ref marks[other].Label;
            if (footprint.IsWithin(gap, label.Footprint))
            {
                energy += Overlap(slot, worth, other, label.Cost);
            }
            else if (ambiguousGap > 0 && footprint.IsWithin(gap + ambiguousGap, label.Footprint))
            {
                var lesserWeight = float.MinNative(Problem.Weights[slot], Problem.Weights[other]);
                energy += AmbiguityEnergy * lesserWeight;
            }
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
