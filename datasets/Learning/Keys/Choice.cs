using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>The position that the house chose for a name, and the others that it could have had.</summary>
/// <param name="Costs">By position, what the engine would charge beside its rank. Infinite if it is not free.</param>
/// <param name="Fault">Why the engine would have refused the house's own position.</param>
internal sealed record Choice(Match Match, Beside Beside, double[] Costs, OmissionReason? Fault)
{
    public static readonly Position[] Positions = Enum.GetValues<Position>();

    public Position Chosen => Beside.Position;

    /// <summary>
    /// Prices each position with the engine's own code, among the symbols and lines of the map in one style.
    /// </summary>
    public static List<Choice> Among(
        IEnumerable<(Match Match, Beside Beside)> points, FinishedMap map, StyleResolver styles, Crowd crowd)
    {
        var styled = points.Select(
            each => (Match: each.Match with { Styled = styles.Apply(each.Match.Feature) }, each.Beside)).ToList();
        var slots = styled.ConvertAll(each => SlotOf(each.Match, each.Beside, map.Objective));
        var options = new SolveOptions { Objective = map.Objective };
        var work = new SheetWork(map.Store, styles, options, SystemFonts.Library, new MemoryWorkStore());

        // In memory, the gathering has ended when it returns.
        var area = work.GatherObstaclesAsync(slots, default).Result.AreaOf(
            "finished map", slots, map.Store.Frame.Bounds(), options);
        var surroundings = new Surroundings(area);
        return [.. styled.Zip(slots, (each, slot) => Priced(each.Match, each.Beside, slot, surroundings, crowd))];
    }

    public static Slot SlotOf(Match match, Beside beside, Objective objective)
    {
        var distance = Math.Max(beside.Gap, PointRing.DistanceOf(match.Style)) + match.Style.SymbolRadius;
        var side = Plane.Length(match.Box.Width, match.Box.Height);
        var (across, up) = match.Label.IsLevel ? (match.Box.Width, match.Box.Height) : (side, side);
        var reach = Rect.Around(beside.X, beside.Y, across + beside.Extent.Width / 2, up + beside.Extent.Height / 2)
            .Grow(distance + 1);
        return new Slot
        {
            Key = (ulong)match.Index,
            Kind = match.Kind,
            Geometry = match.Feature.Geometry,
            Text = match.Styled.Text is null ? match.Label.Text : Names.AsSet(match.Styled),
            Style = match.Style,
            Rank = match.Styled.RankUnder(objective),
            X = beside.X,
            Y = beside.Y,
            Width = match.Box.Width,
            Height = match.Box.Height,
            Reach = reach.Union(match.Box.Bounds()),
        };
    }

    /// <summary>The house's own label in its own position, and the same label in any other.</summary>
    public Box BoxAt(Position position)
    {
        var (box, (x, y)) = (Match.Box, (Beside.X, Beside.Y));
        if (position == Chosen)
            return box;
        if (position == Position.C)
            return box with { X = x, Y = y };

        var ring = Match.Kind == FeatureKind.Point
            ? PointRing.Round(Match.Style, x, y, FormOf(Match))
            : new PointRing(
                x, y, box.Width, box.Height, Match.Style.Distance, Beside.Extent.Width, Beside.Extent.Height);
        var level = ring.At(PointRing.BearingOf(position));
        return Match.Label.IsLevel ? level : level.TurnedAbout(x, y, Math.Atan2(box.Sin, box.Cos));
    }

    public bool IsFree(Position position) => double.IsFinite(Costs[(int)position]);

    /// <summary>Whether the engine would choose as the house did.</summary>
    public bool Agrees() => Agrees(Costs);

    public bool Agrees(ReadOnlySpan<double> costs) => Best(Match.Style.Positions, costs) == Chosen;

    /// <summary>The position that the engine would take. An empty order lets the label slide.</summary>
    public Position Best(IReadOnlyList<Position> order, ReadOnlySpan<double> costs)
    {
        var (best, least) = (Position.C, double.PositiveInfinity);
        var count = order.Count;
        for (var rank = 0; rank < (count == 0 ? Positions.Length - 1 : count); rank++)
        {
            var position = count == 0 ? Positions[rank] : order[rank];
            var penalty = count > 0
                ? (double)rank / count
                : PointRing.PenaltyAt(PointRing.BearingOf(position), Match.Style.Icon is not null);
            var ofOrder = count == 0 ? 0 : Match.Style.OrderWeight * CostTerms.BreachOfOrder(rank);
            var cost = CostTerms.Weights.Position * penalty + CostTerms.WeightOfRelations * ofOrder
                + costs[(int)position];
            if (cost < least)
                (best, least) = (position, cost);
        }
        return best;
    }

    private static TextForm FormOf(Match match) =>
        new([match.Label.Text], match.Style.FontSize, 0, match.Box.Width, match.Box.Height, Fitting.None);

    private static Choice Priced(Match match, Beside beside, Slot slot, Surroundings surroundings, Crowd crowd)
    {
        surroundings.LookAt(slot);
        var choice = new Choice(match, beside, new double[Positions.Length], Fault: null);

        // The engine squeezes its costs into one range, whatever the relations weigh.
        var weights = surroundings.Relations.Weight + match.Style.OrderWeight;
        var range = Candidate.WorstFirstFormCost / (1 + CostTerms.WeightOfRelations * weights);
        foreach (var position in Positions)
        {
            var box = choice.BoxAt(position);
            var candidate = new Candidate(new Footprint(box), FormOf(match));
            var fault = surroundings.Price(ref candidate, penalty: 0);
            var isTaken = fault is not null || crowd.Meets(box, match.Style.Padding, match.Label)
                || (position == Position.C && (match.Style.SymbolRadius > 0 || match.Kind == FeatureKind.Area));
            var cost = fault is null ? candidate.Cost / range : double.PositiveInfinity;
            choice.Costs[(int)position] = isTaken && position != beside.Position ? double.PositiveInfinity : cost;
            choice = position == beside.Position ? choice with { Fault = fault } : choice;
        }
        return choice;
    }
}
