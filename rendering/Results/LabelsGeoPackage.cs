using System.Text.Json;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Scratch;
using Microsoft.Data.Sqlite;

namespace MapLabel.Rendering.Results;

/// <summary>
/// Writes labels.gpkg from the lines of labels.geojson, so the two cannot differ. QGIS finds its style in the table
/// layer_styles.
/// </summary>
internal static class LabelsGeoPackage
{
    private const int UnknownFlat = -1, OwnSystem = 100_000;

    /// <summary>Only a map with mixed type or vertical text, or a series, has these columns.</summary>
    private static readonly (string Name, string Type)[] RareColumns =
        [("parts", "TEXT"), ("page", "INTEGER"), ("vertical", "BOOLEAN")];

    /// <summary>A list is stored as its JSON.</summary>
    public static IReadOnlyList<(string Name, string Type)> Columns { get; } =
    [
        .. OfType("TEXT", "feature_id layer text kind role"),
        .. OfType("REAL", "x y angle font_size letter_spacing line_height halo_width"),
        .. OfType("TEXT", "font color halo_color lines align position fitting leader shield_color icon icon_size"),
        .. OfType("BOOLEAN", "bold italic"),
        .. OfType("INTEGER", "key correction"),
        .. OfType("TEXT", "guideline placed_by proposal area_hint"),
        .. OfType("BOOLEAN", "proposal_followed area_hint_followed"),
    ];

    public static async Task<string?> WriteAsync(MapResult result, Stream output)
    {
        // SQLite writes only files. This one loses its name as soon as it is open.
        await using var file = ScratchFile.CreateNamed();
        try
        {
            using var database = new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = file.Name, Pooling = false }.ConnectionString);
            database.Open();
            Run(database, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN EXCLUSIVE");
            var system = CreateTables(database, result.View);
            ScratchFile.Unlink(file);
            await AddLabelsAsync(database, result.LabelParts, system);
            Run(database, "COMMIT");
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_FULL)
        {
            throw ScratchFile.Full(error);
        }

        await file.CopyToAsync(output);
        return null;
    }

    private static IEnumerable<(string, string)> OfType(string type, string names) =>
        names.Split(' ').Select(name => (name, type));

    private static void Run(SqliteConnection database, string statements, params (string Name, object Value)[] values)
    {
        using var command = database.CreateCommand();
        command.CommandText = statements;
        foreach (var (name, value) in values)
            command.Parameters.AddWithValue(name, value);
        command.ExecuteNonQuery();
    }

    /// <summary>Returns the id of the labels' system. Readers know one with an EPSG code by that code.</summary>
    private static int CreateTables(SqliteConnection database, MapView view)
    {
        int? code = null;
        if (view.Crs is ['E', 'P', 'S', 'G', ':', .. var digits] && int.TryParse(digits, out var number))
            code = number;
        var isWkt = view.Crs?.Contains('[') == true;
        var system = code ?? (isWkt ? OwnSystem : UnknownFlat);
        var columns = string.Join(", ", Columns.Select(column => $"\"{column.Name}\" {column.Type}"));
        Run(
            database, EmbeddedText.Read("geopackage.sql").Replace("{columns}", columns, StringComparison.Ordinal),
            ("$system", system), ("$name", view.Crs ?? ""), ("$authority", code is null ? "NONE" : "EPSG"),
            ("$definition", isWkt ? view.Crs! : "undefined"), ("$style", QgisStyle.For(view, listsAreText: true)));
        return system;
    }

    private static async Task AddLabelsAsync(SqliteConnection database, IAsyncEnumerable<byte[]> parts, int system)
    {
        using var insert = database.CreateCommand();
        var names = string.Join(", ", Columns.Select(column => $"\"{column.Name}\""));
        var placeholders = string.Join(", ", Columns.Select(column => $"${column.Name}"));
        insert.CommandText = $"INSERT INTO labels (geom, {names}) VALUES ($geom, {placeholders})";
        var geometry = insert.Parameters.Add("$geom", SqliteType.Blob);
        var values = Columns
            .Select(column => (column.Name, insert.Parameters.AddWithValue($"${column.Name}", DBNull.Value)))
            .ToList();
        HashSet<string> added = [];
        await foreach (var part in parts.Where(part => part.Length > 0))
        {
            // Each line is led by a comma.
            byte[] list = [(byte)'[', .. part.AsSpan(1), (byte)']'];
            using var labels = JsonDocument.Parse(list);
            foreach (var label in labels.RootElement.EnumerateArray())
            {
                var properties = label.GetProperty("properties");
                foreach (var (name, parameter) in values)
                    parameter.Value = properties.TryGetProperty(name, out var value) ? ValueOf(name, value) : DBNull.Value;
                geometry.Value = GeometryOf(label.GetProperty("geometry"), system);
                insert.ExecuteNonQuery();
                AddRareValues(database, properties, added);
            }
        }
    }

    /// <param name="added">The rare columns that the table has so far.</param>
    private static void AddRareValues(SqliteConnection database, JsonElement properties, HashSet<string> added)
    {
        foreach (var (name, type) in RareColumns)
        {
            if (!properties.TryGetProperty(name, out var value))
                continue;

            if (added.Add(name))
                Run(database, $"ALTER TABLE labels ADD COLUMN {name} {type}");
            Run(database, $"UPDATE labels SET {name} = $value WHERE fid = last_insert_rowid()",
                ("$value", ValueOf(name, value)));
        }
    }

    private static object ValueOf(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number when name != "feature_id" => value.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        _ => value.ToString(),
    };

    /// <summary>
    /// GeoPackage's header without an envelope, and then a MultiPolygon in little-endian well-known binary.
    /// </summary>
    private static byte[] GeometryOf(JsonElement footprint, int system)
    {
        const byte LittleEndian = 1;
        const int Polygon = 3, MultiPolygon = 6;
        var coordinates = footprint.GetProperty("coordinates");
        var isPolygon = footprint.GetProperty("type").ValueEquals("Polygon");
        JsonElement[] boxes = isPolygon ? [coordinates] : [.. coordinates.EnumerateArray()];

        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write([(byte)'G', (byte)'P', 0, LittleEndian]);
        writer.Write(system);
        writer.Write(LittleEndian);
        writer.Write(MultiPolygon);
        writer.Write(boxes.Length);
        foreach (var ring in boxes.Select(box => box[0]))
        {
            writer.Write(LittleEndian);
            writer.Write(Polygon);
            writer.Write(1);
            writer.Write(ring.GetArrayLength());
            foreach (var ordinate in ring.EnumerateArray().SelectMany(corner => corner.EnumerateArray()))
                writer.Write(ordinate.GetDouble());
        }

        return bytes.ToArray();
    }
}
