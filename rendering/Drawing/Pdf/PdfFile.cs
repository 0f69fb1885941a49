using System.Globalization;
using System.IO.Compression;
using System.Text;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// The container of a PDF: numbered objects, and the table that finds them.
/// It holds no date or id, so its bytes are stable.
/// </summary>
internal sealed class PdfFile
{
    private readonly Stream output;
    private readonly List<long> offsets = [];
    private long position;

    public PdfFile(Stream output)
    {
        this.output = output;
        Write("%PDF-1.6\n");
        Write(BinaryMark);
    }

    /// <summary>A comment whose high bytes tell programs that the file is not text.</summary>
    private static ReadOnlySpan<byte> BinaryMark => [(byte)'%', 0xE2, 0xE3, 0xCF, 0xD3, (byte)'\n'];

    public static string Utf16(string text) =>
        Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(text));

    /// <summary>The reference of an object still to come. The next one is 1 ahead.</summary>
    public string Ahead(int count) => $"{offsets.Count + count} 0 R";

    /// <summary>Returns the object's reference.</summary>
    public string Add(string body) => Add(body, []);

    /// <param name="entries">For the stream's dictionary, beside its filter and length.</param>
    public string AddStream(string entries, Action<Utf8Output> write)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var content = new Utf8Output(zlib))
            write(content);

        var head = $"<<{entries}/Filter/FlateDecode/Length {packed.Length}>>\nstream\n";
        packed.Write("\nendstream"u8);
        return Add(head, packed.GetBuffer().AsSpan(0, (int)packed.Length));
    }

    public void Finish(string catalog, string info)
    {
        // The table counts object 0, which is always free.
        var size = offsets.Count + 1;
        var text = new StringBuilder($"xref\n0 {size}\n0000000000 65535 f \n");
        foreach (var offset in offsets)
            text.Append(CultureInfo.InvariantCulture, $"{offset:D10} 00000 n \n");

        var tableStart = position;
        Write(text.ToString());
        Write($"trailer\n<</Size {size}/Root {catalog}/Info {info}>>\n");
        Write($"startxref\n{tableStart}\n%%EOF\n");
    }

    private string Add(string head, ReadOnlySpan<byte> rest)
    {
        var reference = Ahead(1);
        offsets.Add(position);
        Write($"{offsets.Count} 0 obj\n");
        Write(head);
        Write(rest);
        Write("\nendobj\n");
        return reference;
    }

    private void Write(string ascii) => Write(Encoding.ASCII.GetBytes(ascii));

    private void Write(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        position += bytes.Length;
    }
}
