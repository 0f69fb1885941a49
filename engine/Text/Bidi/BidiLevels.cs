using static MapLabel.Engine.Text.Bidi.BidiClass;

namespace MapLabel.Engine.Text.Bidi;

/// <summary>
/// Unicode's bidirectional algorithm (UAX #9) for one line. Comments name its rules.
/// </summary>
/// <remarks>
/// .NET and HarfBuzz lack it, and ICU4C would be one more native library for each system.
/// </remarks>
internal sealed class BidiLevels
{
    private const int MaxDepth = 125;

    // Hebrew is the first script that runs right to left.
    private const int FirstRightToLeft = 0x590;

    private readonly int[] codePoints;
    private readonly BidiClass[] original;
    private readonly BidiClass[] types;
    private readonly byte[] levels;
    private readonly byte paragraph;

    private BidiLevels(int[] codePoints, bool? isRightToLeft)
    {
        this.codePoints = codePoints;
        original = Array.ConvertAll(codePoints, BidiClasses.Of);
        types = [.. original];
        levels = new byte[codePoints.Length];
        paragraph = isRightToLeft ?? StartsRightToLeft(0, codePoints.Length) ? (byte)1 : (byte)0;
    }

    /// <summary>False if every level is certainly 0.</summary>
    public static bool MayBeNeeded(ReadOnlySpan<char> text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value < FirstRightToLeft)
                continue;
            if (BidiClasses.Of(rune.Value) is R or AL or AN or RLE or RLO or RLI)
                return true;
        }

        return false;
    }

    /// <summary>
    /// The level of each UTF-16 unit. The line's direction is that of its first letter.
    /// </summary>
    /// <param name="isRightToLeft">Gives it a direction instead.</param>
    public static byte[] Of(ReadOnlySpan<char> text, bool? isRightToLeft = null)
    {
        var codePoints = new List<int>(text.Length);
        foreach (var rune in text.EnumerateRunes())
            codePoints.Add(rune.Value);
        var line = new BidiLevels([.. codePoints], isRightToLeft);
        line.Resolve();

        var units = new byte[text.Length];
        for (int i = 0, unit = 0; i < codePoints.Count; i++)
        {
            units[unit++] = line.levels[i];
            if (codePoints[i] > char.MaxValue)
                units[unit++] = line.levels[i];
        }

        return units;
    }

    public static bool IsRightToLeft(string text) =>
        new BidiLevels([.. text.EnumerateRunes().Select(rune => rune.Value)], isRightToLeft: null).paragraph == 1;

    /// <summary>L2: turns logical order into the order from left to right.</summary>
    public static void Reorder<T>(Span<T> items, Func<T, int> levelOf)
    {
        var highest = 0;
        foreach (var item in items)
            highest = Math.Max(highest, levelOf(item));
        for (var level = highest; level > 0; level--)
        {
            for (int start = 0, end; start < items.Length; start = end + 1)
            {
                end = start;
                while (end < items.Length && levelOf(items[end]) >= level)
                    end++;
                items[start..end].Reverse();
            }
        }
    }

    // X9
    private static bool IsRemoved(BidiClass type) => type is BN or LRE or RLE or LRO or RLO or PDF;

    private void Resolve()
    {
        ResolveExplicit();
        byte[] embedding = [.. levels];
        var kept = Enumerable.Range(0, types.Length).Where(i => !IsRemoved(original[i])).ToList();
        foreach (var sequence in IsolatingSequences(kept))
            ResolveSequence(sequence, kept, embedding);

        // A joiner stays in the run of the letter before it.
        for (var i = 1; i < levels.Length; i++)
            levels[i] = IsRemoved(original[i]) ? levels[i - 1] : levels[i];

        // L1
        var isAtEnd = true;
        for (var i = levels.Length - 1; i >= 0; i--)
        {
            isAtEnd = original[i] is S or B || (isAtEnd && IsBlank(original[i]));
            levels[i] = isAtEnd ? paragraph : levels[i];
        }
    }

    private static bool IsBlank(BidiClass type) =>
        type is WS or PDI || type.OpensIsolate() || IsRemoved(type);

    // X10
    private void ResolveSequence(List<int> sequence, List<int> kept, byte[] embedding)
    {
        var level = embedding[sequence[0]];
        var before = kept.BinarySearch(sequence[0]) - 1;
        var after = kept.BinarySearch(sequence[^1]) + 1;
        var isOpenEnded = after == kept.Count || original[sequence[^1]].OpensIsolate();
        var levelBefore = before < 0 ? paragraph : embedding[kept[before]];
        var levelAfter = isOpenEnded ? paragraph : embedding[kept[after]];
        var isolated = new IsolatingSequence(
            [.. sequence.Select(i => codePoints[i])],
            [.. sequence.Select(i => types[i])],
            level,
            BidiClasses.Direction(Math.Max(level, levelBefore)),
            BidiClasses.Direction(Math.Max(level, levelAfter)));
        var resolved = isolated.Resolve();
        for (var i = 0; i < sequence.Count; i++)
            levels[sequence[i]] = resolved[i];
    }

    // P2, P3
    private bool StartsRightToLeft(int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            if (original[i] is L or R or AL)
                return original[i] != L;
            if (original[i].OpensIsolate())
                i = EndOfIsolate(i);
        }

        return false;
    }

    // BD9
    private int EndOfIsolate(int start)
    {
        for (int i = start + 1, depth = 1; i < original.Length; i++)
        {
            if (original[i].OpensIsolate())
                depth++;
            else if (original[i] == PDI)
                depth--;
            if (depth == 0)
                return i;
        }

        return original.Length;
    }

    // X1 to X8. What is nested too deeply is only counted, so that its end still matches.
    private void ResolveExplicit()
    {
        var stack = new Stack<Embedding>([new Embedding(paragraph, null, false)]);
        var (isolates, excessIsolates, excessEmbeddings) = (0, 0, 0);
        for (var i = 0; i < types.Length; i++)
        {
            var type = original[i];
            if (type == PDF && excessIsolates == 0)
            {
                if (excessEmbeddings > 0)
                    excessEmbeddings--;
                else if (stack.Count > 1 && !stack.Peek().IsIsolate)
                    stack.Pop();
            }
            else if (type == PDI && excessIsolates > 0)
            {
                excessIsolates--;
            }
            else if (type == PDI && isolates > 0)
            {
                (isolates, excessEmbeddings) = (isolates - 1, 0);
                while (!stack.Peek().IsIsolate)
                    stack.Pop();
                stack.Pop();
            }

            var current = stack.Peek();
            levels[i] = type == B ? paragraph : current.Level;
            types[i] = type == B ? B : current.Override ?? type;
            if (type is not (LRE or RLE or LRO or RLO or LRI or RLI or FSI))
                continue;

            var rightToLeft = type is RLE or RLO or RLI || (type == FSI && StartsRightToLeft(i + 1, EndOfIsolate(i)));
            var next = rightToLeft ? (current.Level + 1) | 1 : (current.Level + 2) & ~1;
            if (next <= MaxDepth && excessIsolates + excessEmbeddings == 0)
            {
                stack.Push(new Embedding((byte)next, type is LRO or RLO ? BidiClasses.Direction(next) : null, type.OpensIsolate()));
                isolates += type.OpensIsolate() ? 1 : 0;
            }
            else if (type.OpensIsolate())
            {
                excessIsolates++;
            }
            else if (excessIsolates == 0)
            {
                excessEmbeddings++;
            }
        }
    }

    // BD13: runs of one level, linked across the isolates between them.
    private List<List<int>> IsolatingSequences(List<int> kept)
    {
        var sequences = new List<List<int>>();
        var awaiting = new Dictionary<int, List<int>>();
        List<int>? current = null;
        foreach (var index in kept)
        {
            if (awaiting.TryGetValue(index, out var interrupted))
                current = interrupted;
            else if (current is null || levels[current[^1]] != levels[index])
                sequences.Add(current = []);
            current.Add(index);
            if (original[index].OpensIsolate())
                awaiting[EndOfIsolate(index)] = current;
        }

        return sequences;
    }

    private sealed record Embedding(byte Level, BidiClass? Override, bool IsIsolate);
}
