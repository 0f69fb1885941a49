using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Text.Bidi;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;
using MapLabel.Rendering.Results;
using MapLabel.Rendering.Web.Glyphs;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>The properties from which <see cref="LabelLayers"/> draws a label in one of our own styles.</summary>
internal sealed class OwnLettering(StyleNeeds needs, FontLibrary fonts)
{
    public const string Pinned = "pinned labels";

    private const string Newcomers = "labels";
    private const string Minor = "minor labels";
    private const string Middle = "middle labels";
    private const string Major = "major labels";
    private const double LeastMiddle = 4;
    private const double LeastMajor = 7;

    /// <summary>No importance has so many binary digits.</summary>
    private const int TiersPerPriority = 64;

    private readonly Speller speller = new(needs.Fonts, fonts);
    private readonly Dictionary<string, (int Width, int Height)> pictures = [];

    /// <summary>The least first. A sort key ranks labels only within their layer.</summary>
    public static List<string> Groups { get; } = [Newcomers, Minor, Middle, Major, Pinned];

    /// <summary>Offsets are in em, along the text and down from it.</summary>
    public static (double Along, double Down) OffsetOf(Pose pose)
    {
        var axes = new Box(0, 0, 0, 0, Math.Cos(pose.Angle), Math.Sin(pose.Angle));
        var (along, up) = pose.Path is { } path ? (0, path.Lift) : axes.ToLocal(pose.OffsetX, pose.OffsetY);

        // Adding zero does away with a negative zero.
        return (Math.Round(along / pose.Form.FontSize, 3) + 0.0, Math.Round(-up / pose.Form.FontSize, 3) + 0.0);
    }

    public static Course CourseOf(Slot slot, Pose pose)
    {
        var style = slot.Looks[pose.Look].Style;
        var hasDirection = style.Orientation == Orientation.Forward || slot.Values.Elevation is not null;
        return !pose.IsTurned ? Course.Level : hasDirection && pose.Path is not null ? Course.Forward : Course.Upright;
    }

    public Lettered Of(WebLabel label, Pose pose)
    {
        var slot = label.Label.Slot;
        var style = slot.Looks[pose.Look].Style;
        var plain = PartMarks.Strip(pose.Form.Lines);
        var lines = string.Join('\n', WrappedName.Marked(plain));
        var isMixed = PartMarks.AreIn(pose.Form.Lines, style);
        var lineCount = isMixed ? ScalesOf(pose.Form, style) : pose.Form.Lines.Count;
        var leading = LeadingOf(pose.Form, lineCount);
        var raise = RaiseOf(pose.Form, style, lineCount);
        var mayStand = !isMixed && raise == 0 && Columns.Suit(slot.Kind, style, plain[0]);
        var column = mayStand ? speller.SpellForColumn(style, plain[0]) : null;
        var (font, spelling) = column ?? speller.Spell(style, plain, raise);
        if (isMixed || spelling is not null)
            needs.KeepSpriteMark();
        var symbol = SymbolOf(slot, pose, style);
        if (symbol is not null)
            needs.WidestRim = Math.Max(needs.WidestRim, RimOf(symbol, pose));
        var (along, down) = OffsetOf(pose);
        return new Lettered(LayerOf(slot, pose, leading) with { IsMixed = isMixed },
        [
            (TextField.Lines, lines),
            (TextField.Shaped, spelling),
            .. isMixed ? SectionsOf(pose.Form, style, leading ?? LabelStyle.UsualLineSpacing, raise) : [],
            ("font", font),
            ("font_size", Math.Round(pose.Form.FontSize, 2, MidpointRounding.ToZero)),
            ("letter_spacing", SpacingOf(pose.Form)),
            ("color", style.Color),
            ("halo_color", style.HaloColor),
            ("halo_width", style.HaloWidth),
            ("role", style.Role.Word()),
            ("symbol", symbol),
            ("dx", along),
            ("dy", down),
            ("align", AlignmentOf(pose)),
            ("vertical", column is not null && RunsDown(pose) ? true : null),
            ("sort_key", SortKeyOf(label.Label)),
        ]);
    }

    private static bool RunsDown(Pose pose) => pose.Path is { Spots: [var first, .., var last] }
        ? Columns.RunsDown(BoxGeometry.OfSegment(first.X, first.Y, last.X, last.Y))
        : Columns.RunsDown(new Box(0, 0, 0, 0, Math.Cos(pose.Angle), Math.Sin(pose.Angle)));

    /// <summary>In em. It goes into the glyphs, since an offset would move MapLibre's box out of its room.</summary>
    private double RaiseOf(TextForm form, LabelStyle style, double lines)
    {
        if (form.Lines.All(line => !line.AsSpan().ContainsAnyInRange(Scripts.FirstAfterLatin, char.MaxValue)))
            return 0;
        return Math.Round(fonts.For(style).InkOf(form.Lines).RaiseWithin(form.Height / lines / form.FontSize), 3);
    }

    private IEnumerable<(string Key, object? Value)> SectionsOf(
        TextForm form, LabelStyle style, double leading, double raise)
    {
        var parts = speller.SpellParts(
            style, form.Lines, (scale, largest) => Sections.RaiseOf(scale, largest, leading) + raise * largest / scale);
        needs.MostSections = Math.Max(needs.MostSections, parts.Count);
        return Sections.PropertiesOf(parts, style);
    }

    private double ScalesOf(TextForm form, LabelStyle style) =>
        form.Lines.Sum(line => fonts.For(style).Measure(line).Scale);

    private static LabelLayer LayerOf(Slot slot, Pose pose, double? leading)
    {
        var group = slot.Rank.Priority switch { >= LeastMajor => Major, >= LeastMiddle => Middle, _ => Minor };
        return slot.Pin is null
            ? new LabelLayer(group, CourseOf(slot, pose), leading) { GroupInBetween = Newcomers }
            : new LabelLayer(Pinned, CourseOf(slot, pose), leading);
    }

    /// <summary>A single line may take less height than it has, and so needs no layer of its own for more.</summary>
    /// <param name="lines">How many lines of its own type it is high.</param>
    private static double? LeadingOf(TextForm form, double lines)
    {
        var leading = Math.Floor(form.Height / lines / form.FontSize * 100 + 1e-4) / 100;
        var isUsual = form.Lines.Count == 1
            ? leading >= LabelStyle.UsualLineSpacing
            : leading == LabelStyle.UsualLineSpacing;
        return isUsual ? null : leading;
    }

    /// <summary>In em. Null if there is none.</summary>
    private static double? SpacingOf(TextForm form) =>
        form.LetterSpacing == 0 ? null : Math.Round(form.LetterSpacing / form.FontSize, 4);

    private static string? AlignmentOf(Pose pose) => pose.Form.Lines.Count == 1 ? null : pose.Position switch
    {
        Position.TR or Position.R or Position.BR => "left",
        Position.TL or Position.L or Position.BL => "right",
        _ => null,
    };

    /// <summary>The lowest is placed first. Near equals share a key, since MapLibre draws each key by itself.</summary>
    private static double SortKeyOf(ZoomLabel label)
    {
        var (priority, importance) = label.Slot.Rank;
        return label.IsRepeat ? 1 : 0 - Math.Round(TiersPerPriority * priority + Math.ILogB(importance));
    }

    private string? SymbolOf(Slot slot, Pose pose, LabelStyle style)
    {
        if (pose.HasSymbol)
            return needs.SymbolFor(slot, style);
        return style.Role == Role.Shield ? needs.ShieldFor(style, pose.Form.Width, pose.Form.Height) : null;
    }

    /// <summary>The px by which a symbol's picture, with its clear edge, is larger than the room that it has.</summary>
    private double RimOf(string symbol, Pose pose)
    {
        const double Spare = 0.15;
        var marks = needs.Symbols[symbol];
        if (!pictures.TryGetValue(symbol, out var picture))
            pictures[symbol] = picture = (Sprite.SideOf(marks, axis: 0), Sprite.SideOf(marks, axis: 1));
        var (width, height) = pose.HasSymbol
            ? (pose.Symbol.Width(), pose.Symbol.Height())
            : (pose.Form.Width, pose.Form.Height);
        var excess = Math.Max(picture.Width - width, picture.Height - height);
        return Math.Round(Math.Max(0, excess / 2 + Spare), 1, MidpointRounding.ToPositiveInfinity);
    }
}
