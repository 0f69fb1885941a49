using System.Text.Json;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Rendering.Indexing;

namespace MapLabel.Orchestrations.Reports;

/// <summary>What became of one page of a series.</summary>
/// <param name="UnnamedLines">The names of the lines that cross it and found no room on it.</param>
internal sealed record PageRow(int Number, MapPage Page, int Labels, IReadOnlyList<string> UnnamedLines)
{
    public IndexGrid? Grid { get; init; }

    /// <summary>Whether its picture is longer than the paper.</summary>
    public bool RunsOn { get; init; }

    /// <summary>On its picture files.</summary>
    public string? Note { get; init; }
}

/// <summary>The report's part on the pages of a series.</summary>
internal static class PageReport
{
    public static IEnumerable<string> Notes(IReadOnlyList<PageRow> rows)
    {
        if (rows.Sum(row => row.UnnamedLines.Count) is > 0 and var unnamed)
        {
            yield return $"Lines that cross a page without room for their name there: {unnamed:N0}. " +
                $"{Report.FileName} lists them under pages. A larger scale or --overlap would help.";
        }

        if (rows.Where(row => row.RunsOn).Select(row => $"{row.Number}").ToList() is [_, ..] longer)
        {
            yield return "The key or the credits found no free place on these pages, which run on below the paper: " +
                $"{ReadContext.Some(longer)}.";
        }

        foreach (var note in rows.Select(row => row.Note).OfType<string>().Take(1))
            yield return note;
    }

    public static void Write(Utf8JsonWriter json, IReadOnlyList<PageRow> rows, MapView view)
    {
        if (rows.Count == 0)
            return;

        json.WriteStartArray("pages");
        foreach (var row in rows)
        {
            Write(json, row, view);
            json.Flush();
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, PageRow row, MapView view)
    {
        json.WriteStartObject();
        json.WriteNumber("page", row.Number);
        if (row.Page.Name is { } name)
            json.WriteString("name", name);

        var neatline = row.Page.Neatline;
        var (west, south) = view.ToOutput(neatline.MinX, neatline.MinY);
        var (east, north) = view.ToOutput(neatline.MaxX, neatline.MaxY);
        json.WriteStartArray("bbox");
        foreach (var side in (double[])[west, south, east, north])
            json.WriteNumberValue(Math.Round(side, view.Decimals));
        json.WriteEndArray();

        if (row.Grid is { } grid)
        {
            json.WriteNumber("columns", grid.Columns);
            json.WriteNumber("rows", grid.Rows);
        }

        json.WriteNumber("labels", row.Labels);
        json.WriteStartArray("unnamedLines");
        foreach (var line in row.UnnamedLines)
            json.WriteStringValue(line);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
