using System.Xml;

namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// Feeds an XML reader, and stops it in a node that goes on too long. That reader has no such limit, and holds an
/// attribute, a comment or a CDATA section whole before its caller sees any of it.
/// </summary>
/// <param name="longestRun">The limit for plain text, which the reader hands on in pieces.</param>
internal sealed class WatchedText(TextReader text, int longestValue, int longestRun) : TextReader
{
    private (int Line, int Column) node;
    private long length;

    public XmlReader? Reader { get; set; }

    public override int Read(char[] buffer, int index, int count)
    {
        var read = text.Read(buffer, index, count);
        var present = Reader is IXmlLineInfo place ? (place.LineNumber, place.LinePosition) : default;
        length = present == node ? length + read : read;
        node = present;

        // Not all that was just read belongs to this node.
        LongValues.Check(length - read, Reader?.NodeType == XmlNodeType.Text ? longestRun : longestValue);
        return read;
    }
}
