using System.Globalization;
using HarfBuzzSharp;
using static MapLabel.Engine.Text.Bidi.BidiClass;

namespace MapLabel.Engine.Text.Bidi;

/// <summary>
/// Gives numbers, brackets and spaces their direction, within text of one embedding level. Comments
/// name the rules of UAX #9.
/// </summary>
internal sealed class IsolatingSequence(
    int[] codePoints, BidiClass[] types, byte level, BidiClass before, BidiClass after)
{
    private const int MaxOpenBrackets = 63;

    private readonly BidiClass embedding = BidiClasses.Direction(level);

    public byte[] Resolve()
    {
        ResolveWeak();
        foreach (var (open, close) in BracketPairs())
            ResolveBrackets(open, close);
        ResolveNeutral();
        return Array.ConvertAll(types, type => (byte)(level + RiseOf(type)));
    }

    // I1, I2
    private int RiseOf(BidiClass type)
    {
        if (type == embedding)
            return 0;
        return embedding == L && type is EN or AN ? 2 : 1;
    }

    /// <summary>Numbers act on neutrals as right-to-left letters do.</summary>
    private static BidiClass? Strong(BidiClass type) => type switch
    {
        L => L,
        R or EN or AN => R,
        _ => null,
    };

    // The angle brackets at U+2329 are canonically those at U+3008.
    private static int Canonical(int bracket) =>
        bracket is 0x2329 or 0x232A ? bracket - 0x2329 + 0x3008 : bracket;

    private BidiClass At(int index)
    {
        if (index < 0)
            return before;
        return index < types.Length ? types[index] : after;
    }

    private void ResolveWeak()
    {
        // W1
        for (var i = 0; i < types.Length; i++)
        {
            if (types[i] == NSM)
                types[i] = At(i - 1).OpensIsolate() || At(i - 1) == PDI ? ON : At(i - 1);
        }

        // W2, W3
        ChangeNumbersAfter(AL, AN);
        for (var i = 0; i < types.Length; i++)
            types[i] = types[i] == AL ? R : types[i];

        // W4
        for (var i = 0; i < types.Length; i++)
        {
            if (At(i - 1) == At(i + 1) && (types[i], At(i - 1)) is (ES or CS, EN) or (CS, AN))
                types[i] = At(i - 1);
        }

        // W5. W6 needs no step, since what is left counts as neutral.
        ResolveStretches(type => type == ET, (left, right) => left == EN || right == EN ? EN : ON);

        // W7
        ChangeNumbersAfter(L, L);
    }

    private void ChangeNumbersAfter(BidiClass letter, BidiClass result)
    {
        var lastLetter = before;
        for (var i = 0; i < types.Length; i++)
        {
            if (types[i] is L or R or AL)
                lastLetter = types[i];
            else if (types[i] == EN && lastLetter == letter)
                types[i] = result;
        }
    }

    // N1, N2
    private void ResolveNeutral() => ResolveStretches(
        type => Strong(type) is null,
        (left, right) => Strong(left) == Strong(right) ? Strong(left)!.Value : embedding);

    private void ResolveStretches(
        Func<BidiClass, bool> belongs, Func<BidiClass, BidiClass, BidiClass> between)
    {
        for (int start = 0, end; start < types.Length; start = end + 1)
        {
            end = start;
            while (end < types.Length && belongs(types[end]))
                end++;
            if (end > start)
                Array.Fill(types, between(At(start - 1), At(end)), start, end - start);
        }
    }

    // BD16
    private List<(int Open, int Close)> BracketPairs()
    {
        var pairs = new List<(int, int)>();
        var open = new List<(int Closer, int Index)>();
        for (var i = 0; i < types.Length; i++)
        {
            if (types[i] != ON)
                continue;
            var character = Canonical(codePoints[i]);
            var category = CharUnicodeInfo.GetUnicodeCategory(character);
            if (category == UnicodeCategory.OpenPunctuation)
            {
                var closer = UnicodeFunctions.Default.GetMirroring(character);
                if (closer == character)
                    continue;
                if (open.Count == MaxOpenBrackets)
                    return [];
                open.Add((closer, i));
            }
            else if (category == UnicodeCategory.ClosePunctuation)
            {
                var match = open.FindLastIndex(entry => entry.Closer == character);
                if (match < 0)
                    continue;
                pairs.Add((open[match].Index, i));
                open.RemoveRange(match, open.Count - match);
            }
        }

        pairs.Sort();
        return pairs;
    }

    // N0
    private void ResolveBrackets(int open, int close)
    {
        var inside = types[(open + 1)..close].Select(Strong).OfType<BidiClass>().ToList();
        if (inside.Count == 0)
            return;
        var context =
            types[..open].Select(Strong).LastOrDefault(type => type is not null) ?? before;
        var direction = inside.Contains(embedding) ? embedding : context;
        foreach (var bracket in (ReadOnlySpan<int>)[open, close])
        {
            types[bracket] = direction;
            var next = bracket + 1;
            while (next < types.Length && BidiClasses.Of(codePoints[next]) == NSM)
                types[next++] = direction;
        }
    }
}
