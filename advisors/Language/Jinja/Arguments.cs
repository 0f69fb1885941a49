namespace MapLabel.Advisors.Language.Jinja;

internal delegate object? Function(Arguments arguments);

/// <summary>What a function, method, filter or test is called with.</summary>
internal sealed record Arguments(List<object?> Placed, Mapping Named, Budget Budget)
{
    public object? Get(int place, string name, object? otherwise = null) =>
        place < Placed.Count ? Placed[place] : Named.GetValueOrDefault(name, otherwise);

    public string Text(int place) => Values.Text(Placed[place]);

    public bool Flag(int place, string name) => Values.IsTrue(Get(place, name));

    public Arguments After(int count) => this with { Placed = [.. Placed.Skip(count)] };
}
