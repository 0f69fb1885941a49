using System.Text;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Formats.Publishers.Styles;

namespace MapLabel.Formats.Publishers.Lettering;

/// <summary>Breaks a layer's text into lines and measures it, letter by letter as a client does.</summary>
internal sealed class TextSetter(GlyphMeasure measure)
{
    // In em. They bound what a style or its data can ask for.
    private const double MostSpacing = 10;
    private const double MostLineHeight = 10;
    private const double MostScale = 10;

    /// <summary>A name is asked for at one zoom after another, and is mostly set alike in all.</summary>
    private (FormattedText? Text, Setting? Setting, LayerText? Set) last;

    public static double LineHeightOf(TextLayer layer, ExpressionInput input) =>
        layer["text-line-height"].Number(input, least: 0.1, MostLineHeight);

    /// <summary>Null if the text takes no room.</summary>
    /// <param name="name">The text in one line, for messages.</param>
    public LayerText? Set(TextLayer layer, ExpressionInput input, string name)
    {
        if (layer["text-field"].At(input) is not FormattedText text)
            return null;

        var wraps = layer["symbol-placement"].Text(input) == "point";
        var setting = new Setting(
            layer.StackAt(input),
            layer["text-letter-spacing"].Number(input, -MostSpacing, MostSpacing),
            layer["text-transform"].Text(input),
            Widest: wraps ? layer["text-max-width"].Number(input, least: 0, double.MaxValue) : 0,
            LineHeightOf(layer, input),
            layer.HasColouredSections ? layer["text-color"].At(input) as Rgba? : null);
        if (setting != last.Setting || !text.Sections.SequenceEqual(last.Text!.Sections))
            last = (text, setting, Set(text, setting, name));
        return last.Set;
    }

    private static Letter[] LettersOf(FormattedText text, string stack)
    {
        List<Letter> letters = [];
        foreach (var section in text.Sections)
        {
            var fonts = section.Fonts is null ? stack : string.Join(',', section.Fonts);
            var scale = section.Scale is > 0 and var given ? Math.Min(given, MostScale) : 1;
            foreach (var rune in section.Text.EnumerateRunes())
                letters.Add(new Letter(rune, section, fonts, scale));
        }

        return [.. letters];
    }

    /// <summary>Without the spaces at their ends, and without those that hold nothing else.</summary>
    private static List<Range> Trimmed(List<int> ends, int[] text)
    {
        List<Range> lines = [];
        var next = 0;
        foreach (var end in ends)
        {
            var (from, to) = (next, end);
            while (from < to && LineWrapper.IsSpace(text[from]))
                from++;
            while (to > from && LineWrapper.IsSpace(text[to - 1]))
                to--;
            if (from < to)
                lines.Add(from..to);
            next = end;
        }

        return lines;
    }

    /// <summary>One plain part if all is set as the layer is. Otherwise every part says all of its setting.</summary>
    /// <param name="colour">The layer's, if some of its sections may have their own.</param>
    private static TextPart[] PartsOf(Letter[] letters, List<Range> lines, string stack, Rgba? colour)
    {
        List<(Letter First, StringBuilder Text)> runs = [];
        foreach (var line in lines)
        {
            if (runs.Count > 0)
                runs[^1].Text.Append('\n');
            foreach (var letter in letters[line])
            {
                if (runs.Count == 0 || !ReferenceEquals(runs[^1].First.Section, letter.Section))
                    runs.Add((letter, new StringBuilder()));
                runs[^1].Text.Append(letter.Rune.ToString());
            }
        }

        if (runs.TrueForAll(run => run.First is { Scale: 1, Section.Color: null } && run.First.Stack == stack))
            return [new TextPart(string.Concat(runs.Select(run => run.Text)))];

        string? ColourOf(Letter letter) => (letter.Section.Color ?? colour)?.ToCss();
        return [.. runs.Select(run =>
            new TextPart(run.Text.ToString(), run.First.Scale, run.First.Stack, ColourOf(run.First)))];
    }

    private LayerText? Set(FormattedText text, Setting setting, string name)
    {
        var letters = LettersOf(text, setting.Stack);
        var codePoints = Array.ConvertAll(letters, letter => letter.Rune.Value);
        var isJoined = Array.Exists(codePoints, ArabicForms.IsArabic);
        var spacing = isJoined ? 0 : setting.Spacing * GlyphFolder.Em;
        var advances = AdvancesOf(letters, isJoined, setting.Transform, spacing, name);

        var widest = setting.Widest > 0 ? setting.Widest * GlyphFolder.Em : double.PositiveInfinity;
        var lines = Trimmed(LineWrapper.Ends(codePoints, advances, widest), codePoints);
        var width = lines.Select(line => advances[line].Sum() - spacing).DefaultIfEmpty().Max() / GlyphFolder.Em;
        if (width <= 0)
            return null;

        var height = setting.LineHeight * lines.Sum(line => letters[line].Max(letter => letter.Scale));
        return new LayerText(PartsOf(letters, lines, setting.Stack, setting.Colour), width, height, Properties: []);
    }

    /// <summary>In capitals, one letter may become two.</summary>
    private double[] AdvancesOf(Letter[] letters, bool isJoined, string transform, double spacing, string name)
    {
        int[] drawn = [.. letters.Select(letter => letter.Rune.Value)];
        if (isJoined)
            ArabicForms.Join(drawn);

        var advances = new double[letters.Length];
        for (var i = 0; i < letters.Length; i++)
        {
            double AdvanceOf(int codePoint) =>
                measure.AdvanceOf(codePoint, letters[i].Stack, name) * letters[i].Scale + spacing;
            advances[i] = transform switch
            {
                "uppercase" => Capitals.Of(char.ConvertFromUtf32(drawn[i]), "en")
                    .EnumerateRunes()
                    .Sum(rune => AdvanceOf(rune.Value)),
                "lowercase" => AdvanceOf(Rune.ToLowerInvariant(new Rune(drawn[i])).Value),
                _ => AdvanceOf(drawn[i]),
            };
        }

        return advances;
    }

    /// <summary>Lengths are in em. Text is not wrapped if the widest is zero.</summary>
    private sealed record Setting(
        string Stack, double Spacing, string Transform, double Widest, double LineHeight, Rgba? Colour);

    private readonly record struct Letter(Rune Rune, TextSection Section, string Stack, double Scale);
}
