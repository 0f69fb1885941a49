using System.Globalization;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using Microsoft.Data.Sqlite;

namespace MapLabel.Formats.Reading.GeoPackages;

/// <summary>Reads a GeoPackage's feature tables and views.</summary>
internal static class GeoPackageReader
{
    /// <summary>The key that GDAL is told to give the rows of what it converts. It is no field of the user's.</summary>
    public const string ConvertedKey = "maplabel_row";

    /// <param name="isWanted">Is told each layer's name.</param>
    public static List<SourceLayer> Read(FileContent file, Predicate<string> isWanted, ReadContext context) =>
        Read(file, isWanted, context, isConverted: false);

    /// <summary>GDAL makes up a name for the only layer of some formats, so that one is named after the file.</summary>
    public static List<SourceLayer> ReadConverted(FileContent file, Predicate<string> isWanted, ReadContext context) =>
        Read(file, isWanted, context, isConverted: true);

    private static List<SourceLayer> Read(FileContent file, Predicate<string> isWanted, ReadContext context, bool isConverted)
    {
        try
        {
            using var database = new GuardedDatabase(file, context.Cancel);
            var tables = database.Rows("SELECT name FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").Any()
                ? database.Rows("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns ORDER BY table_name LIMIT 10000")
                    .Select(row => (Name: $"{row[0]}", Geometry: $"{row[1]}", System: row[2])).ToList()
                : [];
            if (tables.Count == 0)
                throw NotAMapException.For(file, "this is an SQLite database, but no GeoPackage with a layer of features.");

            string NameOf(string table) => isConverted && tables.Count == 1 ? file.Stem : table;
            return tables.FindAll(table => isWanted(NameOf(table.Name))).ConvertAll(table =>
            {
                var place = $"{file.Name}, layer {ReadContext.Shorten(table.Name)}";
                var layer = new SourceLayer(place, NameOf(table.Name), isConverted ? "ogr2ogr" : "GeoPackage", context)
                {
                    DeclaredSystem = SystemOf(database, table.System),
                    MayBePlanar = true,
                };
                ReadFeatures(database, layer, table.Name, table.Geometry, context);
                layer.Close();
                return layer;
            });
        }
        catch (SqliteException error)
        {
            context.Cancel.ThrowIfCancellationRequested();
            throw new InputException(
                error.SqliteErrorCode == SQLitePCL.raw.SQLITE_INTERRUPT
                    ? $"{file.Name}: a view in it takes far more work than a file of this size can need. Export the view as a table."
                    : $"{file.Name}: the GeoPackage is damaged or cut off. {ReadContext.Shorten(error.Message)}",
                error);
        }
    }

    private static string? SystemOf(GuardedDatabase database, object id) =>
        database.Rows(
            "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = $id AND srs_id > 0", id)
            .Select(row => $"{row[0]}".Equals("EPSG", StringComparison.OrdinalIgnoreCase) && row[1] is long code and > 0 and < 32768
                ? $"EPSG:{code}"
                : $"{row[2]}".Contains('[') ? $"{row[2]}" : null)
            .FirstOrDefault();

    private static void ReadFeatures(GuardedDatabase database, SourceLayer layer, string table, string geometryColumn, ReadContext context)
    {
        var key = database.Rows("SELECT name FROM pragma_table_info($id) WHERE pk = 1", table)
            .Select(row => $"{row[0]}").FirstOrDefault();
        int[]? columns = null;
        int geometry = -1, id = -1;
        foreach (var row in database.Rows($"SELECT * FROM \"{table.Replace("\"", "\"\"")}\""))
        {
            if (columns is null)
            {
                var names = Enumerable.Range(0, row.FieldCount).Select(row.GetName).ToList();
                geometry = names.FindIndex(name => name.Equals(geometryColumn, StringComparison.OrdinalIgnoreCase));
                id = names.FindIndex(name => name == key && key != ConvertedKey);
                columns = [.. names.Select((name, index) => index == geometry || name == ConvertedKey ? -1 : layer.Schema.Column(name))];
                if (geometry < 0)
                    throw new InputException($"{layer.File}: its geometry column '{ReadContext.Shorten(geometryColumn)}' is missing.");
            }

            context.CountFeature(layer.File);
            for (var i = 0; i < columns.Length; i++)
            {
                if (columns[i] >= 0 && Value(row[i], layer.File, context) is { } value)
                    layer.Schema.Set(columns[i], value);
            }
            var feature = new SourceFeature(Shape.None, layer.Schema.TakeRow());
            if (id >= 0 && row[id] is long number)
                (feature.Id, feature.IdIsNumber) = (number.ToString(CultureInfo.InvariantCulture), true);
            ReadGeometry(row[geometry], feature, layer, context);
            layer.Add(feature);
        }
    }

    private static object? Value(object stored, string file, ReadContext context)
    {
        // A view can make text without end from a small file.
        context.CountUnpackedBytes(file, stored switch { string text => text.Length, byte[] blob => blob.Length, _ => 1 });
        return stored switch
        {
            long whole => FieldValue.OfWhole(whole),
            double number when double.IsFinite(number) => number,
            _ => stored as string,
        };
    }

    private static void ReadGeometry(object stored, SourceFeature feature, SourceLayer layer, ReadContext context)
    {
        try
        {
            if (stored is DBNull or byte[] { Length: 0 })
                return;
            if (stored is not byte[] blob || blob is not [(byte)'G', (byte)'P', _, var flags, ..])
                throw new FormatException("the geometry is not in GeoPackage's form.");

            // Eight bytes of header and an optional envelope come before the well-known binary.
            var bytes = new ByteCursor(blob);
            bytes.Take(8 + (flags >> 1 & 7) switch { 0 => 0, 1 => 32, 2 or 3 => 48, _ => 64 });
            feature.Shape = WkbShape.Read(ref bytes, layer.File, context);
        }
        catch (NotSupportedException error)
        {
            feature.Problem = error.Message;
        }
        catch (FormatException error)
        {
            throw new InputException($"{layer.File}, feature {feature.Id ?? $"{layer.Count}"}: {error.Message}", error);
        }
    }
}
