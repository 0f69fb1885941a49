using System.Globalization;
using System.IO.Compression;
using MapLabel.Formats.Projection.Methods;

namespace MapLabel.Formats.Projection;

/// <summary>EPSG's systems and datums, as make_systems.py wrote them. WGS 84 and pixels never load it.</summary>
internal static class SystemTable
{
    private static readonly Lazy<string> Text = new(() =>
    {
        using var packed = typeof(SystemTable).Assembly.GetManifestResourceStream("systems.tsv.gz")!;
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        return reader.ReadToEnd();
    });

    public static CoordinateSystem? Find(int code) => Row($"\nS\t{code}\t") is { } row ? ToSystem(row) : null;

    /// <summary>By EPSG's or Esri's name.</summary>
    public static CoordinateSystem? Find(string name)
    {
        var wanted = Bare(name);
        return Rows('S').FirstOrDefault(row => row[3].Split('|').Append(row[2]).Any(known => Bare(known) == wanted)) is { } found
            && wanted.Length > 0
            ? ToSystem(found)
            : null;
    }

    /// <param name="code">The code of the datum's system of longitude and latitude.</param>
    public static Datum FindDatum(int code) => code == 4326 ? Datum.Wgs84 : ToDatum(Row($"\nD\t{code}\t")!);

    public static Datum? FindDatum(string name)
    {
        var wanted = Bare(name.StartsWith("D_", StringComparison.OrdinalIgnoreCase) ? name[2..] : name);
        if (wanted is "wgs1984" or "wgs84" or "worldgeodeticsystem1984" or "worldgeodeticsystem1984ensemble")
            return Datum.Wgs84;
        var found = Rows('D').FirstOrDefault(row =>
            row[2].Split('|').Select(Bare).Any(known => known == wanted || known == "d" + wanted || known == wanted + "ensemble"));
        return found is null ? null : ToDatum(found);
    }

    /// <summary>A name without its case, spaces and punctuation, in which programs differ.</summary>
    public static string Bare(string name) => string.Concat(name.Where(c => char.IsAsciiLetterOrDigit(c) || c == '+')).ToLowerInvariant();

    private static IEnumerable<string[]> Rows(char kind) =>
        Text.Value.Split('\n').Where(line => line.StartsWith(kind)).Select(line => line.Split('\t'));

    private static string[]? Row(string start)
    {
        var at = Text.Value.IndexOf(start, StringComparison.Ordinal) + 1;
        return at == 0 ? null : Text.Value[at..Text.Value.IndexOf('\n', at)].Split('\t');
    }

    private static CoordinateSystem ToSystem(string[] row)
    {
        var definition = ProjString.Parse(row[5]);
        return row[1] == "4326" ? CoordinateSystem.Wgs84 : new($"EPSG:{row[1]}", $"{row[2]} (EPSG:{row[1]})")
        {
            IsLonLat = definition.IsLonLat,
            Definition = definition,
            Datum = FindDatum(int.Parse(row[4], CultureInfo.InvariantCulture)),
        };
    }

    private static Datum ToDatum(string[] row) => new(
        row[2].Split('|')[0],
        new Ellipsoid(Number(row[3]), Number(row[4])),
        IsExact: row[5] == "exact",
        [.. row[6].Split(';', StringSplitOptions.RemoveEmptyEntries).Select(shift => shift.Split(',').Select(Number).ToArray())
            .Select(values => new DatumShift(values[0], values[1], values[2], values[3], values[4..]))]);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
