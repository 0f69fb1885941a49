using System.Collections.Immutable;

namespace MapLabel.Engine.Expressions;

/// <summary>Where a part of an expression stands, and which variables it can see.</summary>
/// <param name="Path">The indexes that lead to it, such as <c>[2][1]</c>.</param>
internal sealed record Site(string Place, string Path, ImmutableDictionary<string, Term>? Scope, Findings Findings)
{
    public Site At(int index) => this with { Path = $"{Path}[{index}]" };

    public Site At(string key) => this with { Path = $"{Path}.{key}" };

    public InputException Error(string cause) => new($"{Place}{Path}: {cause}");
}

/// <summary>What the parser notes about a whole expression.</summary>
internal sealed class Findings
{
    /// <summary>Whether it is read as <see cref="ValueKind.MixedType"/>.</summary>
    public bool IsMixedType { get; init; }

    public HashSet<string> Fields { get; } = [];

    public bool ReadsAnyField { get; set; }

    public SortedSet<double> ZoomStops { get; } = [];

    public HashSet<object> Constants { get; } = [];

    public void AddConstant(object? value)
    {
        if (value is double or string or Rgba)
            Constants.Add(value);
        var inner = (value as IReadOnlyDictionary<string, object?>)?.Values ?? value as IReadOnlyList<object?>;
        foreach (var item in inner ?? [])
            AddConstant(item);
    }
}
