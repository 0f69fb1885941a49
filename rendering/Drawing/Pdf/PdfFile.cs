using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// The container of a PDF: numbered objects, and the table that finds them. Pages pass through it one at a time.
/// It holds no date or id, so its bytes are stable.
/// </summary>
internal sealed class PdfFile
{
    /// <summary>The list of pages is written last, but each page refers to it.</summary>
    private const int PageList = 1;

    private const string ReferenceEnd = " 0 R";

    private readonly Stream output;

    /// <summary>By number. Object 0 is always free.</summary>
    private readonly List<long> offsets = [0, 0];

    /// <summary>The numbers of the shared objects, by a hash of their content.</summary>
    private readonly Dictionary<string, int> shared = [];

    private readonly List<int> pages = [];
    private readonly List<int> layers = [];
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

    public void AddPage(PdfPart page)
    {
        List<int> numbers = [PageList];
        foreach (var item in page.Objects)
            numbers.Add(item.Scope == PdfScope.Own ? Add(Renumbered(item.Head, numbers), item.Stream) : AddOnce(item));
        pages.Add(numbers[^1]);
    }

    public void Finish(string title)
    {
        Write(PageList, $"<</Type/Pages/Count {pages.Count}/Kids{ListOf(pages)}>>", []);

        const string TrueScale = "/ViewerPreferences<</PrintScaling/None>>";
        var switches = layers.Count == 0 ? "" : $"/OCProperties<</OCGs{ListOf(layers)}/D<</Order{ListOf(layers)}>>>>";
        var catalog = Add($"<</Type/Catalog/Pages {PageList} 0 R{TrueScale}{switches}>>", []);
        var info = Add($"<</Title<FEFF{Utf16(title)}>/Producer(MapLabel)>>", []);

        var tableStart = position;
        Write($"xref\n0 {offsets.Count}\n0000000000 65535 f \n");
        foreach (var offset in offsets.Skip(1))
            Write($"{offset:D10} 00000 n \n");
        Write($"trailer\n<</Size {offsets.Count}/Root {catalog} 0 R/Info {info} 0 R>>\n");
        Write($"startxref\n{tableStart}\n%%EOF\n");
    }

    private static string ListOf(List<int> numbers) =>
        $"[{string.Join(' ', numbers.Select(number => $"{number}{ReferenceEnd}"))}]";

    /// <param name="numbers">Those in the file, by those in the page.</param>
    private static string Renumbered(string head, List<int> numbers)
    {
        var pieces = head.Split(ReferenceEnd);
        for (var i = 0; i < pieces.Length - 1; i++)
        {
            var start = pieces[i].AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
            var number = int.Parse(pieces[i].AsSpan(start), CultureInfo.InvariantCulture);
            pieces[i] = $"{pieces[i][..start]}{numbers[number]}";
        }

        return string.Join(ReferenceEnd, pieces);
    }

    private int AddOnce(PdfObject item)
    {
        var content = item.Head + Convert.ToHexString(XxHash128.Hash(item.Stream));
        if (shared.TryGetValue(content, out var number))
            return number;

        shared[content] = number = Add(item.Head, item.Stream);
        if (item.Scope == PdfScope.Layer)
            layers.Add(number);
        return number;
    }

    private int Add(string head, ReadOnlySpan<byte> stream)
    {
        var number = offsets.Count;
        offsets.Add(0);
        Write(number, head, stream);
        return number;
    }

    private void Write(int number, string head, ReadOnlySpan<byte> stream)
    {
        offsets[number] = position;
        Write($"{number} 0 obj\n{head}");
        if (!stream.IsEmpty)
        {
            Write("\nstream\n"u8);
            Write(stream);
            Write("\nendstream"u8);
        }

        Write("\nendobj\n"u8);
    }

    private void Write(string ascii) => Write(Encoding.ASCII.GetBytes(ascii));

    private void Write(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        position += bytes.Length;
    }
}
