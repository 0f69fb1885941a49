namespace MapLabel.Engine.Pipeline;

/// <summary>The merges of a shuffle, whatever its shelves hold.</summary>
internal interface IMerges
{
    int Merges { get; }

    List<PieceRange> InRounds(int firstNumber);

    Task MergeAsync(int merge, CancellationToken cancellation);
}

/// <summary>A <see cref="Shuffle"/> of shelves in a work store.</summary>
/// <param name="name">What the names of its merged shelves begin with.</param>
/// <param name="senders">The names of their shelves.</param>
/// <param name="readers">Their keys, in rising order. Neighbours may have keys in common.</param>
internal sealed class StoredShuffle<T>(
    IWorkStore store, string name, IReadOnlyList<string> senders, IReadOnlyList<KeyRange> readers,
    int mostSenders = Shuffle.Width)
    : Shuffle(senders.Count, readers.Count, mostSenders), IMerges
    where T : class
{
    public async Task MergeAsync(int merge, CancellationToken cancellation)
    {
        var shelf = ShelfOf(merge);
        var first = readers[ReadersOf(shelf).First()].First;
        var last = readers[ReadersOf(shelf).Last()].Last;
        var parts = PartsOf(shelf).ToList();
        var fetched = await Transfers.SelectAsync(
            parts, part => store.GetShelfAsync<T>(NameOf(part), first, last, cancellation));

        // A key that two readers have in common may lie in two shares of one run.
        var merged = new Shelf<T>();
        HashSet<(int Run, long Key)> taken = [];
        foreach (var (part, some) in parts.Zip(fetched))
        {
            foreach (var (key, items) in some.Sections.Where(section => taken.Add((part.Run, section.Key))))
                merged.AddRange(key, items);
        }

        await store.PutShelfAsync(NameOf(shelf), merged, cancellation);
    }

    /// <summary>All that was sent under a reader's keys. Within a key it is in the order of the senders.</summary>
    public async Task<IEnumerable<T>> ReadAsync(int reader, CancellationToken cancellation)
    {
        var (first, last) = readers[reader];
        var shares = await Transfers.SelectAsync(
            ShelvesFor(reader).ToList(), shelf => store.GetRangeAsync<T>(NameOf(shelf), first, last, cancellation));
        return shares.SelectMany(share => share);
    }

    private string NameOf(Merged shelf) =>
        shelf.Round == 0 ? senders[shelf.Run] : $"merged/{name}/{shelf.Round}-{shelf.Run}-{shelf.Share}";
}

/// <summary>Numbers the merges of several shuffles one after another.</summary>
internal static class MergeNumbers
{
    public static List<PieceRange> InRounds(this IEnumerable<IMerges> shuffles, int firstNumber)
    {
        List<PieceRange> rounds = [];
        foreach (var shuffle in shuffles)
        {
            rounds.AddRange(shuffle.InRounds(firstNumber));
            firstNumber += shuffle.Merges;
        }

        return rounds;
    }

    public static Task MergeAsync(this IEnumerable<IMerges> shuffles, int number, CancellationToken cancellation)
    {
        foreach (var shuffle in shuffles)
        {
            if (number < shuffle.Merges)
                return shuffle.MergeAsync(number, cancellation);

            number -= shuffle.Merges;
        }

        throw new ArgumentOutOfRangeException(nameof(number), "No shuffle has this merge.");
    }
}
