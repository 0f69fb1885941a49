namespace MapLabel.Formats.Series;

/// <summary>How pages follow each other across a map, or up it. Places are in px.</summary>
/// <param name="Start">Where the room of the first page begins.</param>
/// <param name="Room">The length that a page has for the map.</param>
/// <param name="Step">From one page to the next. The rest of its room overlaps that one.</param>
internal sealed record PageAxis(double Start, double Room, double Step, int Count)
{
    /// <summary>The fewest pages that cover a stretch, centred on it.</summary>
    /// <param name="fills">Whether the overlap grows until no page reaches beyond the stretch.</param>
    public static PageAxis Over(double from, double to, double room, double overlap, bool fills)
    {
        const double Rounding = 1e-9;
        var beyondFirst = Math.Max(0, to - from - room);
        var count = 1 + (int)Math.Ceiling(beyondFirst / (room - overlap) - Rounding);
        var step = fills && count > 1 ? beyondFirst / (count - 1) : room - overlap;
        var covered = room + (count - 1) * step;
        return new PageAxis((from + to - covered) / 2, room, step, count);
    }

    /// <summary>The share of a page that its neighbour shows too.</summary>
    public double SharedPart => 1 - Step / Room;

    /// <summary>How many times smaller the map must be for one page less, at the least overlap.</summary>
    public double ShrinkToSaveOne(double overlap) =>
        (Room + (Count - 1) * Step) / (Room + (Count - 2) * (Room - overlap));

    public double StartOf(int page) => Start + page * Step;

    /// <summary>A page answers for the map from the middle of one overlap to the middle of the next.</summary>
    public double CoreStartOf(int page) => page == 0 ? Start : StartOf(page) + (Room - Step) / 2;

    public double CoreEndOf(int page) => page == Count - 1 ? StartOf(page) + Room : CoreStartOf(page + 1);

    /// <summary>The page whose core holds a place, or the nearest.</summary>
    public int PageAt(double place) => (int)Math.Clamp((place - Start - (Room - Step) / 2) / Step, 0, Count - 1);
}
