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

    private LabelStyle Style => slot.Style;

    public static double WidthOf(TextMetrics metrics, double fontSize, double letterSpacing) =>
        metrics.Width * fontSize + (metrics.CanSpread ? Math.Max(metrics.Clusters - 1, 0) * letterSpacing : 0);

    public TextForm Plain() => new(
        [slot.Text], Style.FontSize, Style.LetterSpacing != 0 && typesetter.Measure(slot.Text).CanSpread ? Style.LetterSpacing : 0,
        slot.Width, slot.Height, Fitting.None);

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

        return forms;
    }

    private bool Applies(Fitting step) => step switch
    {
        Fitting.Rotate or Fitting.Outside => slot.Kind == FeatureKind.Area,
        Fitting.Callout => slot.Kind != FeatureKind.Line,
        Fitting.Wrap => slot.Kind != FeatureKind.Line && !slot.FixedSize,
        _ => !slot.FixedSize,
    };

    private List<TextForm> After(Fitting step, List<TextForm> forms)
    {
        List<TextForm> next = [];
        if (step == Fitting.Shrink)
        {
            var floor = Style.MinFontSize ?? Style.FontSize * LabelStyle.UsualShrinkFloor;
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

        return next;
    }

    /// <summary>A label that has left its feature is not spoilt in other ways as well.</summary>
    private bool IsWorthMoving(TextForm form) =>
        (form.Fitting & ~Fitting.Wrap) == 0 && (form.Lines.Count < 3 || Style.WrapWidth is not null);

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
        var narrowest = form.Width;
        foreach (var lines in LineBalancer.Wrappings(form.Lines[0], Style.MaxLines, typesetter))
        {
            var wrapped = Set(lines, form, Fitting.Wrap);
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

    private TextForm Set(string[] lines, TextForm source, Fitting step)
    {
        double width = 0;
        foreach (var line in lines)
            width = Math.Max(width, WidthOf(typesetter.Measure(line), source.FontSize, source.LetterSpacing));
        var height = lines.Length * Style.LineHeightAt(source.FontSize);
        return source with { Lines = lines, Width = width, Height = height, Fitting = source.Fitting | step };
    }
}
