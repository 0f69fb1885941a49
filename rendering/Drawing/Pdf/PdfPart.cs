using System.IO.Compression;
using MapLabel.Formats.Scratch;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Pdf;

internal enum PdfScope
{
    /// <summary>Of its page alone.</summary>
    Own,

    /// <summary>It refers to no other object, and a file holds equal ones once.</summary>
    Shared,

    /// <summary>Shared too, and listed as a layer that a reader can switch off.</summary>
    Layer,
}

/// <param name="Head">All of it, or a stream's dictionary. It holds users' text only as hexadecimal digits.</param>
/// <param name="Stream">Packed, or empty if it has none.</param>
internal sealed record PdfObject(PdfScope Scope, string Head, ArraySegment<byte> Stream);

/// <summary>
/// The objects of one page, which is made apart from the others. They are numbered from 1, each refers only to earlier
/// ones, and the page itself comes last. <see cref="PdfFile"/> gives them their numbers in the file.
/// </summary>
internal sealed class PdfPart
{
    /// <summary>The reference of the file's list of pages.</summary>
    public const string Parent = "0 0 R";

    private readonly List<PdfObject> objects = [];

    public IReadOnlyList<PdfObject> Objects => objects;

    public static PdfPart Unpack(byte[] bytes)
    {
        var part = new PdfPart();
        for (var reader = new ByteReader(bytes); !reader.IsAtEnd;)
            part.Add(new PdfObject((PdfScope)reader.Byte(), reader.Text(), reader.Bytes()));
        return part;
    }

    public byte[] Pack()
    {
        var writer = new ByteWriter();
        foreach (var (scope, head, stream) in objects)
        {
            writer.Byte((int)scope);
            writer.Text(head);
            writer.Bytes(stream);
        }

        return writer.Written.ToArray();
    }

    /// <summary>Returns the object's reference.</summary>
    public string Add(string body, PdfScope scope = PdfScope.Own) => Add(new PdfObject(scope, body, []));

    /// <param name="entries">For the stream's dictionary, beside its filter and length.</param>
    public string AddStream(string entries, Action<Utf8Output> write, PdfScope scope = PdfScope.Own)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var content = new Utf8Output(zlib))
            write(content);

        var head = $"<<{entries}/Filter/FlateDecode/Length {packed.Length}>>";
        return Add(new PdfObject(scope, head, new ArraySegment<byte>(packed.GetBuffer(), 0, (int)packed.Length)));
    }

    private string Add(PdfObject item)
    {
        objects.Add(item);
        return $"{objects.Count} 0 R";
    }
}
