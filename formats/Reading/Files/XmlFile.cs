using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

/// <summary>What the formats in XML share. A DTD is never processed, so no entity is resolved.</summary>
internal static partial class XmlFile
{
    private const int LongestCause = 300;
    private const int PieceSize = 4096;

    /// <summary>The name of the first element, without its prefix. Null if that lies beyond the file's head.</summary>
    public static string? RootOf(FileContent file)
    {
        var head = (TextDecoder.WideEncoding(file.Head) ?? Encoding.UTF8).GetString(file.Head);
        return Root().Match(Comment().Replace(head, "")) is { Success: true } root ? root.Groups["name"].Value : null;
    }

    /// <summary>Hands the reader over at the first element. A <see cref="FormatException"/> becomes a fault at the reader's line.</summary>
    public static void Read(FileContent file, ReadContext context, Action<XmlReader> read)
    {
        using var text = TextDecoder.ToUtf8(file, context, DeclaredEncoding(file.Head));
        using var characters = new StreamReader(text.Open(), bufferSize: 1 << 16);
        while (characters.Peek() is ' ' or '\t' or '\r' or '\n')
            characters.Read();

        using var xml = Open(characters, context.Limits.MaxValueBytes, context.Limits.MaxShapeBytes);
        try
        {
            xml.MoveToContent();
            read(xml);
        }
        catch (XmlException error)
        {
            var cause = error.Message[..Math.Min(error.Message.Length, LongestCause)];
            throw file.Fault($"line {error.LineNumber}, column {error.LinePosition}", $"the XML is not valid. {cause}", error);
        }
        catch (FormatException error)
        {
            throw file.Fault($"line {((IXmlLineInfo)xml).LineNumber}", error.Message, error);
        }
    }

    /// <summary>
    /// The names of the elements directly within the one that the reader is at. Whatever the caller leaves of each is passed over.
    /// </summary>
    public static IEnumerable<string> Children(this XmlReader xml, string file, ReadContext context)
    {
        var depth = xml.Depth;
        for (var goesOn = !xml.IsEmptyElement; goesOn && xml.Read() && xml.Depth > depth;)
        {
            context.CheckNesting(file, xml.Depth);
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
                yield return xml.LocalName;
        }
    }

    /// <summary>All text within the element that the reader is at, trimmed.</summary>
    public static string Text(this XmlReader xml, string file, ReadContext context, int? longest = null)
    {
        var (depth, text) = (xml.Depth, new StringBuilder());
        for (var goesOn = !xml.IsEmptyElement; goesOn && xml.Read() && xml.Depth > depth;)
        {
            context.CheckNesting(file, xml.Depth);
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                AppendValue(text, xml, longest ?? context.Limits.MaxValueBytes);
        }

        return text.ToString().Trim();
    }

    /// <param name="longestRun">The limit for plain text. Beyond it the reader throws a <see cref="FormatException"/>.</param>
    public static XmlReader Open(TextReader characters, int longestValue, int longestRun)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreWhitespace = true };
        var watched = new WatchedText(characters, longestValue, longestRun);
        watched.Reader = XmlReader.Create(watched, settings, new XmlParserContext(null, new AnyPrefix(), null, XmlSpace.None));
        return watched.Reader;
    }

    private static void AppendValue(StringBuilder text, XmlReader xml, int longest)
    {
        var piece = ArrayPool<char>.Shared.Rent(PieceSize);
        while (xml.ReadValueChunk(piece, 0, piece.Length) is > 0 and var read)
        {
            LongValues.Check(text.Length + read, longest);
            text.Append(piece, 0, read);
        }

        ArrayPool<char>.Shared.Return(piece);
    }

    private static string? DeclaredEncoding(byte[] bytes)
    {
        var declaration = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 100)).Split("?>")[0];
        return declaration.Split("encoding=") is [_, var rest] && rest.Split('"', '\'') is [_, var name, ..] ? name : null;
    }

    [GeneratedRegex(@"<(?:[\w.-]+:)?(?<name>[A-Za-z_][\w.-]*)[\s/>]")]
    private static partial Regex Root();

    [GeneratedRegex("<!--.*?(-->|$)", RegexOptions.Singleline)]
    private static partial Regex Comment();

    /// <summary>Many programs write prefixes such as xsi: and gx: without declaring them.</summary>
    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string? LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? "urn:undeclared";
    }
}
