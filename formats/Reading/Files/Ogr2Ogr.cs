using System.ComponentModel;
using System.Diagnostics;
using MapLabel.Engine;
using MapLabel.Formats.Reading.GeoPackages;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// Has GDAL convert a format that no reader here knows. Such files can name other files and addresses, so this is only for those
/// that a user gives on the command line.
/// </summary>
internal static class Ogr2Ogr
{
    private const string Program = "ogr2ogr";
    private const int LongestComplaint = 200;

    private const string HowToInstall =
        $"For other formats, install GDAL's {Program}: 'apt install gdal-bin', 'brew install gdal', or OSGeo4W on Windows. QGIS has it too.";

    /// <summary>GDAL would otherwise fetch the schemas, sources and grids that a file names.</summary>
    private static readonly (string Name, string Value)[] Offline =
    [
        ("GML_DOWNLOAD_WFS_SCHEMA", "NO"), ("GML_DOWNLOAD_SCHEMA", "NO"), ("GML_SKIP_RESOLVE_ELEMS", "ALL"), ("PROJ_NETWORK", "OFF"),
        ("GDAL_SKIP", "HTTP WFS OAPIF GMLAS"), ("CPL_VSIL_CURL_ALLOWED_FILENAME", "none"),
    ];

    /// <param name="refusal">Why no reader took the file, which stands if GDAL cannot help.</param>
    public static List<SourceLayer> Read(InputFile input, InputException refusal, Predicate<string> isWanted, ReadContext context)
    {
        var folder = Directory.CreateTempSubdirectory("maplabel-");
        try
        {
            var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(input.LocalPath!));
            var converted = Path.Combine(folder.FullName, "converted.gpkg");
            if (Convert(path, converted, context) is { } complaint)
                throw new InputException($"{refusal.Message} {complaint}", refusal);

            var result = InputFile.FromPath(converted);
            using var file = FileContent.Open(result, context) with { Name = input.Name, FileName = Path.GetFileName(path) };
            return GeoPackageReader.ReadConverted(file, isWanted, context);
        }
        catch (InputException error) when (error.InnerException is NotAMapException)
        {
            throw new InputException($"{refusal.Message} {Program} finds no geometry in it either.", refusal);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Returns what went wrong, if anything.</summary>
    private static string? Convert(string source, string target, ReadContext context)
    {
        var cancel = context.Cancel;
        var isDrawing = Path.GetExtension(source).Equals(".dxf", StringComparison.OrdinalIgnoreCase);
        string[] styles = context.ReadsLabels && isDrawing ? ["-sql", "SELECT *, OGR_STYLE FROM entities"] : [];
        string[] layerOptions = ["-lco", $"FID={GeoPackageReader.ConvertedKey}", "-lco", "SPATIAL_INDEX=NO"];
        string[] arguments = ["-f", "GPKG", "-dim", "XY", "-unsetFid", .. layerOptions, .. styles, target, source];
        var start = new ProcessStartInfo(Program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Offline)
            start.Environment[name] = value;

        try
        {
            using var process = Process.Start(start)!;
            using var stopping = cancel.Register(process.Kill);
            process.StandardInput.Close();
            process.BeginOutputReadLine();
            var said = process.StandardError.ReadToEnd();
            process.WaitForExit();
            cancel.ThrowIfCancellationRequested();
            var error = said.Split('\n').FirstOrDefault(line => line.StartsWith("ERROR", StringComparison.Ordinal))?.Trim() ?? "";
            return process.ExitCode == 0
                ? null
                : $"{Program} cannot read it either. {error[..Math.Min(error.Length, LongestComplaint)]}".TrimEnd();
        }
        catch (Win32Exception)
        {
            return HowToInstall;
        }
    }
}
