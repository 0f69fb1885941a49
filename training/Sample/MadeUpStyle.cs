using MapLabel.Advisors.Language;

namespace MapLabel.Training.Sample;

internal enum AreaRule { Middle, Corner, Outside }

/// <summary>A side of a symbol, by its name in a style. Up is positive.</summary>
internal sealed record Side(string Name, int X, int Y)
{
    public static IReadOnlyList<Side> Straight { get; } = [new("T", 0, 1), new("B", 0, -1), new("L", -1, 0), new("R", 1, 0)];

    public static IReadOnlyList<Side> Corners { get; } = [new("TR", 1, 1), new("TL", -1, 1), new("BR", 1, -1), new("BL", -1, -1)];

    /// <summary>Where a label goes if no guideline says.</summary>
    public static Side Usual => Corners[0];
}

/// <summary>A house style, and guidelines that say it.</summary>
/// <param name="Side">Null if they name none.</param>
/// <param name="Gap">In px, from a point to its label's edge.</param>
internal sealed record MadeUpStyle(
    Side? Side, double Gap, bool Wraps, double FontSize, AreaRule Areas, IReadOnlyList<Instruction> Guidelines)
{
    private const double UsualGap = 4, UsualFontSize = 10, LargeFontSize = 14;

    /// <param name="isWordy">Gives sections as long as real ones. Short ones teach the same for less.</param>
    public static MadeUpStyle Of(Wording words, bool isArea, bool isWordy)
    {
        if (words.Chance(0.02))
            return new(null, UsualGap, Wraps: true, UsualFontSize, AreaRule.Middle, []);

        var side = words.Chance(0.12) ? null : AnySide(words);
        var areas = isArea && side is not null && words.Chance(0.25) ? words.AnyOf([AreaRule.Corner, AreaRule.Outside]) : AreaRule.Middle;
        var gap = words.Chance(0.2) ? words.AnyOf([2, 6, 8, 10, 12, 15, 18, 20, 25, 30]) : UsualGap;
        var style = new MadeUpStyle(side, gap, Wraps: words.Chance(0.75), words.Chance(0.1) ? LargeFontSize : UsualFontSize, areas, []);

        // The first section that names a side decides, so a later one may name another.
        List<Instruction> sections = [Section(words, style.Sentences(words), isWordy)];
        if (words.Chance(isWordy ? 0.4 : 0.1))
            sections.Add(Section(words, side is not null && words.Chance(0.5) ? [Order(words, "order", AnySide(words))] : [], isWordy));
        if (words.Chance(0.06))
            sections.Insert(0, Section(words, [], isWordy));
        return style with { Guidelines = sections };
    }

    private static Side AnySide(Wording words) => words.AnyOf(words.Chance(0.6) ? Side.Straight : Side.Corners);

    private static string Order(Wording words, string key, Side side)
    {
        var other = words.AnyOf([.. Side.Straight.Where(each => each.X * side.X + each.Y * side.Y <= 0)]);
        return words.Sentence(key, new Dictionary<string, string>
        {
            ["side"] = $"{{{side.Name}}}",
            ["side alone"] = $"{{{side.Name} alone}}",
            ["other side"] = $"{{{other.Name}}}",
            ["other side alone"] = $"{{{other.Name} alone}}",
        });
    }

    private static Instruction Section(Wording words, List<string> sentences, bool isWordy)
    {
        var fillers = isWordy ? words.AnyOf([1, 2, 3, 4]) : words.AnyOf([0, 0, 0, 1]);
        while (fillers-- > 0 || sentences.Count == 0)
            sentences.Insert(words.AnyOf([.. Enumerable.Range(0, sentences.Count + 1)]), words.Filler());
        return new Instruction(Wording.Capitalised(words.Fill("title")), string.Join(words.Chance(0.1) ? '\n' : ' ', sentences));
    }

    private List<string> Sentences(Wording words)
    {
        List<string> sentences = [];
        if (Side is not null)
            sentences.Add(Order(words, Areas switch { AreaRule.Corner => "corner", AreaRule.Outside => "outside", _ => "order" }, Side));
        if (Areas == AreaRule.Middle && words.Chance(0.05))
            sentences.Add(words.Sentence("middle"));
        if (Gap != UsualGap)
            sentences.Add(words.Sentence("gap", new Dictionary<string, string> { ["gap px"] = $"{Gap}" }));
        if (!Wraps)
            sentences.Add(words.Sentence("one line"));
        if (FontSize != UsualFontSize)
            sentences.Add(words.Sentence("large"));
        return sentences;
    }
}
