using MapLabel.Engine.Text;

namespace MapLabel.Engine.Candidates;

/// <summary>Breaks a name into lines so that the widest is as narrow as it can be.</summary>
internal static class LineBalancer
{
    /// <summary>A line under this many em, such as a lone "de" or "&amp;", looks lost.</summary>
    private const double ShortestLine = 1.4;

    /// <summary>The best wrapping into two lines, then three, and so on, as far as there is one.</summary>
    public static List<string[]> Wrappings(string marked, int mostLines, Typesetter typesetter)
    {
        var text = PartMarks.Strip(marked);
        var breaks = mostLines < 2 ? [] : LineBreaks.In(text);
        if (breaks.Length == 0)
            return [];

        int[] cuts = [0, .. breaks, text.Length];
        var start = new double[cuts.Length];
        for (var i = 1; i < cuts.Length; i++)
            start[i] = start[i - 1] + typesetter.Measure(PartMarks.Slice(marked, cuts[i - 1], cuts[i]).ToString()).Width;

        // After each round, best[i] sets the text up to cut i in one more line. Squares make the lines even.
        var best = new (double Cost, int[] Cuts)[cuts.Length];
        Array.Fill(best, (double.MaxValue, []), 1, cuts.Length - 1);
        best[0] = (0, [0]);
        List<string[]> wrappings = [];
        for (var lines = 1; lines <= Math.Min(mostLines, cuts.Length - 1); lines++)
        {
            for (var end = cuts.Length - 1; end >= 0; end--)
            {
                var (least, last) = (double.MaxValue, -1);
                for (var from = 0; from < end; from++)
                {
                    var width = start[end] - start[from];
                    if (width >= ShortestLine && best[from].Cost + width * width < least)
                        (least, last) = (best[from].Cost + width * width, from);
                }

                best[end] = last < 0 ? (double.MaxValue, []) : (least, [.. best[last].Cuts, cuts[end]]);
            }

            if (lines > 1 && best[^1].Cuts is { Length: > 0 } chosen)
                wrappings.Add([.. Enumerable.Range(0, lines).Select(line => Trimmed(chosen[line], chosen[line + 1]))]);
        }

        return wrappings;

        string Trimmed(int from, int to)
        {
            from = to - text.AsSpan(from..to).TrimStart().Length;
            return PartMarks.Slice(marked, from, from + text.AsSpan(from..to).TrimEnd().Length).ToString();
        }
    }
}
