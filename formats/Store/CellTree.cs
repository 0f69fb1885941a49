using MapLabel.Engine.Shapes;

namespace MapLabel.Formats.Store;

/// <summary>
/// Decides which cell a feature goes to. The plane is halved at the median of a sample until each part holds a cell's worth,
/// so a city gets small cells and a desert one large one. A feature too wide for its part stays in a cell of its own kind higher up,
/// so that one long river does not stretch a small cell's bounds over the whole map.
/// </summary>
internal sealed class CellTree
{
    /// <summary>Only every third level keeps wide features, so that there are few such cells.</summary>
    private const int LevelsPerWideCell = 3;

    private readonly Node root;
    private readonly int samplesPerCell;

    /// <param name="samples">Bounds of features, of which each stands for as much data as any other.</param>
    public CellTree(Rect[] samples, int samplesPerCell)
    {
        this.samplesPerCell = samplesPerCell;
        root = Build(samples, depth: 0);
    }

    /// <summary>Cells are numbered from zero to just below this. Some may stay empty.</summary>
    public int Count { get; private set; }

    public int CellOf(in Rect bounds)
    {
        var size = Math.Max(bounds.Width(), bounds.Height());
        var node = root;
        while (node.Split is { } split && size <= split.Widest)
            node = CentreOf(bounds, split.IsAlongX) < split.At ? split.Low : split.High;
        return node.Cell;
    }

    private static double CentreOf(in Rect box, bool alongX) => (alongX ? box.MinX + box.MaxX : box.MinY + box.MaxY) / 2;

    private Node Build(Span<Rect> samples, int depth)
    {
        var cell = Count++;
        if (samples.Length <= samplesPerCell)
            return new Node(cell, null);

        var spread = Rect.Empty;
        foreach (var sample in samples)
            spread = spread.Union(Rect.At(CentreOf(sample, alongX: true), CentreOf(sample, alongX: false)));
        var isAlongX = spread.Width() >= spread.Height();
        samples.Sort((a, b) => CentreOf(a, isAlongX).CompareTo(CentreOf(b, isAlongX)));

        // The parts three levels down are about a third as wide as this one, and take features of half their width.
        const double WidestShare = 1.0 / 6;
        var keepsWide = depth % LevelsPerWideCell == 0;
        var widest = keepsWide ? WidestShare * Math.Max(spread.Width(), spread.Height()) : double.PositiveInfinity;
        var middle = samples.Length / 2;
        var at = CentreOf(samples[middle], isAlongX);
        return new Node(cell, new Split(isAlongX, at, widest, Build(samples[..middle], depth + 1), Build(samples[middle..], depth + 1)));
    }

    private sealed record Node(int Cell, Split? Split);

    private sealed record Split(bool IsAlongX, double At, double Widest, Node Low, Node High);
}
