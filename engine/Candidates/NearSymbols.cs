using System.Runtime.InteropServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>The symbols round one slot at a time, sorted by what its label may do to them.</summary>
internal sealed class NearSymbols(Symbol[] all, RectIndex index, bool isReadable)
{
    /// <summary>
    /// Another symbol that is less than this much farther off than the label's own makes a reader hesitate.
    /// </summary>
    public const double Hesitation = 7;

    private const int Crowd = 6;

    /// <summary>Points within this many px of each other show as one, so neither is a rival of the other.</summary>
    private const double SameDot = 1;

    /// <summary>
    /// A great city has hundreds of suburbs under its name. Only the highest few weigh on its position.
    /// </summary>
    private const int MostWeighed = 12;

    /// <summary>What it costs to hide or cover a point of a lower priority, or of no importance.</summary>
    private const double LeastLoss = 0.3;

    private readonly List<int> found = [];
    private readonly SymbolGroup fixedSymbols = new();
    private readonly List<Symbol> yielding = [];
    private readonly SymbolGroup coverable = new();
    private Slot slot = null!;
    private int yieldingCount;
    private int lowestYielding;

    /// <summary>Whether so many points lie near that their labels will compete with the slot's for room.</summary>
    public bool AreCrowded => fixedSymbols.Count + coverable.Count >= Crowd;

    public bool HasCoverable => coverable.Count > 0;

    public bool HasLesser => yielding.Count + coverable.Count > 0;

    /// <summary>Another view of the same symbols, for another thread.</summary>
    public NearSymbols Fork() => new(all, index, isReadable);

    /// <summary>Whether an icon lies on a point's symbol, or the symbol on an icon, and the other stays.</summary>
    public bool Hide(Slot point)
    {
        var own = Symbol.Of(point);
        return index.First(own.Bounds(), before: all.Length, entry => all[entry].Hides(own)) is not null;
    }

    public void LookAt(Slot next, in Rect view)
    {
        slot = next;
        fixedSymbols.Clear();
        yielding.Clear();
        yieldingCount = 0;
        coverable.Clear();
        index.Find(view, found);
        foreach (var entry in found)
            Sort(all[entry]);

        if (yieldingCount > MostWeighed)
            yielding.Sort(ByRank);
    }

    /// <summary>Why the symbols that give way to nothing bar this position, or null.</summary>
    public OmissionReason? Fault(in Candidate candidate, out double ambiguity) =>
        Fault(fixedSymbols, candidate, out ambiguity);

    /// <summary>Why the coverable symbols would bar it, if it had any other place, or null.</summary>
    public OmissionReason? FaultOfLastResort(in Candidate candidate, out double ambiguity) =>
        Fault(coverable, candidate, out ambiguity);

    /// <summary>How much the lesser points matter whose room a label takes, from 0 to 1.</summary>
    public double LossUnder(in Footprint label)
    {
        var spared = 1.0;
        foreach (ref readonly var minor in CollectionsMarshal.AsSpan(yielding))
            spared *= minor.IsBuriedBy(slot, label) ? 1 - LossOf(minor) : 1;
        foreach (ref readonly var minor in coverable.Symbols)
            spared *= minor.IsCoveredBy(label) ? 1 - LossOf(minor) : 1;
        return 1 - spared;
    }

    /// <summary>A tiny country lies under its capital's symbol, so a leader to it ends at that symbol's edge.</summary>
    public Leader ShortOf(Leader leader)
    {
        const double Gap = 0.5;
        const double Shortest = 2;
        var segment = BoxGeometry.OfSegment(leader.FromX, leader.FromY, leader.ToX, leader.ToY);
        var way = segment with { X = leader.FromX, Y = leader.FromY };
        var cut = 0.0;
        foreach (var symbol in (Symbol[])[.. fixedSymbols.Symbols, .. coverable.Symbols])
        {
            var (along, beside) = way.ToLocal(symbol.X, symbol.Y);
            var radius = symbol.Radius + Gap;
            if (Math.Abs(beside) < radius && Plane.Length(along, beside) < radius + Shortest)
                cut = Math.Max(cut, along + Math.Sqrt(radius * radius - beside * beside));
        }

        if (cut + Shortest > way.Width)
            return leader;
        return leader with { FromX = way.X + cut * way.Cos, FromY = way.Y + cut * way.Sin };
    }

    private static int ByRank(Symbol a, Symbol b) => (b.Rank, b.X, b.Y).CompareTo((a.Rank, a.X, a.Y));

    /// <summary>Keeps the highest few of the yielding symbols.</summary>
    private void Weigh(in Symbol symbol)
    {
        if (++yieldingCount <= MostWeighed)
            yielding.Add(symbol);
        else if (ByRank(symbol, yielding[lowestYielding]) < 0)
            yielding[lowestYielding] = symbol;
        else
            return;

        for (var i = 0; yieldingCount >= MostWeighed && i < MostWeighed; i++)
            lowestYielding = ByRank(yielding[i], yielding[lowestYielding]) > 0 ? i : lowestYielding;
    }

    private double LossOf(in Symbol minor)
    {
        var share = minor.Rank.Priority == slot.Rank.Priority ? minor.Rank.Importance / slot.Rank.Importance : 0;
        return Math.Max(LeastLoss, Math.Sqrt(share));
    }

    private void Sort(in Symbol symbol)
    {
        var rule = slot.Rank.IsAbove(symbol.Rank) ? symbol.Rule : SymbolRule.Fixed;
        if (rule == SymbolRule.Yields)
        {
            Weigh(symbol);
            return;
        }

        var sort = rule == SymbolRule.Coverable ? coverable : fixedSymbols;
        var apart = Plane.Length(symbol.X - slot.X, symbol.Y - slot.Y);
        if (slot.Kind != FeatureKind.Point || apart > SameDot)
            sort.Add(symbol);
        else if (apart > 0 || OutgrowsOwn(symbol))
            sort.Add(symbol with { Named = false });
    }

    /// <summary>
    /// A point's ring already clears its own symbol, which leaves only a larger one on the same spot.
    /// </summary>
    private bool OutgrowsOwn(in Symbol symbol) =>
        symbol.Radius > slot.Style.SymbolRadius || (slot.Style.IconBox is { } icon && symbol.Width != icon.Width);

    private OmissionReason? Fault(SymbolGroup symbols, in Candidate candidate, out double ambiguity)
    {
        ambiguity = 0;
        ref readonly var footprint = ref candidate.Footprint;
        if (symbols.AnyIsCoveredBy(footprint, out var nearest))
            return OmissionReason.CoversSymbol;

        if (!isReadable || nearest == double.MaxValue || slot.Kind == FeatureKind.Line)
            return null;

        // A leader says whose label it is, and so does the area that it lies in.
        var isBeside = slot.Kind == FeatureKind.Point && !candidate.HasLeader;
        var toOwnPoint = isBeside ? Math.Sqrt(footprint.Hull.SquaredDistanceTo(slot.X, slot.Y)) : 0;
        var lead = Math.Sqrt(nearest) - toOwnPoint;
        ambiguity = Math.Clamp(1 - lead / Hesitation, 0, 1);
        return lead < -1e-6 ? OmissionReason.Ambiguous : null;
    }
}
