using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Reading.Tables;
using MapLabel.Formats.Tiles;


namespace MapLabel.Formats.Reading.Files;

/// <summary>Unpacks the inputs, recognises each file by its content, and hands it to its reader.</summary>
internal sealed class LayerReader(ReadContext context)
{
    private const int DeepestArchive = 4;

    private readonly List<SourceLayer> layers = [];
    private readonly List<string> offered = [];

    /// <param name="opened">The only input's content, if that has been opened already.</param>
    public static List<SourceLayer> Read(
        IReadOnlyList<InputFile> inputs, ReadContext context, FileContent? opened = null)
    {
        var reader = new LayerReader(context);
        foreach (var input in WithoutSidecars(inputs))
            reader.AddOrConvert(input, opened);
        return reader.Finish();
    }

    private static IEnumerable<InputFile> FilesIn(string folder) =>
        MapFileNames.Pick(Directory.GetFiles(folder)).Select(InputFile.FromPath);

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

    private void AddOrConvert(InputFile input, FileContent? opened)
    {
        var offeredBefore = offered.Count;
        try
        {
            if (input.LocalPath is { } folder && Directory.Exists(folder))
                AddEach(input.Name, FilesIn(folder).Select(file => FileContent.Open(file, context)), 0);
            else
                Add(opened ?? FileContent.Open(input, context), 0);
        }
        catch (InputException refusal) when (refusal.InnerException is NotAMapException && MayConvert(input))
        {
            offered.RemoveRange(offeredBefore, offered.Count - offeredBefore);
            AddLayers(Ogr2Ogr.Read(input, refusal, Offer, context));
            CreditTiles(input);
        }
    }

    /// <summary>GDAL converts an archive of tiles without its attribution.</summary>
    private void CreditTiles(InputFile input)
    {
        if (Path.GetExtension(input.Name).ToLowerInvariant() is not (".mbtiles" or ".pmtiles"))
            return;

        using var file = FileContent.Open(input, context);
        using var archive = TileArchive.Open(file, context);
        if (archive.Credit is { } credit)
            context.Credit(credit);
    }

    private bool MayConvert(InputFile input) =>
        context.Options.MayConvert && input.LocalPath is { } path && MapFileNames.MayBeOtherFormat(path);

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
            throw NotAMapException.Saying(
                passedOver?.Message ?? $"{container}: there is no map file in it. MapLabel reads {MapFormats.Titles}.");
    }

    /// <summary>Closes the file.</summary>
    private void Add(FileContent opened, int depth)
    {
        using var file = opened;
        if (depth > Math.Min(DeepestArchive, context.Limits.MaxNesting))
            throw new InputException($"{file.Name}: too many archives are nested within each other. Unpack it first.");

        if (Archives.IsGzip(file))
            Add(Archives.Gunzip(file, context), depth + 1);
        else if (Archives.IsZip(file) && !WorkbookReader.IsWorkbook(file))
            AddEach(file.Name, Archives.Unzip(file, context), depth + 1);
        else if (MapFormats.All.FirstOrDefault(format => format.Recognises(file)) is { } format)
            AddLayers(format.Read(file, Offer, context));
        else if (TileArchive.Recognises(file) || Offer(file.Stem))
            throw MapFormats.Unknown(file);
    }

    private void AddLayers(IEnumerable<SourceLayer> read)
    {
        foreach (var layer in read)
        {
            layer.Close();
            layers.Add(layer);
        }
    }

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
            if (layer.Count == 0)
                context.Notes.Add($"{layer.File}: there are no features in it.");
        }
        return layers;
    }
}
