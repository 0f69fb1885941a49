using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Text;

namespace MapLabel.Formats.Drawing;

/// <summary>Sets a label's glyphs into its footprint, from the same shaping that measured it.</summary>
internal sealed class GlyphLayout(Placement placement, Typesetter typesetter, double frameHeight)
{
    /// <summary>How far the baseline lies below a line's middle, in em: half the height of a capital.</summary>
    private const double BaselineDrop = 0.35;

    // Where letters meet, in em above the baseline: Arabic along its foot, Indic scripts along their headline.
    private const double FootHeight = 0.04;
    private const double HeadlineHeight = 0.58;

    private readonly ShapedText[] shaped = [.. placement.Lines.Select(typesetter.Shape)];
    private readonly double size = placement.FontSize;

    public GlyphRun[] Runs() => placement.Curved ? CurvedRuns(shaped[0]) : [StraightRun()];

    public TextLine[] Lines() => [.. shaped.Select((line, index) =>
    {
        var (left, baseline) = Origin(index);
        return new TextLine(placement.Lines[index], Place(Whole(), left, baseline, 1, 1), WidthOf(line));
    })];

    private static PlacedGlyph At(ShapedGlyph glyph, double x, double y) => new(
        glyph.Face.Outline(glyph.Id), (float)((x + glyph.X) * GlyphOutline.UnitsPerEm), (float)((y + glyph.Y) * GlyphOutline.UnitsPerEm));

    private double WidthOf(ShapedText line) => line.Metrics.Width * size + Math.Max(0, line.Metrics.Clusters - 1) * placement.LetterSpacing;

    /// <summary>The label's box, or for curved text a straight one in its place.</summary>
    private Box Whole()
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(placement.Angle));
        return placement.Curved ? new Box(placement.X, placement.Y, WidthOf(shaped[0]), size, cos, sin) : placement.Boxes[0];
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
        return (left, box.Height * (0.5 - (line + 0.5) / shaped.Length) - BaselineDrop * size);
    }

    private GlyphRun StraightRun()
    {
        var glyphs = new List<PlacedGlyph>();
        var first = Origin(0);
        for (var line = 0; line < shaped.Length; line++)
        {
            var (left, baseline) = Origin(line);
            var (x, cluster) = ((left - first.Along) / size, 0);
            foreach (var glyph in shaped[line].Glyphs)
            {
                for (; cluster < glyph.Cluster; cluster++)
                    x += shaped[line].ClusterAdvances[cluster] + placement.LetterSpacing / size;
                glyphs.Add(At(glyph, x, (baseline - first.Up) / size));
            }
        }

        return Run(placement.Boxes[0], first.Along, first.Up, 1, glyphs);
    }

    private GlyphRun[] CurvedRuns(ShapedText text)
    {
        var clusters = text.Glyphs.ToLookup(glyph => glyph.Cluster, glyph => At(glyph, 0, 0));
        var runs = new List<GlyphRun>();
        for (var i = 0; i < text.ClusterAdvances.Length; i++)
        {
            var advance = text.ClusterAdvances[i] * size;
            var (left, right) = text.Metrics.CanSpread ? (0, 0) : (Reach(text, i, i - 1), Reach(text, i, i + 1));
            var stretch = advance > 0 ? (advance + left + right) / advance : 1;
            runs.Add(Run(placement.Boxes[i], -advance / 2 - left, -BaselineDrop * size, stretch, clusters[i]));
        }

        return [.. runs.Where(run => run.Glyphs.Length > 0)];
    }

    /// <summary>
    /// On the outside of a bend, joined letters would part. Each is drawn out by this much, half of the gap, to meet its neighbour.
    /// </summary>
    private double Reach(ShapedText text, int cluster, int neighbour)
    {
        if (neighbour < 0 || neighbour >= text.ClusterAdvances.Length)
            return 0;
        var hangs = placement.Lines[0][text.ClusterStarts[cluster]] is >= '\u0900' and < '\u1000';
        var up = ((hangs ? HeadlineHeight : FootHeight) - BaselineDrop) * size;
        var (own, other) = (placement.Boxes[cluster], placement.Boxes[neighbour]);
        var (dx, dy) = (other.X - up * other.Sin - (own.X - up * own.Sin), other.Y + up * other.Cos - (own.Y + up * own.Cos));
        var gap = Math.Sqrt(dx * dx + dy * dy) - (text.ClusterAdvances[cluster] + text.ClusterAdvances[neighbour]) * size / 2;
        return Math.Clamp(gap / 2, 0, 0.1 * size);
    }

    private GlyphRun Run(Box box, double along, double up, double stretch, IEnumerable<PlacedGlyph> glyphs) =>
        new(Place(box, along, up, size / GlyphOutline.UnitsPerEm, stretch), [.. glyphs.Where(glyph => glyph.Outline.Steps.Count > 0)]);

    private Transform Place(Box box, double along, double up, double scale, double stretch) => new(
        scale * stretch * box.Cos, -scale * stretch * box.Sin, -scale * box.Sin, -scale * box.Cos,
        box.X + along * box.Cos - up * box.Sin, frameHeight - (box.Y + along * box.Sin + up * box.Cos));
}
