using System.Runtime.InteropServices;
using MapLabel.Engine;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>Records of one class that lie near each other, and that are all named or all not.</summary>
/// <param name="Head">Holds their bounds.</param>
/// <param name="End">In the sorted cell. They begin where the run before ends.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct RecordRun(RecordHead Head, int End);

/// <summary>
/// A copy of a cell in scratch space, sorted by class and place. A block wants about a tenth of the cells that it
/// meets, and fetches no more than that from here.
/// </summary>
internal sealed class SortedCell
{
    private const int RecordsPerRun = 32;

    /// <summary>Runs that follow each other are fetched together, up to about this size.</summary>
    private const int LongestFetch = 1 << 16;

    /// <summary>Places are ordered on a grid with so many squares along each side of the cell.</summary>
    private const int Squares = 256;

    private readonly Spool spool;
    private readonly long recordsStart;
    private readonly long runsStart;
    private readonly int runsLength;

    /// <param name="bounds">Of the cell, on the map's plane.</param>
    public SortedCell(byte[][] cell, Rect bounds, Spool spool)
    {
        this.spool = spool;
        var sorted = Spares<ByteWriter>.Take();
        List<RecordRun> runs = [];
        var inRun = 0;
        foreach (var record in InOrder(cell, bounds))
        {
            var head = RecordHead.At(record);
            sorted.Bytes(record);

            var goesOn = inRun is > 0 and < RecordsPerRun && (runs[^1].Head.Class, runs[^1].Head.IsNamed) == (head.Class, head.IsNamed);
            if (goesOn)
                runs[^1] = new RecordRun(runs[^1].Head.Holding(head), sorted.Length);
            else
                runs.Add(new RecordRun(head, sorted.Length));
            inRun = goesOn ? inRun + 1 : 1;
        }

        var table = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(runs));
        recordsStart = spool.Append(sorted.Written);
        runsStart = spool.Append(table);
        runsLength = table.Length;
        sorted.Clear();
        Spares<ByteWriter>.Return(sorted, sorted.Buffer.Length);
    }

    /// <summary>Stretches of whole records, which between them hold all that pass a test.</summary>
    /// <param name="isWanted">It must hold for larger bounds whenever it does for smaller ones.</param>
    public IEnumerable<byte[]> Fetch(Predicate<RecordHead> isWanted)
    {
        var runs = new ByteReader(spool.Copy(runsStart, runsLength));
        var (start, end) = (0, 0);
        while (!runs.IsAtEnd)
        {
            var run = runs.Struct<RecordRun>();
            var isPassed = !isWanted(run.Head);
            if (end > start && (isPassed || end - start > LongestFetch))
            {
                yield return spool.Copy(recordsStart + start, end - start);
                start = end;
            }
            (start, end) = (isPassed ? run.End : start, run.End);
        }
        if (end > start)
            yield return spool.Copy(recordsStart + start, end - start);
    }

    private static ArraySegment<byte>[] InOrder(byte[][] cell, Rect bounds)
    {
        var side = Math.Max(bounds.Width(), bounds.Height()) / (Squares - 1);
        long KeyOf(ArraySegment<byte> record)
        {
            var head = RecordHead.At(record);
            var place = ZOrder.Of((int)((head.MinX - bounds.MinX) / side), (int)((head.MinY - bounds.MinY) / side));
            return (2L * head.Class + (head.IsNamed ? 1 : 0)) * Squares * Squares + place;
        }

        ArraySegment<byte>[] records = [.. CellRecord.AllIn(cell)];
        Array.Sort(Array.ConvertAll(records, KeyOf), records);
        return records;
    }
}
