namespace MapLabel.Engine.Maps;

/// <summary>
/// How much a name matters: by priority, and then by importance. Names of one priority whose importance has the same
/// power of two are near equals. They form a tier, and only within a tier is one name given up to place two.
/// </summary>
/// <param name="Importance">On the scale of a population. It is 1 where the data says nothing.</param>
internal readonly record struct Rank(double Priority, double Importance) : IComparable<Rank>
{
    /// <summary>Above every priority that a user can give.</summary>
    public static Rank OfPin => new(Priority: 100, Importance: 1);

    /// <summary>Of a label that the user asked for without saying where. It too is above every priority.</summary>
    public static Rank OfDemand => new(Priority: 11, Importance: 1);

    /// <summary>The least rank among its near equals.</summary>
    public Rank Tier() => this with { Importance = Math.ScaleB(1, Math.ILogB(Importance)) };

    /// <summary>Whether it is of a higher tier.</summary>
    public bool Outranks(Rank other) => Priority == other.Priority
        ? Math.ILogB(Importance) > Math.ILogB(other.Importance)
        : Priority > other.Priority;

    /// <summary>Whether it is any higher, even as a near equal.</summary>
    public bool IsAbove(Rank other) => CompareTo(other) > 0;

    public int CompareTo(Rank other) => Priority == other.Priority
        ? Importance.CompareTo(other.Importance)
        : Priority.CompareTo(other.Priority);

    public static Rank Max(Rank a, Rank b) => b.IsAbove(a) ? b : a;
}
