using MapLabel.Engine;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Predicate;

namespace MapLabel.Formats.Series;

/// <summary>Lays pages of one size over a map in rows, and keeps those that some feature lies on.</summary>
internal sealed class PageRows
{
    /// <summary>In px: room for the name of a point at the edge of the data.</summary>
    private const double DataMargin = 20;

    /// <summary>Pages that share more than this with their neighbours seem to be printed twice.</summary>
    private const double WastefulOverlap = 0.6;

    private const double ScaleStep = 50;

    private readonly ReadContext context;
    private readonly Rect? frame;
    private readonly (double Width, double Height) paper;
    private readonly PageAxis across;
    private readonly PageAxis up;
    private readonly HashSet<(int Column, int Row)> used = [];

    /// <param name="subject">What the pages must cover, in px.</param>
    /// <param name="isFrame">Whether that is the map's very frame, beyond which nothing is shown.</param>
    public PageRows(Rect subject, bool isFrame, ReadContext context)
    {
        this.context = context;
        frame = isFrame ? subject : null;
        paper = context.Options.Paper!.For(isWideMap: false);

        // Pages that are half empty look like a misprint, so the overlap takes up what a frame leaves over.
        var series = context.Options.Series;
        var fills = isFrame && series.Overlap is null;
        var room = PageMargins.Within(new Rect(0, 0, paper.Width, paper.Height));
        var covered = frame ?? subject.Grow(DataMargin);
        across = PageAxis.Over(covered.MinX, covered.MaxX, room.Width(), 2 * series.Fringe, fills);
        up = PageAxis.Over(covered.MinY, covered.MaxY, room.Height(), 2 * series.Fringe, fills);
    }

    /// <summary>From the top, and in each row from the left.</summary>
    /// <exception cref="InputException">There are too many pages, which is told as soon as it is certain.</exception>
    public List<MapPage> Over(IEnumerable<Geometry> features)
    {
        foreach (var geometry in features)
        {
            context.Cancel.ThrowIfCancellationRequested();
            var (west, south, east, north) = Rect.Of(geometry);
            Mark(geometry, new Range(across.PageAt(west), up.PageAt(south), across.PageAt(east), up.PageAt(north)));
            if (used.Count == (long)across.Count * up.Count)
                break;
        }

        return [.. used.OrderBy(page => (-page.Row, page.Column)).Select(page => PageAt(page.Column, page.Row))];
    }

    /// <summary>Where the overlap has grown to most of a page, tells the scale that would save those pages.</summary>
    public IEnumerable<string> NotesOnWaste(double scale)
    {
        foreach (var (axis, name) in ((PageAxis, string)[])[(across, "column"), (up, "row")])
        {
            if (axis.Count == 1 || axis.SharedPart <= WastefulOverlap)
                continue;

            var needed = scale * axis.ShrinkToSaveOne(2 * context.Options.Series.Fringe);
            var round = Math.Ceiling(needed / ScaleStep) * ScaleStep;
            yield return $"The {name}s of pages overlap by {100 * axis.SharedPart:0}%. " +
                $"At --scale {round:0} the map would need one {name} less.";
        }
    }

    /// <summary>Halves the range down to one page, so that a long line costs only the pages that it crosses.</summary>
    private void Mark(Geometry geometry, Range range)
    {
        var isOnePage = range.Top == range.Bottom && range.Left == range.Right;
        if (isOnePage && used.Contains((range.Left, range.Bottom)))
            return;

        var area = (Polygon)GeometryRepair.Factory.ToGeometry(CoreOf(range).ToEnvelope());
        if (!RectangleIntersects.Intersects(area, geometry))
            return;

        if (isOnePage)
        {
            used.Add((range.Left, range.Bottom));
            context.Limits.CheckPages(used.Count);
        }
        else if (range.Top - range.Bottom > range.Right - range.Left)
        {
            var middle = (range.Bottom + range.Top) / 2;
            Mark(geometry, range with { Top = middle });
            Mark(geometry, range with { Bottom = middle + 1 });
        }
        else
        {
            var middle = (range.Left + range.Right) / 2;
            Mark(geometry, range with { Right = middle });
            Mark(geometry, range with { Left = middle + 1 });
        }
    }

    private Rect CoreOf(Range range) => InFrame(new Rect(
        across.CoreStartOf(range.Left), up.CoreStartOf(range.Bottom),
        across.CoreEndOf(range.Right), up.CoreEndOf(range.Top)));

    private Rect InFrame(Rect area) => frame?.Intersection(area) ?? area;

    private MapPage PageAt(int column, int row)
    {
        var (left, bottom) = (across.StartOf(column), up.StartOf(row));
        var room = new Rect(left, bottom, left + across.Room, bottom + up.Room);
        var core = CoreOf(new Range(column, row, column, row));
        return new MapPage(PageMargins.PaperAround(room, paper.Width, paper.Height), InFrame(room), core);
    }

    /// <summary>Columns and rows, with both ends.</summary>
    private readonly record struct Range(int Left, int Bottom, int Right, int Top);
}
