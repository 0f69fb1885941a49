using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Maps;

/// <summary>How many of a class's features have a name, and the highest priority among them.</summary>
internal sealed record ClassCensus(FeatureClass Class)
{
    public int Named { get; set; }

    public bool HasUnnamed { get; set; }

    /// <summary>Names that start with a digit.</summary>
    public int Numbered { get; set; }

    public double Priority { get; set; }

    /// <summary>The most numerous first, whatever the order of the rows.</summary>
    public static IReadOnlyList<ClassCensus> InOrder(IEnumerable<ClassCensus> classes) =>
        [.. classes.OrderByDescending(census => census.Named).ThenBy(NameOf, StringComparer.Ordinal)];

    public void Count(string? text, double? priority)
    {
        HasUnnamed |= text is null;
        if (text is null)
            return;

        Named++;
        Numbered += text is [>= '0' and <= '9', ..] ? 1 : 0;
        Priority = Math.Max(Priority, priority ?? LabelStyle.Default.Priority);
    }

    public ClassCensus Plus(ClassCensus more) => new(Class)
    {
        Named = Named + more.Named,
        HasUnnamed = HasUnnamed || more.HasUnnamed,
        Numbered = Numbered + more.Numbered,
        Priority = Math.Max(Priority, more.Priority),
    };

    private static string NameOf(ClassCensus census)
    {
        var (layer, kind, broad, narrow) = census.Class;
        return $"{layer}\n{(int)kind}\n{broad}\n{narrow}";
    }
}
