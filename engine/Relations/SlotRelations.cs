using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Relations;

/// <summary>How badly a place keeps the relations that are preferred.</summary>
/// <param name="Sum">Of each one's breach times its weight.</param>
/// <param name="FirmWeight">Of those that it breaks, as far as they are not given up for labels of lower rank.</param>
internal readonly record struct Breach(double Sum, double FirmWeight);

/// <summary>Holds places against the relations of one slot at a time. One for each thread.</summary>
internal sealed class SlotRelations
{
    /// <summary>
    /// A turn is rounded to a part of a degree, so that a street that is nearly level has level numbers.
    /// </summary>
    private const double StepsPerDegree = 2;

    private readonly Dictionary<string, Lazy<RelatedIndex>> indexes;
    private readonly Dictionary<string, RelatedProbe> probes = [];
    private readonly List<Stand> stands = [];

    public SlotRelations(IReadOnlyList<RelatedFeatures> related)
        : this(related.ToDictionary(each => each.Others, each => new Lazy<RelatedIndex>(() => new(each))))
    {
    }

    private SlotRelations(Dictionary<string, Lazy<RelatedIndex>> indexes) => this.indexes = indexes;

    /// <summary>The relations that concern the slot.</summary>
    public IReadOnlyList<Stand> Stands => stands;

    public bool AreNone => stands.Count == 0;

    /// <summary>The sum of the weights of those that are preferred.</summary>
    public double Weight { get; private set; }

    /// <summary>Whether the slot is to lie on something that it is beside, as a port's name is on the sea.</summary>
    public bool CrossesOver { get; private set; }

    /// <summary>Another view of the same features, for another thread.</summary>
    public SlotRelations Fork() => new(indexes);

    /// <param name="scale">The px of the slot and the features for each px on the map.</param>
    public void LookAt(Slot slot, double scale = 1)
    {
        stands.Clear();
        Weight = 0;
        CrossesOver = false;
        var relations = slot.Style.Relations;
        for (var i = 0; i < relations.Count; i++)
        {
            var isMoot = relations[i].Within is not null && !indexes.ContainsKey(relations[i].Others);
            if (isMoot || Stand.Of(relations[i], ProbeOf(relations[i].Others), slot, scale) is not { } stand)
                continue;
            stands.Add(stand);
            Weight += stand.Relation.IsRequired ? 0 : stand.Relation.Weight;
            CrossesOver |= stand.Relation.Kind == RelationKind.Over && indexes.ContainsKey(relations[i].Others);
        }
    }

    /// <summary>Null if a required relation is broken.</summary>
    public Breach? BreachOf(in Footprint text)
    {
        var (sum, firmWeight) = (0.0, 0.0);
        foreach (var stand in stands)
        {
            var (relation, breach) = (stand.Relation, stand.Breach(text));
            var isBroken = breach >= Stand.LeastBroken;
            if (relation.IsRequired && isBroken)
                return null;
            sum += relation.Weight * breach;
            if (isBroken && relation is { IsFallback: false, Weight: >= Relation.LeastFirmWeight })
                firmWeight += relation.Weight;
        }

        return new Breach(sum, firmWeight);
    }

    /// <summary>
    /// The degrees by which the label is turned to run along what it should. Null if there is nothing.
    /// </summary>
    public double? Turn()
    {
        if (stands.FindLast(stand => stand.Relation.Kind == RelationKind.ParallelTo)?.Nearest?.Way is not { } way)
            return null;
        var upright = Plane.RunsBackwards(way.Cos, way.Sin) ? way with { Cos = -way.Cos, Sin = -way.Sin } : way;
        return Math.Round(upright.Degrees() * StepsPerDegree) / StepsPerDegree + 0.0;
    }

    /// <summary>
    /// The px from the slot to the areas that it should lie on. Zero if it is on them, or there are none.
    /// </summary>
    public double WayOver() => stands
        .Where(stand => stand is { Relation: { Kind: RelationKind.Over, IsFallback: false }, IsOnThem: false })
        .Select(stand => stand.Nearest?.Distance ?? 0)
        .LastOrDefault();

    private RelatedProbe ProbeOf(string others)
    {
        if (!probes.TryGetValue(others, out var probe))
            probes[others] = probe = new RelatedProbe(indexes.GetValueOrDefault(others)?.Value ?? RelatedIndex.Empty);
        return probe;
    }
}
