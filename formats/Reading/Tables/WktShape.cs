using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.IO;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>
/// Reads a cell of well-known text, with PostGIS's <c>SRID=n;</c> or without, or of the hexadecimal binary that PostGIS dumps.
/// </summary>
internal static class WktShape
{
    private static readonly string[] Starts =
        ["POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "SRID="];

    public static bool LooksLike(string cell) =>
        IsHex(cell) || (Array.Exists(Starts, start => cell.StartsWith(start, StringComparison.OrdinalIgnoreCase)) && cell.Contains('(')
            && cell.Any(char.IsAsciiDigit));

    public static Shape Read(string cell, string file, ReadContext context, out string? system)
    {
        system = null;
        try
        {
            if (IsHex(cell))
                return ReadBinary(Convert.FromHexString(cell), file, context, ref system);

            int depth = 0, vertices = 1;
            foreach (var sign in cell)
            {
                if (!char.IsAscii(sign))
                    throw new FormatException($"the geometry holds a '{sign}', which has no place in WKT.");
                vertices += sign == ',' ? 1 : 0;
                context.CheckNesting(file, depth += sign == '(' ? 1 : sign == ')' ? -1 : 0);
            }
            context.CountVertices(file, vertices);
            if (depth != 0)
                throw new FormatException("the geometry's brackets do not pair up. WKT with commas needs quotes round it.");

            var geometry = new WKTReader { FixStructure = true }.Read(cell);
            system = geometry.SRID > 0 ? $"EPSG:{geometry.SRID}" : null;
            return Shape.From(geometry);
        }
        catch (Exception error) when (error is ParseException or ArgumentException or IOException or NotSupportedException
            or InvalidOperationException or OverflowException)
        {
            throw new FormatException(
                $"'{ReadContext.Shorten(cell)}' is not a geometry in WKT. {ReadContext.Shorten(error.Message)}", error);
        }
    }

    private static bool IsHex(string cell) =>
        cell.Length >= 42 && cell.Length % 2 == 0 && cell is ['0', '1', '0', >= '1' and <= '7', '0', '0', '0', '0', ..]
            && cell.All(char.IsAsciiHexDigit);

    private static Shape ReadBinary(byte[] bytes, string file, ReadContext context, ref string? system)
    {
        if ((bytes[4] & 0x20) != 0)
            system = $"EPSG:{System.Buffers.Binary.BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(5))}";
        var cursor = new ByteCursor(bytes);
        return WkbShape.Read(ref cursor, file, context);
    }
}
