using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Reading.Tables;
using MapLabel.Formats.Scratch;
using Parquet;
using Parquet.Schema;

namespace MapLabel.Formats.Reading.GeoParquet;

/// <summary>
/// Streams GeoParquet, or plain Parquet with columns for a position, one row group at a time. Members of a struct or a map become
/// <c>outer.inner</c>, as in GeoJSON, and lists are left out.
/// </summary>
internal sealed class GeoParquetReader
{
    /// <summary>What a value takes in memory at least, however well it is packed.</summary>
    private const int BytesPerValue = 8;

    private readonly ReadContext context;
    private readonly SourceLayer layer;
    private readonly GeoMetadata geo;

    /// <summary>One column of WKB, or those of x and y.</summary>
    private readonly DataField[] geometry;
    private readonly List<(string Name, DataField? Keys, DataField Values)> fields = [];

    private GeoParquetReader(FileContent file, ParquetReader parquet, ReadContext context)
    {
        this.context = context;
        var leaves = parquet.Schema.GetDataFields();
        (geo, geometry) = FindGeometry(file, parquet, leaves, context.Options);
        if (geo.System is null or GeoMetadata.Usual)
            geo = geo.WithSystemOf(geometry[0], parquet.CustomMetadata);
        layer = new SourceLayer(file.Name, file.Stem, "GeoParquet", context)
        {
            DeclaredSystem = geo.System,
            MayBePlanar = geo.System is null,
            CoordinateFields = Array.ConvertAll(geometry, field => field.Name),
        };
        foreach (var field in parquet.Schema.Fields.Where(field => field.Name != geo.Column))
            AddField(field.Name, field, depth: 1);
    }

    public static bool IsParquet(FileContent file) => file.Head.AsSpan().StartsWith("PAR1"u8);

    /// <summary>The library is asynchronous, and must not wait for a thread of the job, all of which may be reading.</summary>
    public static SourceLayer Read(FileContent file, ReadContext context) =>
        LibraryFaults.Guard(file, "Parquet file", () => Task.Run(() => ReadAsync(file, context)).GetAwaiter().GetResult());

    private static async Task<SourceLayer> ReadAsync(FileContent file, ReadContext context)
    {
        ParquetFooter.CheckNesting(file, context);
        await using var parquet = await ParquetReader.CreateAsync(file.Bytes.Open(), cancellationToken: context.Cancel);
        var reader = new GeoParquetReader(file, parquet, context);
        for (var index = 0; index < parquet.RowGroupCount; index++)
        {
            using var group = parquet.OpenRowGroupReader(index);
            if (group.RowCount > 0)
                await reader.ReadGroupAsync(group);
        }

        return reader.layer;
    }

    private static (GeoMetadata, DataField[]) FindGeometry(FileContent file, ParquetReader parquet, DataField[] leaves, LoadOptions options)
    {
        if (parquet.CustomMetadata.TryGetValue("geo", out var json))
        {
            var geo = GeoMetadata.Parse(json);
            var own = Array.FindAll(leaves, leaf => leaf.Path.FirstPart == geo.Column);
            return (geo, geo.Encoding == GeoMetadata.Wkb
                ? [own.Single()]
                : [own.Single(leaf => leaf.Name == "x"), own.Single(leaf => leaf.Name == "y")]);
        }

        var plain = parquet.Schema.Fields.OfType<DataField>().ToList();
        if (options.XField is null && plain.Find(GeoMetadata.IsTyped) is { } typed)
            return (GeoMetadata.ForPlainColumn(typed.Name), [typed]);

        return GeometryColumns.Find(plain.ConvertAll(field => field.Name), options) switch
        {
            { IsWkt: true, X: var column } => (GeoMetadata.ForPlainColumn(plain[column].Name), [plain[column]]),
            { X: var x, Y: var y } => (GeoMetadata.ForPlainColumn("") with { Encoding = "point" }, [plain[x], plain[y]]),
            null => throw NotAMapException.For(
                file, $"this is Parquet without geometry. Name the columns of a position with --x-field and --y-field: {ReadContext.Some(plain.Select(field => field.Name), 20)}."),
        };
    }

    private void AddField(string name, Field field, int depth)
    {
        context.CheckNesting(layer.File, depth);
        layer.Schema.Column(name);
        if (field is StructField members)
        {
            foreach (var member in members.Fields)
                AddField($"{name}.{member.Name}", member, depth + 1);
        }
        else if (field is MapField { Key: DataField keys, Value: DataField { MaxRepetitionLevel: 1 } values })
            fields.Add((name, keys, values));
        else if (field is DataField { MaxRepetitionLevel: 0 } leaf && leaf.ClrType != typeof(ReadOnlyMemory<byte>))
            fields.Add((name, null, leaf));
    }

    private async Task ReadGroupAsync(ParquetRowGroupReader group)
    {
        Dictionary<DataField, ColumnCursor> columns = new(ReferenceEqualityComparer.Instance);
        try
        {
            var wanted = fields.SelectMany(field => new[] { field.Keys, field.Values }).OfType<DataField>().Concat(geometry);
            foreach (var field in wanted.Where(field => !columns.ContainsKey(field)))
                columns[field] = await OpenAsync(group, field);
            for (long row = 0; row < group.RowCount; row++)
                ReadRow(columns);
        }
        finally
        {
            foreach (var column in columns.Values)
                column.Dispose();
        }
    }

    private async Task<ColumnCursor> OpenAsync(ParquetRowGroupReader group, DataField field)
    {
        var stated = group.GetMetadata(field)!.MetaData!;
        var longest = geometry.Contains(field) ? context.Limits.MaxShapeBytes : context.Limits.MaxValueBytes;
        if (stated.TotalUncompressedSize / Math.Max(1, stated.NumValues) > longest)
            throw new Engine.InputException($"{layer.File}, column {ReadContext.Shorten(field.Name)}: {LongValues.Complaint(longest)}");

        context.CountUnpackedBytes(
            layer.File, Math.Max(Math.Max(0, stated.TotalUncompressedSize), checked(stated.NumValues * BytesPerValue)));
        return new ColumnCursor(field, await group.ReadRawColumnDataBaseAsync(field, context.Cancel), checked((int)stated.NumValues));
    }

    private void ReadRow(Dictionary<DataField, ColumnCursor> columns)
    {
        context.CountFeature(layer.File);
        foreach (var column in columns.Values)
            column.Advance();
        foreach (var (name, keys, values) in fields)
        {
            if (keys is null)
                Set(name, columns[values].Row[0].Value);
            else
                columns[keys].Row.Zip(columns[values].Row).ToList().ForEach(pair => Set($"{name}.{pair.First.Value}", pair.Second.Value));
        }

        var feature = new SourceFeature(Shape.None, layer.Schema.TakeRow());
        try
        {
            feature.Shape = ReadShape(Array.ConvertAll(geometry, field => columns[field].Row));
        }
        catch (NotSupportedException error)
        {
            feature.Problem = error.Message;
        }
        catch (FormatException error)
        {
            throw new Engine.InputException($"{layer.File}, row {layer.Count + 1}: {error.Message}", error);
        }

        layer.Add(feature);
    }

    private void Set(string name, object? value)
    {
        // A dictionary can repeat one long text in every row.
        context.CountUnpackedBytes(layer.File, (value as string)?.Length ?? 0);
        if (value is string or bool || (value is double number && double.IsFinite(number)))
            layer.Schema.Set(layer.Schema.Column(name), value);
    }

    private Shape ReadShape(List<Entry>[] columns)
    {
        if (columns is [var xs, var ys])
        {
            context.CountVertices(layer.File, xs.Count);
            return ArrowShape.Of(ArrowShape.KindOf(geo.Encoding), geometry[0].MaxRepetitionLevel, xs, ys);
        }

        if (columns[0][0].Value is string text)
            return WktShape.Read(text, layer.File, context, out _);
        if (columns[0][0].Value is not ReadOnlyMemory<byte> { IsEmpty: false } blob)
            return Shape.None;
        var bytes = new ByteCursor(blob.Span);
        return WkbShape.Read(ref bytes, layer.File, context);
    }
}
