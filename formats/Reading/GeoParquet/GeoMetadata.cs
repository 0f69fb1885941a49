using System.Text.Json.Nodes;
using Parquet.Schema;

namespace MapLabel.Formats.Reading.GeoParquet;

/// <summary>What a Parquet file's <c>geo</c> entry says of its main geometry, in any version of GeoParquet.</summary>
/// <param name="Encoding">WKB, or the name of a GeoArrow type, in small letters.</param>
/// <param name="System">Null if the file says that it is unknown.</param>
internal sealed record GeoMetadata(string Column, string Encoding, string? System)
{
    public const string Wkb = "wkb";

    public const string Usual = "EPSG:4326";

    /// <summary>Version 2 may do without the entry.</summary>
    public static GeoMetadata ForPlainColumn(string column) => new(column, Wkb, Usual);

    /// <summary>Whether the column is of one of Parquet's own two types for geometry.</summary>
    public static bool IsTyped(DataField column) =>
        column.SchemaElement?.LogicalType is { GEOMETRY: not null } or { GEOGRAPHY: not null };

    /// <summary>Takes the system from the column's type, if that states one.</summary>
    /// <param name="entries">The file's own metadata, in which the type may keep a definition.</param>
    public GeoMetadata WithSystemOf(DataField column, IReadOnlyDictionary<string, string> entries)
    {
        var type = column.SchemaElement?.LogicalType;
        var stated = (type?.GEOMETRY?.Crs ?? type?.GEOGRAPHY?.Crs)?.Trim();
        if (string.IsNullOrEmpty(stated))
            return this;

        var definition = stated.Split(':', 2) switch
        {
            ["srid", "0"] => null,
            ["srid", var code] => $"EPSG:{code}",
            ["projjson", var key] => entries.GetValueOrDefault(key, stated),
            _ => stated,
        };
        return this with { System = definition is ['{' or '"', ..] ? SystemOf(JsonNode.Parse(definition)) : definition };
    }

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
