using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Shapefiles;

/// <summary>A Shapefile's dBASE table: rows of fixed width, in an encoding that the file may or may not name.</summary>
internal sealed class DbfTable
{
    private const int DescriptorSize = 32;
    private const byte EndOfHeader = 0x0d;

    private readonly FileContent file;
    private readonly ByteWindow rows;
    private readonly FieldSchema schema;
    private readonly List<Field> fields = [];
    private readonly int[] columns;
    private readonly int firstRow, rowSize;
    private readonly Encoding encoding;

    public DbfTable(FileContent file, FileContent? cpg, FieldSchema schema, ReadContext context)
    {
        (this.file, this.schema) = (file, schema);
        rows = new ByteWindow(file.Bytes);
        var bytes = file.Bytes.Copy(0, ushort.MaxValue).AsSpan();
        if (bytes.Length <= DescriptorSize)
            throw new InputException($"{file.Name}: the file ends within its header. It is cut off.");
        Count = BinaryPrimitives.ReadInt32LittleEndian(bytes[4..]);
        firstRow = BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]);
        rowSize = BinaryPrimitives.ReadUInt16LittleEndian(bytes[10..]);
        if (Count < 0 || rowSize == 0 || firstRow + (long)Count * rowSize > rows.Length)
            throw new InputException(
                $"{file.Name}: the file is too short for the {Count:N0} rows that it should have. It is cut off or damaged.");

        for (int at = DescriptorSize, offset = 1; at + DescriptorSize <= firstRow && bytes[at] != EndOfHeader; at += DescriptorSize)
        {
            var name = bytes.Slice(at, 11);
            fields.Add(new(
                name[..(name.IndexOf((byte)0) is >= 0 and var end ? end : 11)].ToArray(), (char)bytes[at + 11], offset, bytes[at + 16]));
            if ((offset += fields[^1].Size) > rowSize || fields[^1].Size == 0)
                throw file.Fault($"field {fields.Count}", "the header is damaged: the field does not fit in a row.");
        }
        encoding = ChooseEncoding(cpg, context);
        columns = [.. fields.Select(field => schema.Column(Decode(field.Name)))];
    }

    public int Count { get; }

    public bool IsDeleted(int row) => Row(row)[0] == '*';

    /// <summary>Sets the row's values in the schema.</summary>
    public void ReadRow(int row)
    {
        for (var i = 0; i < fields.Count; i++)
        {
            var cell = Cell(row, fields[i]);
            object? value = fields[i].Type switch
            {
                _ when cell.IsEmpty => null,
                'N' or 'F' when cell.Length > FieldValue.ExactDigits
                    && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9') => Decode(cell),
                'N' or 'F' => FieldValue.Parse(Encoding.Latin1.GetString(cell)),
                'L' => "TtYy"u8.Contains(cell[0]) ? true : "FfNn"u8.Contains(cell[0]) ? false : null,
                'D' when cell.Length == 8 && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9') => DateOf(Encoding.ASCII.GetString(cell)),
                'C' or 'D' => Decode(cell),
                _ => null,
            };
            if (value is not null)
                schema.Set(columns[i], value);
        }
    }

    /// <summary>As ISO 8601, which the other formats give. Zeros are how a table says that there is none.</summary>
    private static string? DateOf(string digits) => digits == "00000000" ? null : $"{digits[..4]}-{digits[4..6]}-{digits[6..]}";

    private ReadOnlySpan<byte> Row(int row) => rows.At(firstRow + (long)row * rowSize, rowSize);

    private ReadOnlySpan<byte> Cell(int row, Field field)
    {
        var cell = Row(row).Slice(field.Offset, field.Size);
        return cell[..(cell.IndexOf((byte)0) is >= 0 and var end ? end : cell.Length)].Trim((byte)' ');
    }

    // A field's fixed width may cut a character in two.
    private string Decode(ReadOnlySpan<byte> text) => encoding.GetString(text).TrimEnd('\uFFFD');

    private Encoding ChooseEncoding(FileContent? cpg, ReadContext context)
    {
        if (context.Options.Encoding is { } asked)
            return CodePages.Named(asked);

        var foreign = ForeignText();
        var isUtf8 = Utf8.IsValid(foreign) || TextDecoder.IsMostlyUtf8(foreign);
        if (foreign.Length == 0)
            return Encoding.UTF8;
        if (cpg is not null && Encoding.UTF8.GetString(TextDecoder.ReadAll(cpg, context)).Trim() is { Length: > 0 } name)
        {
            var named = CodePages.Find(name);
            if (named is not null && (named is UTF8Encoding ? isUtf8 : !isUtf8 || !named.IsSingleByte))
                return named;
            context.Notes.Add(
                $"{cpg.Name}: the text is not in '{ReadContext.Shorten(name)}', or no such encoding is known. To settle it, " +
                "give --encoding.");
        }
        return isUtf8 ? Encoding.UTF8 : LanguageDriver(file.Head[29]) ?? CodePages.Guess(foreign, file.Name, context);
    }

    /// <summary>A sample of the names and cells that are not plain ASCII, one to a line.</summary>
    private byte[] ForeignText()
    {
        var sample = new List<byte>();
        fields.ForEach(field => Add(field.Name, field.Name.Length >= 10));
        for (var row = 0; row < Count && sample.Count < 1 << 16; row++)
        {
            foreach (var field in fields)
            {
                if (field.Type == 'C')
                    Add(Cell(row, field), Cell(row, field).Length == field.Size);
            }
        }
        return [.. sample];

        void Add(ReadOnlySpan<byte> text, bool isFull)
        {
            if (Ascii.IsValid(text))
                return;
            if (isFull && Rune.DecodeLastFromUtf8(text, out _, out var cut) == System.Buffers.OperationStatus.NeedMoreData
                && !Ascii.IsValid(text[..^cut]))
                text = text[..^cut];
            sample.AddRange([.. text, (byte)'\n']);
        }
    }

    // 0x57 means "this machine's code page", and most writers set it whatever the text is, so it says nothing.
    private static Encoding? LanguageDriver(byte id) => CodePages.Find(id switch
    {
        0x01 => "437",
        0x02 => "850",
        0x03 or 0x58 or 0x59 => "1252",
        0x13 or 0x7b => "932",
        0x1f or 0x22 or 0x23 or 0x40 or 0x64 => "852",
        0x26 or 0x65 => "866",
        0x4d or 0x7a => "936",
        0x4e or 0x79 => "949",
        0x4f or 0x78 => "950",
        0x50 or 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => "none",
    });

    private sealed record Field(byte[] Name, char Type, int Offset, int Size);
}
