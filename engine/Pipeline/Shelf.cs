namespace MapLabel.Engine.Pipeline;

/// <summary>
/// Items in the order of their keys. This is how one step deals its output to many others: it stores one shelf, and each
/// of them takes a range.
/// </summary>
internal sealed class Shelf<T>
    where T : class
{
    private readonly SortedDictionary<long, List<T>> sections = [];

    /// <summary>The same, which is far quicker to look into.</summary>
    private readonly Dictionary<long, List<T>> byKey = [];

    /// <summary>Within a section, items keep the order in which they were added.</summary>
    public IReadOnlyDictionary<long, List<T>> Sections => sections;

    public void Add(long key, T item) => SectionOf(key).Add(item);

    public void AddRange(long key, List<T> items) => SectionOf(key).AddRange(items);

    /// <summary>The sections whose keys lie in a range, ends included.</summary>
    public Shelf<T> Part(long firstKey, long lastKey)
    {
        var part = new Shelf<T>();
        foreach (var (key, section) in sections.Where(section => section.Key >= firstKey && section.Key <= lastKey))
            part.sections[key] = part.byKey[key] = section;
        return part;
    }

    public List<T> Items() => [.. sections.Values.SelectMany(section => section)];

    private List<T> SectionOf(long key) => byKey.TryGetValue(key, out var section) ? section : sections[key] = byKey[key] = [];
}
