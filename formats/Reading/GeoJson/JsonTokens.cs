using System.Text;
using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>
/// Walks JSON values, one after another, as Utf8JsonReader does. That reader's string search has no precompiled code, and took a
/// third of the time to read a town list. Comments, trailing commas, record separators and Python's NaN are allowed.
/// </summary>
/// <param name="source">Valid UTF-8.</param>
internal ref struct JsonTokens(IByteSource source, InputLimits limits)
{
    private const byte RecordSeparator = 0x1e;

    private readonly IByteSource bytes = source;
    private readonly TextWindow text = new(source, limits);
    private readonly byte[] closers = new byte[limits.MaxNesting + 1];
    private ReadOnlySpan<byte> quoted;
    private int depth;

    public JsonTokenType TokenType { get; private set; }

    /// <summary>Where the current token starts, or the fault lies.</summary>
    public long Offset { get; private set; }

    public bool IsTooDeep { get; private set; }

    public bool ValueIsEscaped { get; private set; }

    /// <summary>A number, or a string as written, without its quotes. It stays valid after the next token is read.</summary>
    public ReadOnlySpan<byte> ValueSpan { get; private set; }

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
            text.Pass(1);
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

    /// <summary>Moves to the value of an object's next member, and gives its name. Null at the end.</summary>
    public string? NextMember()
    {
        if (!Read() || TokenType != JsonTokenType.PropertyName)
            return null;

        var name = GetString();
        Read();
        return name;
    }

    /// <summary>A fault at the current token, with its line and column.</summary>
    public readonly InputException Refusal(FormatException error, FileContent file, ReadContext context)
    {
        var place = TextBlocks.PlaceAt(bytes, Offset);
        if (IsTooDeep)
            context.CheckNesting($"{file.Name}, {place}", int.MaxValue);
        return file.Fault(place, error.Message, error);
    }

    public readonly string GetString()
    {
        if (!ValueIsEscaped)
            return Encoding.UTF8.GetString(ValueSpan);
        try
        {
            var escaped = new Utf8JsonReader(quoted);
            escaped.Read();
            return escaped.GetString()!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("the JSON is not valid: this text has a wrong escape after a '\\'.", error);
        }
    }

    private static bool IsInWord(byte sign) => char.IsAsciiLetterOrDigit((char)sign) || sign is (byte)'.' or (byte)'-' or (byte)'+';

    private int Pass(char sign, int next, string complaint)
    {
        if (next != sign)
            throw Fault(complaint);
        text.Pass(1);
        return Peek();
    }

    /// <summary>The next byte that counts, or -1 at the end.</summary>
    private int Peek()
    {
        while (true)
        {
            var sign = text.Next;
            if (sign is ' ' or '\n' or '\r' or '\t' or RecordSeparator)
            {
                text.Pass(1);
            }
            else if (sign != '/' || !PassComment())
            {
                Offset = text.Offset;
                return sign;
            }
        }
    }

    private readonly bool PassComment()
    {
        if (!text.Has(2) || text.Ahead[1] is not ((byte)'/' or (byte)'*'))
            return false;

        var ending = text.Take(2)[1] == '/' ? "\n"u8 : "*/"u8;
        while (text.Has(ending.Length) && !text.Ahead.StartsWith(ending))
            text.Pass(1);
        text.Pass(Math.Min(ending.Length, text.Ahead.Length));
        return true;
    }

    private bool ReadValue(int next)
    {
        if (next == '"')
            return ReadString(JsonTokenType.String);
        if (next is not ('{' or '['))
            return ReadWord();

        IsTooDeep = ++depth == closers.Length;
        if (IsTooDeep)
            throw Fault("it is nested too deeply.");
        text.Pass(1);
        closers[depth] = (byte)(next == '{' ? '}' : ']');
        TokenType = next == '{' ? JsonTokenType.StartObject : JsonTokenType.StartArray;
        return true;
    }

    private bool ReadWord()
    {
        var length = 0;
        do
        {
            var ahead = text.Ahead;
            while (length < ahead.Length && IsInWord(ahead[length]))
                length++;
        }
        while (length == text.Ahead.Length && text.Has(length + 1));

        var word = ValueSpan = text.Take(length);
        ValueIsEscaped = false;
        TokenType = word switch
        {
            [>= (byte)'0' and <= (byte)'9', ..] or [(byte)'-', >= (byte)'0' and <= (byte)'9', ..] => JsonTokenType.Number,
            _ when word.SequenceEqual("null"u8) || word.SequenceEqual("NaN"u8) => JsonTokenType.Null,
            _ when word.SequenceEqual("true"u8) => JsonTokenType.True,
            _ when word.SequenceEqual("false"u8) => JsonTokenType.False,
            _ => throw Fault("a value must be text in double quotes, a number, true, false, null, a list or an object."),
        };
        return true;
    }

    private bool ReadString(JsonTokenType type)
    {
        ValueIsEscaped = false;
        var end = 1;
        do
        {
            var ahead = text.Ahead;
            for (; end < ahead.Length && ahead[end] is not ((byte)'"' or (byte)'\n'); end++)
            {
                if (ahead[end] != '\\')
                    continue;
                ValueIsEscaped = true;
                end++;
            }
        }
        while (end >= text.Ahead.Length && text.Has(end + 1));

        if (end >= text.Ahead.Length || text.Ahead[end] != '"')
        {
            text.Pass(Math.Min(end, text.Ahead.Length));
            throw Fault("a quote is not closed on its line.");
        }

        quoted = text.Take(end + 1);
        ValueSpan = quoted[1..^1];
        TokenType = type;
        return true;
    }

    private readonly FormatException Fault(string cause) =>
        new(text.Next < 0 ? "the JSON ends too soon. The file may be cut off." : $"the JSON is not valid: {cause}");
}
