using System.Globalization;
using System.IO.Compression;
using System.Xml;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>Looks into the XML of an .xlsx file for what the library would find out too late.</summary>
internal sealed class WorkbookParts(FileContent file, ReadContext context)
{
    /// <summary>How many rows and columns it takes to reach every value, in any sheet.</summary>
    public (int Rows, int Columns) FilledSize()
    {
        int rows = 0, columns = 0;
        foreach (var part in XmlParts())
        {
            int row = 0, column = 0;
            Walk(part, xml =>
            {
                switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
                {
                    case "row":
                        row = int.TryParse(xml["r"], CultureInfo.InvariantCulture, out var number) ? number : row + 1;
                        column = 0;
                        break;
                    case "c":
                        column = 1 + (xml["r"] is { } cell ? ColumnLetters.In(cell) : column);
                        break;
                    case "v" or "is":
                        rows = Math.Max(rows, row);
                        columns = Math.Max(columns, column);
                        break;
                }
            });
        }

        return (rows, columns);
    }

    /// <exception cref="Engine.InputException">Some value is too long.</exception>
    public void CheckValues()
    {
        foreach (var part in XmlParts().Where(part => part.Length > context.Limits.MaxValueBytes))
            Walk(part, _ => { });
    }

    private IEnumerable<ZipArchiveEntry> XmlParts() =>
        Archives.Entries(file).Values.Where(entry => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase));

    private void Walk(ZipArchiveEntry part, Action<XmlReader> visit)
    {
        using var characters = new StreamReader(part.Open());
        using var xml = XmlFile.Open(characters, context.Limits.MaxValueBytes, context.Limits.MaxValueBytes);
        try
        {
            while (xml.Read())
            {
                context.Cancel.ThrowIfCancellationRequested();
                visit(xml);
            }
        }
        catch (FormatException error)
        {
            throw file.Fault(ReadContext.Shorten(part.FullName), error.Message, error);
        }
    }
}
