using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>Turns the rows of a workbook's sheet into those of a plain table, once its header is known.</summary>
internal sealed class SheetCells(string[] header, GeometryColumns geometry, CellFormats formats, LoadOptions options)
{
    private readonly bool[] holdsLabels = Array.ConvertAll(header, name => TextFieldChooser.IsForLabels(name, options));

    /// <summary>The first line with a value, in each column that has no heading.</summary>
    private readonly SortedDictionary<int, long> unheaded = [];

    /// <summary>Gives each number its look or its value, and takes out what stands under no heading.</summary>
    public void Resolve(List<string> cells, long line)
    {
        for (var i = 0; i < cells.Count; i++)
        {
            if (i == geometry.X || i == geometry.Y)
            {
                cells[i] = CellFormats.Value(cells[i]);
            }
            else if (i < header.Length && header[i].Length > 0)
            {
                cells[i] = formats.Text(cells[i], holdsLabels[i]);
            }
            else if (cells[i].Length > 0)
            {
                unheaded.TryAdd(i, line);
                cells[i] = "";
            }
        }
    }

    /// <summary>Null if all values were read.</summary>
    public string? Note()
    {
        var places = ReadContext.Some(unheaded.Select(each => $"{ColumnLetters.Of(each.Key)} (from line {each.Value})"));
        return unheaded.Count == 0 ? null : $"these columns have values but no heading, and are not read: {places}.";
    }
}
