using System.Globalization;
using System.IO.Compression;
using System.Text;
using MapLabel.Formats.Results;

namespace MapLabel.Formats.Drawing.Pdf;

/// <summary>
/// The container of a PDF: numbered objects, and the table that finds them. It holds no date or id, so its bytes are stable.
/// </summary>
internal sealed class PdfFile
{
    private readonly Stream output;
    private readonly List<long> offsets = [];
    private long position;

    public PdfFile(Stream output)
    {
        this.output = output;
        Write([.. "%PDF-1.6\n%"u8, 0xE2, 0xE3, 0xCF, 0xD3, (byte)'\n']);
    }

    public static string Utf16(string text) => Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(text));

    /// <summary>The reference of an object still to come. The next one is 1 ahead.</summary>
    public string Ahead(int count) => $"{offsets.Count + count} 0 R";

    /// <summary>Returns the object's reference.</summary>
    public string Add(string body) => Add(Encoding.ASCII.GetBytes(body), []);

    public string AddStream(string entries, Action<Utf8Output> write)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var content = new Utf8Output(zlib))
            write(content);
        var head = Encoding.ASCII.GetBytes($"<<{entries}/Filter/FlateDecode/Length {packed.Length}>>\nstream\n");
        packed.Write("\nendstream"u8);
        return Add(head, packed.GetBuffer().AsSpan(0, (int)packed.Length));
    }

    public void Finish(string catalog, string info)
    {
        var table = new StringBuilder($"xref\n0 {offsets.Count + 1}\n0000000000 65535 f \n");
        foreach (var offset in offsets)
            table.Append(CultureInfo.InvariantCulture, $"{offset:D10} 00000 n \n");
        Write(Encoding.ASCII.GetBytes(
            $"{table}trailer\n<</Size {offsets.Count + 1}/Root {catalog}/Info {info}>>\nstartxref\n{position}\n%%EOF\n"));
    }

    private string Add(ReadOnlySpan<byte> head, ReadOnlySpan<byte> rest)
    {
        var reference = Ahead(1);
        offsets.Add(position);
        Write(Encoding.ASCII.GetBytes($"{offsets.Count} 0 obj\n"));
        Write(head);
        Write(rest);
        Write("\nendobj\n"u8);
        return reference;
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        position += bytes.Length;
    }
}
