namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>Lays shapes into a coverage. Each of a shape's parts is a list of x, y pairs.</summary>
internal sealed class Tracer(Coverage coverage)
{
    private readonly AreaFiller filler = new(coverage);
    private readonly LineStroker stroker = new(coverage);

    public Coverage Coverage => coverage;

    public void Fill(double[][] rings, in Transform toPixels, FillRule rule)
    {
        foreach (var ring in rings)
            filler.Add(ring, toPixels);
        filler.Fill(rule);
    }

    public void Stroke(double[][] lines, bool closed, in Transform toPixels, in Pen pen)
    {
        foreach (var line in lines)
            stroker.Stroke(line, closed, toPixels, pen);
    }
}
