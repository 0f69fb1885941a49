namespace MapLabel.Formats.Reading.Osm;

/// <summary>An element's keys and values, in turn.</summary>
internal readonly ref struct OsmTags(ReadOnlySpan<string> pairs)
{
    public ReadOnlySpan<string> Pairs { get; } = pairs;

    public bool IsEmpty => Pairs.IsEmpty;

    public string? this[string key]
    {
        get
        {
            for (var i = 0; i + 1 < Pairs.Length; i += 2)
            {
                if (Pairs[i] == key)
                    return Pairs[i + 1];
            }

            return null;
        }
    }

    public bool Has(string key) => this[key] is not (null or "no");
}
