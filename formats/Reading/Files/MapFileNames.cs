namespace MapLabel.Formats.Reading.Files;

/// <summary>Tells the map files in a folder or an archive from what lies beside them.</summary>
internal static class MapFileNames
{
    private static readonly string[] Packed = [".gz", ".zip"];

    private static readonly string[] Sidecars = [".dbf", ".shx", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".qpj", ".qmd", ".csvt"];

    public static bool IsSidecar(string name) =>
        Sidecars.Contains(Extension(name)) || name.EndsWith(".shp.xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>In the order of their names. A file with a vague extension counts only where there is nothing better.</summary>
    public static IEnumerable<string> Pick(IEnumerable<string> names)
    {
        var files = names.Where(name => !FileContent.LastSegment(name).StartsWith('.') && !IsSidecar(name))
            .Order(StringComparer.Ordinal).ToList();
        var maps = files.FindAll(name => MapFormats.IsMapExtension(Extension(name)) || Packed.Contains(Extension(name)));
        return maps.Count > 0 || files.Count != 1 ? maps : files;
    }

    /// <summary>Whether a file of this name may well be a table or notes without any geometry.</summary>
    public static bool MayBeOtherData(string name) => Extension(name) is ".json" or ".csv" or ".tsv" or ".xlsx" or ".xls" or ".parquet";

    /// <summary>Whether its name leaves open that it is of a format which only GDAL reads. Several of those are JSON.</summary>
    public static bool MayBeOtherFormat(string path) =>
        Directory.Exists(path)
            || (File.Exists(path) && !IsSidecar(path) && (Extension(path) == ".json" || !MapFormats.IsMapExtension(Extension(path))));

    private static string Extension(string name) => Path.GetExtension(name).ToLowerInvariant();
}
