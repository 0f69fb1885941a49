using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>Breaks contours under their numbers, so that the ground shows through and no halo is needed.</summary>
internal sealed class ContourGaps
{
    // In em: the clear space before and after a number, and the height of its figures with some above and below.
    private const double EndGap = 0.2;
    private const double FigureHeight = 0.95;

    private readonly Box[] gaps;
    private readonly RectIndex index;
    private readonly List<int> found = [];

    /// <param name="frameHeight">Shapes have y down.</param>
    public ContourGaps(IEnumerable<Label> labels, double frameHeight)
    {
        Box Gap(Box box, double em) =>
            new(box.X, frameHeight - box.Y, box.Width + 2 * EndGap * em, FigureHeight * em, box.Cos, -box.Sin);

        var numbers = labels.Where(label => label.Feature.Style.Contour is not null).Select(label => label.Placement);
        gaps = [.. numbers.SelectMany(number => number.Boxes.Select(box => Gap(box, number.FontSize)))];
        index = new RectIndex(Array.ConvertAll(gaps, gap => gap.Bounds()));
    }

    public Shape Broken(Shape contour) => contour with { Parts = [.. contour.Parts.SelectMany(PiecesOf)] };

    private List<double[]> PiecesOf(double[] line)
    {
        List<double[]> pieces = [];
        List<double> piece = [line[0], line[1]];
        for (var i = 2; i < line.Length; i += 2)
        {
            var (x0, y0) = (line[i - 2], line[i - 1]);
            var (x1, y1) = (line[i], line[i + 1]);
            double[] At(double share) => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];

            var drawnFrom = 0.0;
            foreach (var (from, to) in Hidden(x0, y0, x1, y1))
            {
                if (from > drawnFrom)
                    piece.AddRange(At(from));
                if (piece.Count >= Shape.LeastLineLength)
                    pieces.Add([.. piece]);
                drawnFrom = Math.Max(drawnFrom, to);
                piece = [.. At(drawnFrom)];
            }

            if (drawnFrom < 1)
                piece.AddRange(line[i], line[i + 1]);
        }

        return piece.Count >= Shape.LeastLineLength ? [.. pieces, [.. piece]] : pieces;
    }

    /// <summary>The shares of a segment that lie in gaps, in order.</summary>
    private List<(double From, double To)> Hidden(double x0, double y0, double x1, double y1)
    {
        List<(double, double)> hidden = [];
        index.Find(Rect.Between(x0, y0, x1, y1), found);
        foreach (var gap in found.Select(i => gaps[i]))
        {
            var (start, end) = (gap.ToLocal(x0, y0), gap.ToLocal(x1, y1));
            var local = Rect.Around(0, 0, gap.Width / 2, gap.Height / 2);
            if (local.Clips(start.Along, start.Up, end.Along, end.Up, out var from, out var to))
                hidden.Add((from, to));
        }

        hidden.Sort();
        return hidden;
    }
}
