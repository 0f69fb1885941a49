using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>Cuts a street into the stretches that get one label each.</summary>
internal static class LineIntervals
{
    /// <summary>A line that is labelled once has its label within this square, so that no band has to see the whole map.</summary>
    private const double LongestWindow = 1000;

    // In label widths: the least that an interval and a window must hold, to leave a long name some play.
    private const double ShortestRepeat = 1.5;
    private const double ShortestWindow = 4;

    public static List<Polyline[]> Of(Street street, Slot draft, bool keepsWhole)
    {
        var longest = street.Stretches.MaxBy(stretch => stretch.Length)!;
        var worthLabelling = street.Stretches.FindAll(stretch => stretch == longest || stretch.Length >= draft.Width);
        if (keepsWhole)
            return draft.Style.Repeat <= 0 ? [[longest]] : worthLabelling.ConvertAll(stretch => new[] { stretch });
        var window = Math.Max(LongestWindow, ShortestWindow * draft.Width);
        if (draft.Values.Confluences.Count > 0)
        {
            worthLabelling = [.. worthLabelling.SelectMany(line => BetweenConfluences(line, draft))];
            if (draft.Style.Repeat <= 0)
                return worthLabelling.ConvertAll(line => Window(line, [line], window, draft.Style.Along));
        }

        if (draft.Style.Repeat <= 0)
            return [Window(longest, worthLabelling, window, draft.Style.Along)];

        var repeat = Math.Max(draft.Style.Repeat, ShortestRepeat * draft.Width);
        List<Polyline[]> intervals = [];
        foreach (var line in worthLabelling)
        {
            if (draft.Values.Elevation is not null && Ladders.RungsOn(line, draft) is { Count: > 0 } rungs)
            {
                intervals.AddRange(rungs.Select(rung => new[] { rung }));
                continue;
            }

            var count = Math.Max(1, (int)Math.Round(line.Length / repeat));
            for (var i = 0; i < count; i++)
                intervals.Add([count == 1 ? line : line.Slice(i * line.Length / count, (i + 1) * line.Length / count)]);
        }

        return intervals;
    }

    /// <summary>The part of a line from which one label takes its place, if that part can be only so long.</summary>
    public static (double From, double To) SpanAt(Station station, double from, double to, double longest)
    {
        var spare = Math.Max(0, to - from - longest);
        var before = station switch { Station.Start => 0, Station.End => spare, _ => spare / 2 };
        return (from + before, to - (spare - before));
    }

    private static IEnumerable<Polyline> BetweenConfluences(Polyline line, Slot draft) =>
        Confluences.StretchesOf(line, draft).Select(stretch => line.Slice(stretch.From, stretch.To));

    /// <summary>
    /// What lies in a square about the middle of the longest stretch, longest first. Or else its end.
    /// </summary>
    private static Polyline[] Window(Polyline longest, List<Polyline> stretches, double side, Station station)
    {
        if (station != Station.Middle)
        {
            var (from, to) = SpanAt(station, 0, longest.Length, side);
            return [longest.Slice(from, to)];
        }

        var (x, y) = longest.At(longest.Length / 2);
        var square = Rect.Around(x, y, side / 2, side / 2);
        return [.. stretches.SelectMany(stretch => stretch.Clip(square)).OrderByDescending(line => line.Length)];
    }
}
