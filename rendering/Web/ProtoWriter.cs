using MapLabel.Formats.Scratch;

namespace MapLabel.Rendering.Web;

/// <summary>Writes the fields of a protocol-buffer message, whose numbers are packed as a record's are.</summary>
internal static class ProtoWriter
{
    private const int WireBits = 3;
    private const int Varint = 0;
    private const int EightBytes = 1;
    private const int WithLength = 2;

    public static void Field(this ByteWriter message, int field, ulong number)
    {
        message.Count(field << WireBits | Varint);
        message.Unsigned(number);
    }

    public static void SignedField(this ByteWriter message, int field, long number)
    {
        message.Count(field << WireBits | Varint);
        message.Signed(number);
    }

    public static void Field(this ByteWriter message, int field, double number)
    {
        message.Count(field << WireBits | EightBytes);
        message.Number(number);
    }

    public static void Field(this ByteWriter message, int field, string text)
    {
        message.Count(field << WireBits | WithLength);
        message.Text(text);
    }

    /// <param name="bytes">Another message, or packed numbers.</param>
    public static void Field(this ByteWriter message, int field, ReadOnlySpan<byte> bytes)
    {
        message.Count(field << WireBits | WithLength);
        message.Bytes(bytes);
    }
}
