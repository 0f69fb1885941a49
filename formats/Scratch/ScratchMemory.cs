namespace MapLabel.Formats.Scratch;

/// <summary>Memory that all spools of a process share before they take to the disk. It is for hosts whose disk is the smaller.</summary>
internal sealed class ScratchMemory
{
    private readonly Lock gate = new();
    private long used;

    public static ScratchMemory OfProcess { get; } = new();

    public long MostBytes { get; set; }

    public bool TryTake(long bytes)
    {
        lock (gate)
        {
            if (used + bytes > MostBytes)
                return false;
            used += bytes;
            return true;
        }
    }

    public void Return(long bytes)
    {
        lock (gate)
            used -= bytes;
    }
}
