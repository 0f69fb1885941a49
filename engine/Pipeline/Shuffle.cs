namespace MapLabel.Engine.Pipeline;

/// <summary>The keys from one to another, with both.</summary>
internal sealed record KeyRange(long First, long Last);

/// <summary>Some pieces of work whose numbers follow each other.</summary>
internal sealed record PieceRange(int First, int Count)
{
    public int[] Numbers() => [.. Enumerable.Range(First, Count)];
}

/// <summary>
/// Many senders each store a shelf, and many readers each want a range of keys from them all. On a large map that
/// would take as many reads as senders times readers. So the shelves are first merged in rounds. Each round joins
/// runs of senders, and parts their keys into so many shares that no merged shelf outgrows one piece of work.
/// </summary>
/// <param name="mostSenders">A reader fetches from so many shelves rather than wait for a round.</param>
internal class Shuffle(int senders, int readers, int mostSenders = Shuffle.Width)
{
    /// <summary>So many shelves are merged into one.</summary>
    public const int Width = 32;
    private const long MostDirectReads = 2048;

    public int Readers => readers;

    public int Rounds { get; } = RoundsFor(senders, readers, mostSenders);

    /// <summary>The merges of all rounds.</summary>
    public int Merges => Enumerable.Range(1, Rounds).Sum(MergesIn);

    /// <summary>By round, the numbers of its merges.</summary>
    public List<PieceRange> InRounds(int firstNumber)
    {
        List<PieceRange> rounds = [];
        for (var round = 1; round <= Rounds; round++)
        {
            rounds.Add(new PieceRange(firstNumber, MergesIn(round)));
            firstNumber += MergesIn(round);
        }

        return rounds;
    }

    /// <summary>The shelf that a merge makes.</summary>
    protected Merged ShelfOf(int merge)
    {
        var round = 1;
        while (merge >= MergesIn(round))
            merge -= MergesIn(round++);

        var (run, share) = Math.DivRem(merge, SharesIn(round));
        return new Merged(round, run, share);
    }

    protected IEnumerable<int> ReadersOf(Merged shelf)
    {
        int FirstOf(int share) => (int)CeilingOf((long)share * readers, SharesIn(shelf.Round));
        return Enumerable.Range(FirstOf(shelf.Share), FirstOf(shelf.Share + 1) - FirstOf(shelf.Share));
    }

    /// <summary>The shelves of the round before from which a merged one takes its keys.</summary>
    protected IEnumerable<Merged> PartsOf(Merged shelf)
    {
        var round = shelf.Round - 1;
        var firstRun = shelf.Run * Width;
        var shares = ReadersOf(shelf).Select(reader => ShareOf(reader, round)).Distinct().ToList();
        return from run in Enumerable.Range(firstRun, Math.Min(Width, RunsIn(round) - firstRun))
               from share in shares
               select new Merged(round, run, share);
    }

    /// <summary>The shelves that between them hold all of a reader's keys.</summary>
    protected IEnumerable<Merged> ShelvesFor(int reader) =>
        Enumerable.Range(0, RunsIn(Rounds)).Select(run => new Merged(Rounds, run, ShareOf(reader, Rounds)));

    private static int RoundsFor(long senders, int readers, int mostSenders)
    {
        var rounds = 0;
        for (; senders > mostSenders && senders * readers > MostDirectReads; rounds++)
            senders = CeilingOf(senders, Width);
        return rounds;
    }

    private static long CeilingOf(long dividend, long divisor) => (dividend + divisor - 1) / divisor;

    private static long SendersPerRun(int round) => (long)Math.Pow(Width, round);

    private int RunsIn(int round) => (int)CeilingOf(senders, SendersPerRun(round));

    /// <summary>A merged shelf is about as large as a sender's, or as all that a reader gets, if that is more.</summary>
    private int SharesIn(int round) =>
        (int)Math.Min(readers, CeilingOf(SendersPerRun(round) * Math.Min(senders, readers), senders));

    private int MergesIn(int round) => RunsIn(round) * SharesIn(round);

    private int ShareOf(int reader, int round) => (int)((long)reader * SharesIn(round) / readers);

    /// <summary>In round 0 the runs are the senders, and the shelves are their own.</summary>
    protected sealed record Merged(int Round, int Run, int Share);
}
