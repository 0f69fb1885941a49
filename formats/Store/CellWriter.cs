using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>A cell while it is in scratch space.</summary>
internal sealed class Cell(RecordLog log)
{
    public RecordLog Log => log;

    /// <summary>On the map's plane.</summary>
    public Rect Bounds { get; private set; } = Rect.Empty;

    public void Add(in RecordHead head, ReadOnlySpan<byte> record)
    {
        Bounds = Bounds.Union(head.Bounds());
        log.Add(record);
    }
}

/// <summary>Deals records into cells in one pass, with a small buffer for each.</summary>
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
    private readonly Cell?[] cells;

    /// <param name="samples">One for each chunk of the layers' records.</param>
    public CellWriter(Rect[] samples, int chunksPerCell, Spool spool)
    {
        this.spool = spool;
        this.chunksPerCell = chunksPerCell;
        tree = new CellTree(samples, chunksPerCell);
        cells = new Cell[tree.Count];
        chunkSize = Math.Clamp(AllBuffers / tree.Count, LeastBuffer, RecordLog.UsualChunkSize);
    }

    public void Add(in RecordHead head, ReadOnlySpan<byte> record) => (cells[tree.CellOf(head.Bounds())] ??= NewCell()).Add(head, record);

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
            (parts[head.Key % (ulong)shares] ??= NewCell()).Add(head, record);
        }

        return parts.OfType<Cell>();
    }
}
