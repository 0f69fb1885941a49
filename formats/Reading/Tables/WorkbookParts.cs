using System.Globalization;
using System.IO.Compression;
using System.Xml;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>Looks into the XML of an .xlsx file for what the library would find out too late.</summary>
internal sealed class WorkbookParts(FileContent file, ReadContext context)
{
    /// <summary>The number of the last row in which any sheet has a value.</summary>
    public int LastFilledRow()
    {
        var last = 0;
        foreach (var part in XmlParts())
        {
            var row = 0;
            Walk(part, xml =>
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                    row = int.TryParse(xml["r"], CultureInfo.InvariantCulture, out var number) ? number : row + 1;
                else if (xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" })
                    last = Math.Max(last, row);
            });
        }

        return last;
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
