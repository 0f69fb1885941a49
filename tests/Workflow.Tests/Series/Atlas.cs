using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;

namespace MapLabel.Workflow.Tests.Series;

internal sealed record IndexEntry(string Text, int Page, string Square);

/// <summary>Reads a result with an index as its reader would: by what the PDF's pages show.</summary>
internal sealed class Atlas(Sheet files) : IDisposable
{
    public Sheet Files => files;

    public PdfDocument Pdf { get; } = PdfDocument.Open(Path.Combine(files.Folder, "map.pdf"));

    public List<IndexEntry> Index => field ??=
    [
        .. from line in files.Text("index.csv").Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
           let cells = line.Split(',')
           select new IndexEntry(cells[0].TrimStart('\''), int.Parse(cells[1]), cells[2]),
    ];

    public List<JsonNode> Pages => [.. files.Report["pages"].AsArray()];

    public static async Task<Atlas> OfAsync(params string[] words) =>
        new(await Sheet.OfAsync(MapLabelTool.Repository, words));

    public static Envelope FrameOf(JsonNode page) =>
        new((double)page["bbox"][0], (double)page["bbox"][2], (double)page["bbox"][1], (double)page["bbox"][3]);

    public IEnumerable<int> PagesOf(string text) =>
        files.Labels.Where(label => (string)label["text"] == text).Select(label => (int)label["page"]).Distinct();

    /// <summary>The letters whose baseline starts in a part of a page, in the order in which they were set.</summary>
    public string TextIn(int page, Func<double, double, bool> holds) => string.Concat(
        from letter in Pdf.GetPage(page).Letters
        where holds(letter.StartBaseLine.X, letter.StartBaseLine.Y)
        select letter.Value);

    /// <summary>The squares in which the middle of a name is printed, by the nearest of the grid's marks.</summary>
    /// <param name="isColumnMark">With the other, tells the marks by their place in points.</param>
    public IEnumerable<string> SquaresOf(
        string name, int page, Func<double, bool> isColumnMark, Func<double, bool> isRowMark)
    {
        static (double X, double Y) MiddleOf(Letter first, Letter last) =>
            ((first.StartBaseLine.X + last.EndBaseLine.X) / 2, (first.StartBaseLine.Y + last.EndBaseLine.Y) / 2);

        var letters = Pdf.GetPage(page).Letters.Where(letter => letter.Value != " ").ToList();
        var marks = letters.ConvertAll(letter => (Sign: letter.Value[0], Place: MiddleOf(letter, letter)));
        var columns = marks.FindAll(mark => char.IsAsciiLetterUpper(mark.Sign) && isColumnMark(mark.Place.Y));
        var rows = marks.FindAll(mark => char.IsAsciiDigit(mark.Sign) && isRowMark(mark.Place.X));
        var (text, sought) = (string.Concat(marks.Select(mark => mark.Sign)), name.Replace(" ", ""));
        for (var at = 0; (at = text.IndexOf(sought, at, StringComparison.OrdinalIgnoreCase)) >= 0; at++)
        {
            var (x, y) = MiddleOf(letters[at], letters[at + sought.Length - 1]);
            var column = columns.MinBy(mark => Math.Abs(mark.Place.X - x));
            var row = rows.MinBy(mark => Math.Abs(mark.Place.Y - y));
            yield return $"{column.Sign}{row.Sign}";
        }
    }

    public void Dispose()
    {
        Pdf.Dispose();
        files.Dispose();
    }
}
