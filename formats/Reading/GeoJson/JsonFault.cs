using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>Turns a parser's complaint into the file, the place and the cause.</summary>
internal static class JsonFault
{
    /// <param name="offset">Where the reader stood, for faults that carry no place of their own.</param>
    public static InputException Describe(FileContent file, ReadOnlySpan<byte> text, long offset, Exception error, ReadContext context)
    {
        if (error is not JsonException { LineNumber: { } line, BytePositionInLine: { } column })
            return file.Fault(TextDecoder.PlaceAt(text, offset), error.Message, error);

        var start = 0;
        for (; line > 0; line--)
            start += text[start..].IndexOf((byte)'\n') + 1;
        var place = TextDecoder.PlaceAt(text, start + column);
        if (error.Message.Contains("maximum configured depth", StringComparison.Ordinal))
            return InputLimits.Exceeded($"{file.Name}, {place}", context.Limits.MaxNesting, "levels of nesting", "--max-nesting");

        var isCutOff = start + column >= text.TrimEnd(" \t\r\n"u8).Length || error.Message.Contains("end of data", StringComparison.Ordinal);
        var cause = isCutOff ? "the JSON ends too soon. The file may be cut off." : "the JSON is not valid. " + Complaint(error.Message);
        return file.Fault(place, cause, error);
    }

    // The parser quotes the rest of the file after a bad literal.
    private static string Complaint(string message) => message.Contains("invalid JSON literal", StringComparison.Ordinal)
        ? "A value without quotes must be a number, true, false or null."
        : message.Split(" LineNumber:")[0];
}
