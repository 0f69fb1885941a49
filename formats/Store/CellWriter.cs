using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>A cell while it is in scratch space.</summary>
internal sealed class Cell(RecordLog log)
{
    public RecordLog Log => log;

    /// <summary>Whether it holds nothing but areas without a name.</summary>
    public bool IsBackdrop { get; private set; } = true;

    /// <summary>On the map's plane.</summary>
    public Rect Bounds { get; private set; } = Rect.Empty;

    public void Add(in RecordHead head, ReadOnlySpan<byte> record, bool isBackdrop)
    {
        IsBackdrop &= isBackdrop;
        Bounds = Bounds.Union(head.Bounds());
        log.Add(record);
    }
}

/// <summary>
/// Deals records into cells in one pass, with a small buffer for each. On a large map the backdrop, which is the areas
/// without a name, gets cells of its own. It is most of the map, and labelling seldom needs to fetch it.
/// </summary>
internal sealed class CellWriter
{
    /// <summary>About 3 MB or 25,000 features, whichever is less: a second's work, and a tenth of a gigabyte once unpacked.</summary>
    public const int UsualChunksPerCell = 48;

    private const int AllBuffers = 32 << 20;
    private const int LeastBuffer = 4096;

    /// <summary>A cell is dealt out again if it is this many times too large.</summary>
    private const int MostOverflow = 3;

    private readonly Spool spool;
    private readonly int chunksPerCell;
    private readonly int chunkSize;
    private readonly CellTree tree;
    private readonly CellTree? backdropTree;
    private readonly Cell?[] cells;

    /// <param name="samples">One for each chunk of the layers' records.</param>
    /// <param name="backdrop">The same for those of the backdrop, if that may be kept apart.</param>
    public CellWriter(Rect[] samples, int chunksPerCell, Spool spool, Rect[]? backdrop = null)
    {
        this.spool = spool;
        this.chunksPerCell = chunksPerCell;
        backdrop ??= [];
        backdropTree = backdrop.Length > chunksPerCell ? new CellTree(backdrop, chunksPerCell) : null;
        tree = new CellTree(backdropTree is null ? [.. samples, .. backdrop] : samples, chunksPerCell);
        cells = new Cell[tree.Count + (backdropTree?.Count ?? 0)];
        chunkSize = Math.Clamp(AllBuffers / cells.Length, LeastBuffer, RecordLog.UsualChunkSize);
    }

    public void Add(in RecordHead head, ReadOnlySpan<byte> record, bool isBackdrop = false)
    {
        var cell = isBackdrop && backdropTree is not null
            ? tree.Count + backdropTree.CellOf(head.Bounds())
            : tree.CellOf(head.Bounds());
        (cells[cell] ??= NewCell()).Add(head, record, isBackdrop);
    }

    public List<Cell> Finish()
    {
        List<Cell> finished = [.. cells.OfType<Cell>().SelectMany(Bounded)];
        finished.ForEach(cell => cell.Log.Flush());
        return finished;
    }

    private Cell NewCell() => new(new RecordLog(spool, chunkSize));

    /// <summary>Features that are all wide, or all on one spot, cannot be parted by place. Their keys part them.</summary>
    private IEnumerable<Cell> Bounded(Cell cell)
    {
        var shares = cell.Log.FullChunks / chunksPerCell;
        if (shares < MostOverflow)
            return [cell];

        var parts = new Cell?[shares];
        foreach (var record in cell.Log.Records())
        {
            var head = RecordHead.At(record);
            (parts[head.Key % (ulong)shares] ??= NewCell()).Add(head, record, cell.IsBackdrop);
        }

        return parts.OfType<Cell>();
    }
}
