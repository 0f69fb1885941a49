using System.Buffers.Binary;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.IO;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>
/// Reads a cell of well-known text, with PostGIS's <c>SRID=n;</c> or without, or of the hexadecimal
/// binary that PostGIS dumps.
/// </summary>
internal static class WktShape
{
    // The hexadecimal digits of a point, which is the smallest geometry.
    private const int ShortestHex = 42;

    private static readonly string[] Starts =
    [
        "POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON",
        "GEOMETRYCOLLECTION", "SRID=",
    ];

    public static bool LooksLike(string cell)
    {
        if (IsHex(cell))
            return true;
        bool Opens(string start) => cell.StartsWith(start, StringComparison.OrdinalIgnoreCase);
        return Array.Exists(Starts, Opens) && cell.Contains('(') && cell.Any(char.IsAsciiDigit);
    }

    public static Shape Read(string cell, string file, ReadContext context, out string? system)
    {
        system = null;
        try
        {
            if (IsHex(cell))
                return ReadBinary(Convert.FromHexString(cell), file, context, ref system);

            CheckLimits(cell, file, context);

            var geometry = new WKTReader { FixStructure = true }.Read(cell);
            system = geometry.SRID > 0 ? $"EPSG:{geometry.SRID}" : null;
            return Shape.From(geometry);
        }
        catch (Exception error) when (error is ParseException or ArgumentException or IOException
            or NotSupportedException or InvalidOperationException or OverflowException)
        {
            var shown = ReadContext.Shorten(cell);
            var cause = ReadContext.Shorten(error.Message);
            throw new FormatException($"'{shown}' is not a geometry in WKT. {cause}", error);
        }
    }

    // The library's reader recurses and allocates without bound, so the limits come first.
    private static void CheckLimits(string cell, string file, ReadContext context)
    {
        var depth = 0;
        var vertices = 1;
        foreach (var sign in cell)
        {
            if (!char.IsAscii(sign))
                throw new FormatException(
                    $"the geometry holds a '{sign}', which has no place in WKT.");
            if (sign == ',')
                vertices++;
            else if (sign == '(')
                depth++;
            else if (sign == ')')
                depth--;
            context.CheckNesting(file, depth);
        }
        context.CountVertices(file, vertices);
        if (depth != 0)
        {
            throw new FormatException(
                "the geometry's brackets do not pair up. WKT with commas needs quotes round it.");
        }
    }

    private static bool IsHex(string cell)
    {
        if (cell.Length < ShortestHex || cell.Length % 2 != 0)
            return false;

        // The little-endian mark, and one of the seven plain types.
        var hasHeader = cell is ['0', '1', '0', >= '1' and <= '7', '0', '0', '0', '0', ..];
        return hasHeader && cell.All(char.IsAsciiHexDigit);
    }

    private static Shape ReadBinary(
        byte[] bytes, string file, ReadContext context, ref string? system)
    {
        // PostGIS flags the type's last byte if the system's code follows it.
        var hasSystem = (bytes[4] & 0x20) != 0;
        if (hasSystem)
            system = $"EPSG:{BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(5))}";
        var cursor = new ByteCursor(bytes);
        return WkbShape.Read(ref cursor, file, context);
    }
}
