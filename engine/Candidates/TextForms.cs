using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>The forms of a slot's label, gentlest first. Each step of the style's fitting builds on the forms before it.</summary>
internal readonly struct TextForms(Slot slot, Typesetter typesetter)
{
    /// <summary>Another line must save this share of the width to be worth its height.</summary>
    private const double LeastSaving = 0.15;

    /// <summary>In em, at each end of a shield's text.</summary>
    private const double ShieldMargin = 0.35;

    /// <summary>A key number is no larger than this in px, unless its name may not be so small.</summary>
    private const double LargestKey = 9;

    private LabelStyle Style => slot.Style;

    public static double WidthOf(TextMetrics metrics, double fontSize, double letterSpacing) =>
        metrics.Width * fontSize + (metrics.CanSpread ? Math.Max(metrics.Clusters - 1, 0) * letterSpacing : 0);

    /// <summary>Text that follows its line has one line, whatever its template says.</summary>
    public static string OnLines(string text, FeatureKind kind, LabelStyle style) =>
        kind == FeatureKind.Line && style.Orientation != Orientation.Level ? text.Replace('\n', ' ') : text;

    /// <summary>The size of a text with its own line breaks, and with its box if it is a shield. Null if it cannot be set.</summary>
    public static (double Width, double Height)? SizeOf(
        string text, FeatureKind kind, LabelStyle style, Typesetter typesetter)
    {
        var (width, lines) = (0.0, 0.0);
        LineInk? ink = null;
        foreach (var line in text.AsSpan().Split('\n'))
        {
            var metrics = Measure(text[line], kind, style, typesetter);
            if (metrics.HasMissingGlyph)
                return null;
            width = Math.Max(width, metrics.Width == 0 ? 0 : WidthOf(metrics, style.FontSize, style.LetterSpacing));
            lines += metrics.Scale;
            ink = ink?.With(metrics.Ink) ?? metrics.Ink;
        }

        var height = lines * LineHeightOf(style, style.FontSize, ink.GetValueOrDefault());
        var margin = style.Role == Role.Shield ? ShieldMargin * style.FontSize : 0;
        return width == 0 ? null : (width + 2 * margin, height + margin / 2);
    }

    /// <summary>A form of one line, as long as it is in a column.</summary>
    public static TextForm AsColumn(TextForm form, Typesetter typesetter) =>
        form with { Width = WidthOf(VerticalText.Measure(form.Lines[0], typesetter), form.FontSize, form.LetterSpacing) };

    /// <summary>MapLibre makes a name a column wherever it is steep on the screen, so each has room to be one.</summary>
    private static TextMetrics Measure(string line, FeatureKind kind, LabelStyle style, Typesetter typesetter) =>
        typesetter.IsForGlyphRanges && Columns.Suit(kind, style, line)
            ? VerticalText.Measure(line, typesetter)
            : typesetter.Measure(line);

    private static double LineHeightOf(LabelStyle style, double fontSize, LineInk ink) =>
        Math.Max(style.LineHeightAt(fontSize), ink.Height * fontSize);

    public TextForm Plain()
    {
        var spacing = Style.LetterSpacing != 0 && typesetter.Measure(slot.MarkedText).CanSpread
            ? Style.LetterSpacing
            : 0;
        var lines = Style.KeepsBreaks ? slot.MarkedText.Split('\n') : [slot.MarkedText];
        return new(lines, Style.FontSize, spacing, slot.Width, slot.Height, Fitting.None);
    }

    public List<TextForm> All()
    {
        List<TextForm> forms = [Plain()];
        for (var i = 0; i < Style.Fitting.Count; i++)
        {
            var step = Style.Fitting[i];
            if (!Applies(step))
                continue;
            forms.AddRange(After(step, forms));
            if (step == Fitting.Wrap && Style.WrapWidth is { } widest && slot.Width > widest)
                PreferNarrow(forms, widest);
        }

        if (Style.Fitting.Contains(Fitting.Key) && slot.Kind != FeatureKind.Line)
            AddKeys(forms);
        return forms;
    }

    private bool Applies(Fitting step) => step switch
    {
        Fitting.Key => false,
        Fitting.Rotate => slot.Kind == FeatureKind.Area && slot.Values.Angle == 0,
        Fitting.Outside => slot.Kind == FeatureKind.Area,
        Fitting.Callout => slot.Kind != FeatureKind.Line,
        Fitting.Wrap => slot.Kind != FeatureKind.Line && !slot.FixedSize,
        _ => !slot.FixedSize,
    };

    private List<TextForm> After(Fitting step, List<TextForm> forms)
    {
        List<TextForm> next = [];
        if (step == Fitting.Shrink)
        {
            var floor = Style.LeastFontSize();
            double[] sizes = floor >= Style.FontSize ? [] : Style.FontSize - floor > 1.5 ? [(Style.FontSize + floor) / 2, floor] : [floor];
            foreach (var size in sizes)
                next.AddRange(MostCompact(forms).Select(form => Shrunk(form, size)));
            return next;
        }

        foreach (var form in forms)
        {
            if (step == Fitting.Wrap)
                AddWrapped(form, next);
            else if (step == Fitting.Abbreviate)
                AddAbbreviated(form, next);
            else if (step == Fitting.Rotate ? form.Lines.Count < 3 && !form.Uses(Fitting.Outside | Fitting.Callout) : IsWorthMoving(form))
                next.Add(form with { Fitting = form.Fitting | step });
        }

        if (step == Fitting.Abbreviate)
            AddShortTexts(forms[0], mayShrink: forms.Exists(form => form.Uses(Fitting.Shrink)), next);
        return next;
    }

    private void AddShortTexts(TextForm first, bool mayShrink, List<TextForm> next)
    {
        var narrowest = slot.Width;
        foreach (var text in slot.Values.ShortTexts)
        {
            var form = Set([text], first with { Fitting = Fitting.None }, Fitting.Abbreviate);
            if (form.Width > narrowest * (1 - LeastSaving) || typesetter.Measure(text).HasMissingGlyph)
                continue;
            next.AddRange(mayShrink ? [form, Shrunk(form, Style.LeastFontSize())] : [form]);
            narrowest = form.Width;
        }
    }

    /// <summary>
    /// Room for a number, which is only given once the whole map is known. It is the last resort, wherever the style lists it.
    /// </summary>
    private void AddKeys(List<TextForm> forms)
    {
        var size = Math.Min(Style.FontSize, Math.Max(LargestKey, Style.MinFontSize ?? 0));
        var key = Set([new string('0', Style.KeyDigits)], new TextForm([], size, LetterSpacing: 0, 0, 0, Fitting.None), Fitting.Key);
        forms.Add(key);
        foreach (var step in Style.Fitting)
        {
            if (step is Fitting.Outside or Fitting.Callout && Applies(step))
                forms.Add(key with { Fitting = Fitting.Key | step });
        }
    }

    /// <summary>A label that has left its feature is not spoilt in other ways as well, but it may be one of its short names.</summary>
    private bool IsWorthMoving(TextForm form) =>
        ((form.Fitting & ~Fitting.Wrap) == 0 && (form.Lines.Count < 3 || Style.WrapWidth is not null))
        || (form.Fitting == Fitting.Abbreviate && slot.Values.ShortTexts.Contains(form.Lines[0]));

    /// <summary>The last form of each shape, so that a point's few candidates are not spent on near twins.</summary>
    private static IEnumerable<TextForm> MostCompact(List<TextForm> forms) =>
        forms.GroupBy(form => (Math.Min(form.Lines.Count, 2), form.Fitting & (Fitting.Rotate | Fitting.Outside | Fitting.Callout)))
            .Select(shape => shape.Last());

    private static TextForm Shrunk(TextForm form, double size)
    {
        var scale = size / form.FontSize;
        return new(form.Lines, size, form.LetterSpacing * scale, form.Width * scale, form.Height * scale, form.Fitting | Fitting.Shrink);
    }

    private static void PreferNarrow(List<TextForm> forms, double widest)
    {
        var limit = Math.Max(widest, forms.Where(form => (form.Fitting & ~Fitting.Wrap) == 0).Min(form => form.Width));
        var narrow = forms.First(form => form.Width <= limit && (form.Fitting & ~Fitting.Wrap) == 0);
        forms.Remove(narrow);
        forms.Insert(0, narrow);
        forms.RemoveAll(form => form.Width > 1.6 * limit);
    }

    private void AddWrapped(TextForm form, List<TextForm> next)
    {
        // Where a template has broken the text already, its longest line is wrapped.
        string[] given = [.. form.Lines];
        var longest = Array.IndexOf(given, given.MaxBy(line => PartMarks.Strip(line).Length));
        var narrowest = form.Width;
        foreach (var lines in LineBalancer.Wrappings(given[longest], Style.MaxLines - given.Length + 1, typesetter))
        {
            var wrapped = Set([.. given[..longest], .. lines, .. given[(longest + 1)..]], form, Fitting.Wrap);
            if (wrapped.Width > narrowest * (1 - LeastSaving))
                continue;
            next.Add(wrapped);
            narrowest = wrapped.Width;
        }
    }

    private void AddAbbreviated(TextForm form, List<TextForm> next)
    {
        var lines = Abbreviator.Shorten(form.Lines, Style);
        if (lines is not null && !typesetter.Measure(string.Concat(lines)).HasMissingGlyph
            && Set(lines, form, Fitting.Abbreviate) is var shortened && shortened.Width < form.Width - 1)
            next.Add(shortened);
    }

    /// <summary>Other lines, in the size and spacing of a form.</summary>
    public TextForm Set(string[] lines, TextForm source, Fitting step)
    {
        var (width, scales) = (0.0, 0.0);
        LineInk? ink = null;
        foreach (var line in lines)
        {
            var metrics = Measure(line, slot.Kind, Style, typesetter);
            width = Math.Max(width, WidthOf(metrics, source.FontSize, source.LetterSpacing));
            scales += metrics.Scale;
            ink = ink?.With(metrics.Ink) ?? metrics.Ink;
        }

        var height = scales * LineHeightOf(Style, source.FontSize, ink.GetValueOrDefault());
        return source with { Lines = lines, Width = width, Height = height, Fitting = source.Fitting | step };
    }
}
