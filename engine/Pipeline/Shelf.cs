namespace MapLabel.Engine.Pipeline;

/// <summary>
/// Items in the order of their keys. This is how one step deals its output to many others: it stores one shelf, and each
/// of them takes a range.
/// </summary>
internal sealed class Shelf<T>
    where T : class
{
    private readonly SortedDictionary<long, List<T>> sections = [];
    private (long Key, List<T>? Section) last;

    /// <summary>Within a section, items keep the order in which they were added.</summary>
    public IReadOnlyDictionary<long, List<T>> Sections => sections;

    public void Add(long key, T item) => SectionOf(key).Add(item);

    public void AddRange(long key, List<T> items) => SectionOf(key).AddRange(items);

    /// <summary>The sections whose keys lie in a range, ends included.</summary>
    public Shelf<T> Part(long firstKey, long lastKey)
    {
        var part = new Shelf<T>();
        foreach (var (key, section) in sections.Where(section => section.Key >= firstKey && section.Key <= lastKey))
            part.sections[key] = section;
        return part;
    }

    public List<T> Items() => [.. sections.Values.SelectMany(section => section)];

    /// <summary>Neighbours mostly have one key.</summary>
    private List<T> SectionOf(long key)
    {
        if (last.Key == key && last.Section is { } same)
            return same;
        if (!sections.TryGetValue(key, out var section))
            sections[key] = section = [];
        last = (key, section);
        return section;
    }
}
