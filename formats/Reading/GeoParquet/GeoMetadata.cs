using System.Text.Json.Nodes;

namespace MapLabel.Formats.Reading.GeoParquet;

/// <summary>What a Parquet file's <c>geo</c> entry says of its main geometry, in any version of GeoParquet.</summary>
/// <param name="Encoding">WKB, or the name of a GeoArrow type, in small letters.</param>
/// <param name="System">Null if the file says that it is unknown.</param>
internal sealed record GeoMetadata(string Column, string Encoding, string? System)
{
    public const string Wkb = "wkb";

    private const string Usual = "EPSG:4326";

    /// <summary>Version 2 may do without the entry.</summary>
    public static GeoMetadata ForPlainColumn(string column) => new(column, Wkb, Usual);

    public static GeoMetadata Parse(string json)
    {
        var root = JsonNode.Parse(json)!;
        var name = (string)root["primary_column"]!;
        var column = root["columns"]![name]!.AsObject();
        var system = column.TryGetPropertyValue("crs", out var crs) ? SystemOf(crs) : Usual;
        return new GeoMetadata(name, $"{column["encoding"] ?? Wkb}".ToLowerInvariant(), system);
    }

    /// <summary>
    /// Early versions give WKT, and later ones PROJJSON. A projection without a code is refused by its name, unless <c>--crs</c> is given.
    /// </summary>
    private static string? SystemOf(JsonNode? crs) => crs switch
    {
        null => null,
        JsonValue text => $"{text}",
        _ when (crs["id"] ?? crs["ids"]?[0]) is { } id => $"{id["authority"]}:{id["code"]}",
        _ => (string?)crs["type"] == "GeographicCRS" ? Usual : $"{crs["name"]}",
    };
}
