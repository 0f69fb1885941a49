using MapLabel.Engine.Text;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// Writes paths in PDF's operators: m moves, l draws a line, c a curve, h closes.
/// </summary>
internal static class PdfPaths
{
    /// <summary>Where the control points of a quarter circle lie, in radii.</summary>
    private const double Kappa = 0.5523;

    public static void Write(Shape shape, Utf8Output page)
    {
        foreach (var part in shape.Parts)
        {
            for (var i = 0; i < part.Length; i += 2)
                page.Numbers(part.AsSpan(i, 2)).Write(i == 0 ? " m " : " l ");
            if (shape.Closed)
                page.Write("h ");
        }
    }

    public static void Write(Disc disc, Utf8Output page)
    {
        var (x, y, radius) = disc;
        page.Numbers([x + radius, y]).Write(" m ");

        // Each quarter runs from one spoke to the next.
        var (fromX, fromY) = (radius, 0.0);
        for (var quarter = 0; quarter < 4; quarter++)
        {
            var (toX, toY) = (-fromY, fromX);
            page.Numbers([x + fromX + Kappa * toX, y + fromY + Kappa * toY]).Write(' ');
            page.Numbers([x + toX + Kappa * fromX, y + toY + Kappa * fromY]).Write(' ');
            page.Numbers([x + toX, y + toY]).Write(" c ");
            (fromX, fromY) = (toX, toY);
        }
    }

    public static void Write(GlyphOutline outline, Utf8Output form)
    {
        float[] before = [0, 0];
        foreach (var (command, points) in outline.Steps)
        {
            if (command == 'Q')
                form.Numbers(AsCubic(before[^2], before[^1], points), decimals: 1);
            else
                form.Numbers([.. points], decimals: 1);
            form.Write(OperatorOf(command));
            before = points;
        }
    }

    /// <summary>PDF has only cubic curves.</summary>
    private static double[] AsCubic(double startX, double startY, float[] quadratic)
    {
        double controlX = quadratic[0], controlY = quadratic[1];
        double endX = quadratic[2], endY = quadratic[3];
        return
        [
            (startX + 2 * controlX) / 3, (startY + 2 * controlY) / 3,
            (endX + 2 * controlX) / 3, (endY + 2 * controlY) / 3,
            endX, endY,
        ];
    }

    private static string OperatorOf(char command) => command switch
    {
        'M' => " m ",
        'L' => " l ",
        'Z' => "h ",
        _ => " c ",
    };
}
