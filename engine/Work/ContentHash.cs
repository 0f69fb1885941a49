namespace MapLabel.Engine.Work;

/// <summary>A hash that is the same in every process, for slot keys and seeds.</summary>
internal readonly record struct ContentHash(ulong Value)
{
    private const ulong FnvPrime = 0x100000001B3;

    /// <summary>Never zero, which stands for no name.</summary>
    public static uint OfName(string text) => (uint)default(ContentHash).With(text).Value | 1;

    public ContentHash With(double number) => new(SplitMix.Mix((Value ^ BitConverter.DoubleToUInt64Bits(number)) + 0x9E3779B97F4A7C15));

    public ContentHash With(double[] numbers)
    {
        var hash = this;
        foreach (var number in numbers)
            hash = hash.With(number);
        return hash;
    }

    public ContentHash With(ReadOnlySpan<byte> bytes)
    {
        var hash = Value;
        foreach (var part in bytes)
            hash = (hash ^ part) * FnvPrime;
        return new ContentHash(hash).With(bytes.Length);
    }

    public ContentHash With(string text)
    {
        var hash = Value;
        foreach (var character in text)
            hash = (hash ^ character) * FnvPrime;
        return new ContentHash(hash).With(text.Length);
    }
}
