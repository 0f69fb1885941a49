using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// Sets a name as its label was once lettered. The words and the type are today's, so that a label which is kept still
/// follows a new name or a new style.
/// </summary>
internal static class KeptForms
{
    /// <summary>The pinned slot with its lettering settled, and as large as that makes its label.</summary>
    public static Slot Lettered(Slot slot, Typesetter typesetter)
    {
        if (slot.Pin?.Setting is not { } setting)
            return slot;

        var form = Like(setting, slot, typesetter);
        var settled = new TypeSetting(form.Lines, form.FontSize, form.LetterSpacing, form.Fitting)
        {
            Align = form.Uses(Fitting.Key) ? TextAlign.Center : setting.Align,
            HasLeader = setting.HasLeader,
            Curve = form.Lines.Count == 1 && slot.Kind != FeatureKind.Point ? setting.Curve : [],
        };
        return slot with { Pin = slot.Pin with { Setting = settled }, Width = form.Width, Height = form.Height };
    }

    public static TextForm Like(TypeSetting setting, Slot slot, Typesetter typesetter)
    {
        var text = new TextForms(slot, typesetter);
        var plain = text.Plain();
        if (slot.FixedSize || slot.Style.Role == Role.Shield)
            return plain;

        var forms = text.All();
        if (setting.Fitting.HasFlag(Fitting.Key) && forms.Find(form => form.Uses(Fitting.Key)) is { } key)
        {
            var digits = setting.Lines is [var number] ? number.Length : slot.Style.KeyDigits;
            return text.Set([new string('0', digits)], key with { Fitting = setting.Fitting }, Fitting.None);
        }

        var (lines, isShortened) = LinesLike(setting.Lines, plain, forms);
        var isShrunk = setting.Fitting.HasFlag(Fitting.Shrink) && setting.FontSize < plain.FontSize;
        var size = isShrunk ? Math.Max(setting.FontSize, slot.Style.FontSizeFloor) : plain.FontSize;

        var spacing = plain.LetterSpacing * size / plain.FontSize;
        var maySpread = slot is { Kind: FeatureKind.Area, Style.Spread: true };
        if (maySpread && typesetter.Measure(lines[0]).CanSpread)
            spacing = Math.Max(spacing, setting.LetterSpacing);

        var fitting = setting.Fitting & (Fitting.Rotate | Fitting.Outside | Fitting.Callout);
        fitting |= lines.Length > plain.Lines.Count ? Fitting.Wrap : Fitting.None;
        fitting |= isShortened ? Fitting.Abbreviate : Fitting.None;
        fitting |= isShrunk ? Fitting.Shrink : Fitting.None;
        return text.Set(lines, plain with { FontSize = size, LetterSpacing = spacing }, fitting);
    }

    private static (string[] Lines, bool IsShortened) LinesLike(
        IReadOnlyList<string> kept, TextForm plain, List<TextForm> forms)
    {
        if (kept.Count == 0)
            return ([.. plain.Lines], false);

        foreach (var form in forms.Prepend(plain))
        {
            if (BrokenLike(string.Join(' ', form.Lines), kept) is { } broken)
                return (broken, form.Uses(Fitting.Abbreviate));
        }

        // The name has changed, so only the number of its lines can stay.
        var whole = forms.Prepend(plain).Where(form => (form.Fitting & ~Fitting.Wrap) == 0);
        return ([.. whole.MinBy(form => Math.Abs(form.Lines.Count - kept.Count))!.Lines], false);
    }

    /// <summary>
    /// A text broken where some lines are. Null if they do not spell it, in small letters or capitals.
    /// </summary>
    private static string[]? BrokenLike(string marked, IReadOnlyList<string> lines)
    {
        var text = PartMarks.Strip(marked);
        var broken = new string[lines.Count];
        var start = 0;
        foreach (var (index, line) in lines.Index())
        {
            while (start < text.Length && text[start] == ' ')
                start++;
            if (line.Length == 0 || !text.AsSpan(start).StartsWith(line, StringComparison.OrdinalIgnoreCase))
                return null;

            broken[index] = PartMarks.Slice(marked, start, start + line.Length).ToString();
            start += line.Length;
        }

        return start == text.Length ? broken : null;
    }
}
