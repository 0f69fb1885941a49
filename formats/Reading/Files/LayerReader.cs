using MapLabel.Engine;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Reading.GeoPackages;
using MapLabel.Formats.Reading.Osm;
using MapLabel.Formats.Reading.Shapefiles;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Reading.Tables;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Unpacks the inputs, recognises each file by its content, and hands it to its reader.</summary>
internal sealed class LayerReader(ReadContext context)
{
    private const int DeepestArchive = 4;
    private const string Formats = "GeoJSON, Shapefile, GeoPackage, CSV, TSV, and OpenStreetMap XML or PBF";

    private readonly List<SourceLayer> layers = [];
    private readonly List<string> offered = [];

    public static List<SourceLayer> Read(IReadOnlyList<InputFile> inputs, ReadContext context)
    {
        var reader = new LayerReader(context);
        foreach (var input in WithoutSidecars(inputs))
        {
            if (input.LocalPath is { } folder && Directory.Exists(folder))
                reader.AddEach(input.Name,
                    MapFileNames.Pick(Directory.GetFiles(folder)).Select(path => FileContent.Read(InputFile.FromPath(path), context)), 0);
            else
                reader.Add(FileContent.Read(input, context), 0);
        }
        return reader.Finish();
    }

    // "roads.*" names a Shapefile's every file, and a click in a file dialog may name its .dbf.
    private static IReadOnlyList<InputFile> WithoutSidecars(IReadOnlyList<InputFile> inputs)
    {
        if (inputs.Count == 1 && !MapFileNames.IsSidecar(inputs[0].Name))
            return inputs;
        var kept = new List<InputFile>();
        foreach (var input in inputs)
        {
            var main = input.LocalPath is { } path && MapFileNames.IsSidecar(path)
                ? Array.Find([Path.ChangeExtension(path, ".shp"), Path.ChangeExtension(path, ".SHP"), path[..^4]], File.Exists)
                : null;
            var file = main is null ? input : InputFile.FromPath(main);
            if (file.LocalPath is null || !kept.Exists(other => other.LocalPath == file.LocalPath))
                kept.Add(file);
        }
        return kept;
    }

    private void AddEach(string container, IEnumerable<FileContent> files, int depth)
    {
        var before = offered.Count;
        NotAMapException? passedOver = null;
        foreach (var file in files)
        {
            try
            {
                Add(file, depth);
            }
            catch (InputException error) when (error.InnerException is NotAMapException cause && MapFileNames.MayBeOtherData(file.FileName))
            {
                passedOver = cause;
                context.Notes.Add($"Left out {error.Message}");
            }
        }
        if (offered.Count == before)
            throw new InputException(passedOver?.Message ?? $"{container}: there is no map file in it. MapLabel reads {Formats}.");
    }

    private void Add(FileContent file, int depth)
    {
        if (depth > Math.Min(DeepestArchive, context.Limits.MaxNesting))
            throw new InputException($"{file.Name}: too many archives are nested within each other. Unpack it first.");

        var bytes = file.Bytes.AsSpan();
        if (bytes is [0x1f, 0x8b, ..])
            Add(Archives.Gunzip(file, context), depth + 1);
        else if (bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
            AddEach(file.Name, Archives.Unzip(file, context), depth + 1);
        else if (bytes.StartsWith("SQLite format 3\0"u8))
            layers.AddRange(GeoPackageReader.Read(file, Offer, context));
        else if (Offer(file.Stem))
            layers.Add(ReadLayer(file));
    }

    private SourceLayer ReadLayer(FileContent file)
    {
        var bytes = file.Bytes.AsSpan();
        if (bytes is [0, 0, 0x27, 0x0a, ..] && file.Extension != ".shx")
            return ShapefileReader.Read(file, context);
        if (bytes.Length > 15 && bytes[0] == 0 && bytes[..Math.Min(32, bytes.Length)].IndexOf("\n\tOSMHeader"u8) >= 0)
            return OsmLayer.Build(file, PbfReader.Read(file, context), "OpenStreetMap PBF", context);
        if (TextDecoder.WideEncoding(bytes) is null && IsBinary(bytes))
            throw Unknown(file);

        var start = FirstSign(file.Bytes);
        return start switch
        {
            '\0' => throw new InputException($"{file.Name}: the file is empty."),
            '{' or '[' or '\u001e' or '/' when file.Extension is not (".csv" or ".tsv") || start == '{' =>
                GeoJsonReader.Read(file, context),
            '<' => OsmLayer.Build(file, OsmXmlReader.Read(file, context), "OpenStreetMap XML", context),
            _ when file.Extension is ".geojson" or ".json" && file.Bytes.Contains((byte)'{') => GeoJsonReader.Read(file, context),
            _ when file.Extension is ".shp" or ".gpkg" or ".pbf" || MapFileNames.IsSidecar(file.FileName) => throw Unknown(file),
            _ => TableReader.Read(file, context),
        };
    }

    private static bool IsBinary(ReadOnlySpan<byte> bytes)
    {
        // Zeros at the very end are padding.
        for (var i = 0; i < Math.Min(bytes.Length, 512); i++)
        {
            if (bytes[i] < '\t')
                return bytes[i..].ContainsAnyExcept((byte)0);
        }
        return bytes.StartsWith("%PDF"u8);
    }

    private static char FirstSign(byte[] bytes)
    {
        var encoding = TextDecoder.WideEncoding(bytes) ?? System.Text.Encoding.UTF8;
        var start = encoding.GetString(bytes, 0, Math.Min(bytes.Length, 4096)).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        return start.Length > 0 ? start[0] : bytes.Length > 4096 ? '{' : '\0';
    }

    private static InputException Unknown(FileContent file) => new($"{file.Name}: " + file.Extension switch
    {
        _ when MapFileNames.IsSidecar(file.FileName) => "this is one part of a Shapefile. Give its .shp, or a zip of all the parts.",
        ".shp" or ".gpkg" or ".pbf" => $"the file does not start as a {file.Extension} file does. It is damaged, or of another format.",
        ".bz2" or ".xz" or ".7z" or ".rar" or ".zst" or ".tar" or ".tgz" => "only gzip and zip are unpacked. Unpack it first.",
        ".csv" or ".tsv" or ".json" or ".geojson" or ".osm" =>
            "it holds zeros or control bytes, as no text does. It is damaged, or binary.",
        ".xls" => "this is a spreadsheet. Save the sheet as CSV.",
        _ => $"this is not a known map format. MapLabel reads {Formats}.",
    });

    /// <summary>Records that a layer of this name exists, and tells whether it is wanted.</summary>
    private bool Offer(string name)
    {
        offered.Add(name);
        return context.Options.Layers is not { Count: > 0 } wanted || wanted.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    private List<SourceLayer> Finish()
    {
        foreach (var wanted in context.Options.Layers ?? [])
        {
            if (!offered.Contains(wanted, StringComparer.OrdinalIgnoreCase))
                throw new InputException($"--layer: there is no layer '{wanted}'. The layers are: {ReadContext.Some(offered, 30)}.");
        }
        if (layers.Count == 0)
            throw new InputException("There is no input to read.");

        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var layer in layers)
        {
            var name = layer.Name;
            for (var copy = 2; !taken.Add(layer.Name); copy++)
                layer.Name = $"{name}-{copy}";
            if (layer.Features.Count == 0)
                context.Notes.Add($"{layer.File}: there are no features in it.");
        }
        return layers;
    }
}
