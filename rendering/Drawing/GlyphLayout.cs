using System.Text;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Text.Bidi;

namespace MapLabel.Rendering.Drawing;

/// <summary>
/// Sets a label's glyphs into its footprint, from the same shaping that measured it.
/// </summary>
internal sealed class GlyphLayout(Placement placement, Typesetter typesetter, double frameHeight)
{
    /// <summary>In em, from the middle of an ideograph's square down to its baseline.</summary>
    private const double SquareDrop = 0.38;

    // Where letters meet, in em above the baseline: Arabic along its foot, Indic scripts along
    // their headline.
    private const double FootHeight = 0.04;
    private const double HeadlineHeight = 0.58;

    /// <summary>In em. A letter that is drawn out further looks deformed.</summary>
    private const double LongestReach = 0.1;

    private readonly ShapedText[] shaped = Shaped(placement.Lines, typesetter);
    private readonly IReadOnlyList<string> plain = typesetter.Plain(placement.Lines);
    private readonly double size = placement.FontSize;

    /// <summary>In em. Tall ink is moved to lie within its line.</summary>
    private readonly double raise = RaiseOf(placement, typesetter);

    /// <summary>Whether its characters stand upright, one below another.</summary>
    public bool IsColumn { get; init; }

    private bool KeepsSources { get; init; }

    /// <summary>A layout whose glyphs say what they are, spaces too.</summary>
    public static GlyphLayout WithSources(TextSource source) =>
        new(source.Placement, source.Typesetter, source.FrameHeight) { IsColumn = source.IsColumn, KeepsSources = true };

    public GlyphRun[] Runs() =>
        IsColumn ? ColumnRuns(shaped[0])
        : placement.Curved ? CurvedRuns(shaped[0])
        : StraightRuns();

    /// <summary>From the middle of the first line down to its baseline, in px.</summary>
    public double Drop() => DropOf(shaped[0]);

    /// <summary>The clusters of a column, each with the marks of its type.</summary>
    public IEnumerable<TextLine> ColumnPieces()
    {
        var starts = shaped[0].ClusterStarts;
        foreach (var (cluster, (box, left, baseline)) in ColumnCells(shaped[0]).Index())
        {
            var end = cluster + 1 < starts.Length ? starts[cluster + 1] : plain[0].Length;
            var text = PartMarks.Slice(placement.Lines[0], starts[cluster], end).ToString();
            yield return new TextLine(text, Place(box, left, baseline, scale: 1, stretch: 1), Width: -2 * left);
        }
    }

    public TextLine[] Lines()
    {
        var lines = new TextLine[shaped.Length];
        for (var line = 0; line < lines.Length; line++)
        {
            var (left, baseline) = Origin(line);
            var place = Place(Whole(), left, baseline, scale: 1, stretch: 1);
            lines[line] = new TextLine(plain[line], place, WidthOf(shaped[line]));
        }

        return lines;
    }

    private static ShapedText[] Shaped(IReadOnlyList<string> lines, Typesetter typesetter)
    {
        var levels = WrappedName.LevelsOf(typesetter.Plain(lines));
        return [.. lines.Select((line, index) => typesetter.Shape(line, levels?[index]))];
    }

    private static double RaiseOf(Placement placement, Typesetter typesetter)
    {
        var ink = typesetter.InkOf(placement.Lines);
        if (ink == default)
            return 0;
        var lines = placement.Lines.Sum(line => typesetter.Measure(line).Scale);
        return ink.RaiseWithin(placement.Boxes[0].Height / lines / placement.FontSize);
    }

    /// <summary>Adds a glyph whose cluster starts at (x, y) in em, unless it is blank.</summary>
    private void Add(List<PlacedGlyph> glyphs, int line, ShapedGlyph glyph, double x, double y)
    {
        var outline = glyph.Face.Outline(glyph.Id);
        if (outline.Steps.Count == 0 && !KeepsSources)
            return;

        var left = (x + glyph.X) * GlyphOutline.UnitsPerEm;
        var up = (y + glyph.Y) * GlyphOutline.UnitsPerEm;
        var source = KeepsSources ? new GlyphSource(glyph.Face, glyph.Id, TextOf(line, glyph)) : null;
        glyphs.Add(new PlacedGlyph(outline, (float)left, (float)up, source));
    }

    /// <summary>
    /// A glyph that is some character's own stands for that. The first of the others stands for the rest of their
    /// cluster.
    /// </summary>
    private string TextOf(int line, ShapedGlyph glyph)
    {
        var (text, starts) = (plain[line], shaped[line].ClusterStarts);
        var start = starts[glyph.Cluster];
        var end = starts.Where(other => other > start).Append(text.Length).Min();
        var characters = text[start..end].EnumerateRunes().ToList();
        bool IsOwn(ShapedGlyph other, Rune character) =>
            other.Face.Font.TryGetNominalGlyph(character.Value, out var id) && id == other.Id;

        if (characters.Exists(character => IsOwn(glyph, character)))
            return characters.Find(character => IsOwn(glyph, character)).ToString();
        var cluster = Array.FindAll(shaped[line].Glyphs, other => other.Cluster == glyph.Cluster);
        bool HasCharacter(ShapedGlyph other) => characters.Exists(character => IsOwn(other, character));
        bool HasGlyph(Rune character) => Array.Exists(cluster, other => IsOwn(other, character));

        var isFirst = Array.Find(cluster, other => !HasCharacter(other)) == glyph;
        return isFirst ? string.Concat(characters.Where(character => !HasGlyph(character))) : "";
    }

    /// <summary>Whether it is of the Indic scripts, from Devanagari to Tibetan.</summary>
    private static bool HangsFromHeadline(char letter) => letter is >= '\u0900' and < '\u1000';

    private static (double X, double Y) AboveCentre(Box box, double up) =>
        (box.X - up * box.Sin, box.Y + up * box.Cos);

    private double WidthOf(ShapedText line)
    {
        var gaps = Math.Max(0, line.Metrics.Clusters - 1);
        var metrics = IsColumn ? VerticalText.Measure(placement.Lines[0], typesetter) : line.Metrics;
        return metrics.Width * size + gaps * placement.LetterSpacing;
    }

    /// <summary>The label's box, or for curved text a straight one in its place.</summary>
    private Box Whole()
    {
        if (!placement.Curved)
            return placement.Boxes[0];
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(placement.Angle));
        return new Box(placement.X, placement.Y, WidthOf(shaped[0]), size, cos, sin);
    }

    /// <summary>The left end of a line's baseline, from the middle of the label.</summary>
    private (double Along, double Up) Origin(int line)
    {
        var box = Whole();
        var left = placement.Align switch
        {
            TextAlign.Left => -box.Width / 2,
            TextAlign.Right => box.Width / 2 - WidthOf(shaped[line]),
            _ => -WidthOf(shaped[line]) / 2,
        };

        // Each line's share of the height follows its largest part.
        var (above, all) = (0.0, 0.0);
        for (var other = 0; other < shaped.Length; other++)
        {
            above += other < line ? shaped[other].Metrics.Scale : 0;
            all += shaped[other].Metrics.Scale;
        }

        var middle = box.Height * (0.5 - (above + shaped[line].Metrics.Scale / 2) / all);
        return (left, middle - DropOf(shaped[line]));
    }

    /// <summary>From a line's middle down to the baseline that its parts share, in px.</summary>
    private double DropOf(ShapedText line) => (LineInk.BaselineDrop - raise) * size * line.Metrics.Scale;

    /// <summary>One run for each stretch of one type, from left to right and from the top.</summary>
    private GlyphRun[] StraightRuns()
    {
        List<GlyphRun> runs = [];
        var glyphs = new List<PlacedGlyph>(shaped.Sum(line => line.Glyphs.Length));
        var first = Origin(0);
        var part = 0;
        for (var line = 0; line < shaped.Length; line++)
        {
            var (left, baseline) = Origin(line);
            var x = (left - first.Along) / size;
            var y = (baseline - first.Up) / size;
            var cluster = 0;
            foreach (var glyph in shaped[line].Glyphs)
            {
                for (; cluster < glyph.Cluster; cluster++)
                    x += shaped[line].ClusterAdvances[cluster] + placement.LetterSpacing / size;
                if (shaped[line].PartOf(cluster) != part && glyphs.Count > 0)
                    EndRun();
                part = shaped[line].PartOf(cluster);
                Add(glyphs, line, glyph, x / typesetter.ScaleOf(part), y / typesetter.ScaleOf(part));
            }
        }

        EndRun();
        return [.. runs];

        void EndRun()
        {
            runs.Add(Run(placement.Boxes[0], first.Along, first.Up, stretch: 1, glyphs, part));
            glyphs.Clear();
        }
    }

    private GlyphRun[] CurvedRuns(ShapedText text)
    {
        var runs = new List<GlyphRun>();
        var glyphs = new List<PlacedGlyph>();
        for (var cluster = 0; cluster < text.ClusterAdvances.Length; cluster++)
        {
            if (!TakeCluster(text, cluster, glyphs))
                continue;
            var advance = text.ClusterAdvances[cluster] * size;
            var left = Reach(text, cluster, cluster - 1);
            var right = Reach(text, cluster, cluster + 1);
            var stretch = advance > 0 ? (advance + left + right) / advance : 1;
            var start = -advance / 2 - left;
            runs.Add(Run(placement.Boxes[cluster], start, -DropOf(text), stretch, glyphs, text.PartOf(cluster)));
        }

        return [.. runs];
    }

    /// <summary>Fills the list with one cluster's glyphs, and returns whether there are any.</summary>
    private bool TakeCluster(ShapedText text, int cluster, List<PlacedGlyph> glyphs)
    {
        glyphs.Clear();
        foreach (var glyph in text.Glyphs)
        {
            if (glyph.Cluster == cluster)
                Add(glyphs, line: 0, glyph, 0, 0);
        }

        return glyphs.Count > 0;
    }

    private GlyphRun[] ColumnRuns(ShapedText text)
    {
        var runs = new List<GlyphRun>();
        var glyphs = new List<PlacedGlyph>();
        foreach (var (cluster, (box, left, baseline)) in ColumnCells(text).Index())
        {
            if (TakeCluster(text, cluster, glyphs))
                runs.Add(Run(box, left, baseline, stretch: 1, glyphs, text.PartOf(cluster)));
        }

        return [.. runs];
    }

    /// <summary>Each cluster's own axes, and where its baseline begins in them.</summary>
    private IEnumerable<(Box Box, double Left, double Baseline)> ColumnCells(ShapedText text)
    {
        foreach (var (cluster, box) in (placement.Curved ? placement.Boxes : StraightCells(text)).Index())
        {
            var left = -text.ClusterAdvances[cluster] * size / 2;
            var em = size * typesetter.ScaleOf(text.PartOf(cluster));
            yield return VerticalText.Stands(plain[0], text.ClusterStarts[cluster])
                ? (box with { Cos = -box.Sin, Sin = box.Cos }, left, -SquareDrop * em)
                : (box, left, -DropOf(text));
        }
    }

    private IEnumerable<Box> StraightCells(ShapedText text)
    {
        var whole = placement.Boxes[0];
        var reached = -WidthOf(text) / 2;
        foreach (var advance in VerticalText.AdvancesOf(placement.Lines[0], typesetter))
        {
            var along = reached + advance * size / 2;
            yield return whole with { X = whole.X + along * whole.Cos, Y = whole.Y + along * whole.Sin };
            reached += advance * size + placement.LetterSpacing;
        }
    }

    /// <summary>
    /// On the outside of a bend, joined letters would part. Each is drawn out by this much, half of
    /// the gap, to meet its neighbour.
    /// </summary>
    private double Reach(ShapedText text, int cluster, int neighbour)
    {
        if (text.Metrics.CanSpread || neighbour < 0 || neighbour >= text.ClusterAdvances.Length)
            return 0;
        var letter = plain[0][text.ClusterStarts[cluster]];
        var joinHeight = HangsFromHeadline(letter) ? HeadlineHeight : FootHeight;
        var up = joinHeight * typesetter.ScaleOf(text.PartOf(cluster)) * size - DropOf(text);
        var own = AboveCentre(placement.Boxes[cluster], up);
        var other = AboveCentre(placement.Boxes[neighbour], up);

        var (dx, dy) = (other.X - own.X, other.Y - own.Y);
        var advances = text.ClusterAdvances[cluster] + text.ClusterAdvances[neighbour];
        var distanceIfStraight = advances * size / 2;
        var gap = Math.Sqrt(dx * dx + dy * dy) - distanceIfStraight;
        return Math.Clamp(gap / 2, 0, LongestReach * size);
    }

    private GlyphRun Run(
        Box box, double along, double up, double stretch, List<PlacedGlyph> glyphs, int part)
    {
        var scale = size * typesetter.ScaleOf(part) / GlyphOutline.UnitsPerEm;
        return new(Place(box, along, up, scale, stretch), [.. glyphs], part);
    }

    /// <summary>
    /// Into the picture, from axes with y up that turn with the box, and start so far from its
    /// centre.
    /// </summary>
    private Transform Place(Box box, double along, double up, double scale, double stretch)
    {
        var x = box.X + along * box.Cos - up * box.Sin;
        var y = box.Y + along * box.Sin + up * box.Cos;
        var wide = scale * stretch;
        return new Transform(
            wide * box.Cos, -wide * box.Sin,
            -scale * box.Sin, -scale * box.Cos,
            x, frameHeight - y);
    }
}
