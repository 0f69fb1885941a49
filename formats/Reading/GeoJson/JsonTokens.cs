using System.Text;
using System.Text.Json;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>
/// Walks JSON values, one after another, as Utf8JsonReader does. That reader's string search has no precompiled code, and took a
/// third of the time to read a town list. Comments, trailing commas, record separators and Python's NaN are allowed.
/// </summary>
/// <param name="text">Valid UTF-8.</param>
internal ref struct JsonTokens(ReadOnlySpan<byte> text, int maxDepth)
{
    private readonly ReadOnlySpan<byte> text = text;
    private readonly byte[] closers = new byte[maxDepth + 1];
    private int at, depth, valueStart, valueLength;

    public JsonTokenType TokenType { get; private set; }

    /// <summary>Where the current token starts, or the fault lies.</summary>
    public int Offset { get; private set; }

    public bool IsTooDeep { get; private set; }

    public bool ValueIsEscaped { get; private set; }

    /// <summary>A number, or a string as written, without its quotes.</summary>
    public readonly ReadOnlySpan<byte> ValueSpan => text.Slice(valueStart, valueLength);

    public bool Read()
    {
        var next = Peek();
        if (depth == 0)
            return next >= 0 && ReadValue(next);
        if (TokenType == JsonTokenType.PropertyName)
            return ReadValue(Pass(':', next, "a ':' must follow a name."));

        var closer = closers[depth];
        if (next != closer && TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            next = Pass(',', next, closer == '}' ? "a ',' or '}' is missing." : "a ',' or ']' is missing.");
        if (next == closer)
        {
            at++;
            depth--;
            TokenType = closer == '}' ? JsonTokenType.EndObject : JsonTokenType.EndArray;
            return true;
        }
        if (closer == ']')
            return ReadValue(next);
        return next == '"' ? ReadString(JsonTokenType.PropertyName) : throw Fault("a name in double quotes is missing.");
    }

    /// <summary>Moves from the start of an object or an array to its end. Any other value has been read whole already.</summary>
    public void Skip()
    {
        var outside = TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray ? depth - 1 : depth;
        while (depth > outside)
            Read();
    }

    public readonly string GetString()
    {
        if (!ValueIsEscaped)
            return Encoding.UTF8.GetString(ValueSpan);
        try
        {
            var escaped = new Utf8JsonReader(text.Slice(valueStart - 1, valueLength + 2));
            escaped.Read();
            return escaped.GetString()!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("the JSON is not valid: this text has a wrong escape after a '\\'.", error);
        }
    }

    private int Pass(char sign, int next, string complaint)
    {
        if (next != sign)
            throw Fault(complaint);
        at++;
        return Peek();
    }

    /// <summary>The next byte that counts, or -1 at the end.</summary>
    private int Peek()
    {
        var bytes = text;
        for (var i = at; i < bytes.Length; i++)
        {
            var sign = bytes[i];
            if (sign == '/' && bytes[(i + 1)..] is [(byte)'/' or (byte)'*', .. var rest])
                i = rest.IndexOf(bytes[i + 1] == '/' ? "\n"u8 : "*/"u8) is >= 0 and var end
                    ? i + end + (bytes[i + 1] == '/' ? 2 : 3)
                    : bytes.Length;
            else if (sign > ' ' || sign is not ((byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t' or 0x1e))
            {
                Offset = at = i;
                return sign;
            }
        }
        Offset = at = bytes.Length;
        return -1;
    }

    private bool ReadValue(int next)
    {
        if (next == '"')
            return ReadString(JsonTokenType.String);
        if (next is '{' or '[')
        {
            if (IsTooDeep = ++depth == closers.Length)
                throw Fault("it is nested too deeply.");
            at++;
            closers[depth] = (byte)(next == '{' ? '}' : ']');
            TokenType = next == '{' ? JsonTokenType.StartObject : JsonTokenType.StartArray;
            return true;
        }

        var bytes = text;
        var end = at;
        while (end < bytes.Length && (char.IsAsciiLetterOrDigit((char)bytes[end]) || bytes[end] is (byte)'.' or (byte)'-' or (byte)'+'))
            end++;
        var word = bytes[at..end];
        ValueIsEscaped = false;
        valueStart = at;
        valueLength = word.Length;
        at = end;
        TokenType = word is [>= (byte)'0' and <= (byte)'9', ..] or [(byte)'-', >= (byte)'0' and <= (byte)'9', ..] ? JsonTokenType.Number
            : word.SequenceEqual("null"u8) || word.SequenceEqual("NaN"u8) ? JsonTokenType.Null
            : word.SequenceEqual("true"u8) ? JsonTokenType.True
            : word.SequenceEqual("false"u8) ? JsonTokenType.False
            : throw Fault("a value must be text in double quotes, a number, true, false, null, a list or an object.");
        return true;
    }

    private bool ReadString(JsonTokenType type)
    {
        var bytes = text;
        var end = valueStart = at + 1;
        ValueIsEscaped = false;
        for (; end < bytes.Length && bytes[end] is not ((byte)'"' or (byte)'\n'); end++)
        {
            if (bytes[end] == '\\')
            {
                ValueIsEscaped = true;
                end++;
            }
        }
        at = end;
        if (end >= bytes.Length || bytes[end] != '"')
            throw Fault("a quote is not closed on its line.");
        valueLength = at++ - valueStart;
        TokenType = type;
        return true;
    }

    private readonly FormatException Fault(string cause) =>
        new(at >= text.Length ? "the JSON ends too soon. The file may be cut off." : $"the JSON is not valid: {cause}");
}
