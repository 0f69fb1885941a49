namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// Sorts painted shapes into layers, by level and rank. Lines of one paint are drawn together.
/// Areas keep the order in which they came, so that a small one is not buried.
/// </summary>
internal sealed class SymbolizerStack
{
    private static readonly Paint AnyFill = new();

    private readonly Dictionary<Symbolizer, Batch> batches = [];

    public void Add(Symbolizer symbolizer, Shape shape)
    {
        if (shape.Parts.Length == 0)
            return;

        var key = symbolizer.Paint.Fill is null ? symbolizer : symbolizer with { Paint = AnyFill };
        if (!batches.TryGetValue(key, out var batch))
            batches[key] = batch = new Batch(symbolizer.Level, symbolizer.Rank, Arrival: batches.Count, [], []);
        batch.Paints.Add(symbolizer.Paint);
        batch.Shapes.Add(shape);
    }

    public List<PaintLayer> Layers()
    {
        List<Batch> ordered = [.. batches.Values];
        ordered.Sort(FromTheBottom);

        var layers = new List<PaintLayer>();
        List<Shape> shapes = [];
        foreach (var batch in ordered)
        {
            for (var i = 0; i < batch.Shapes.Count; i++)
            {
                if (layers.Count == 0 || layers[^1].Paint != batch.Paints[i])
                {
                    shapes = [];
                    layers.Add(new PaintLayer(batch.Paints[i], shapes, []));
                }

                shapes.Add(batch.Shapes[i]);
            }
        }

        return layers;
    }

    private static int FromTheBottom(Batch first, Batch second)
    {
        if (first.Level != second.Level)
            return first.Level - second.Level;
        if (first.Rank != second.Rank)
            return first.Rank - second.Rank;
        return first.Arrival - second.Arrival;
    }

    /// <param name="Paints">One for each shape.</param>
    private sealed record Batch(
        Level Level, int Rank, int Arrival, List<Paint> Paints, List<Shape> Shapes);
}
