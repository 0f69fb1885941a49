using System.Globalization;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Png;
using MapLabel.Rendering.Drawing.Svg;
using MapLabel.Rendering.Indexing;

namespace MapLabel.Rendering.Results;

/// <summary>The files that only a series or an index has.</summary>
internal static class PageFiles
{
    private const string Prefix = "page-";

    /// <summary>The formats that have a file for each page.</summary>
    public static IReadOnlyList<string> Formats { get; } = ["svg", "png"];

    /// <summary>The numbers are padded, so that the files are listed in their order.</summary>
    public static string NameOf(int page, int pages, string format) =>
        $"{Prefix}{page.ToString($"D{$"{pages}".Length}", CultureInfo.InvariantCulture)}.{format}";

    /// <summary>Returns a note for the user, or null.</summary>
    public static string? Write(Picture page, string format, InputLimits limits, Stream output)
    {
        if (format == "png")
            return PngWriter.Write(page, limits, output)?.Replace("map.png", "Each PNG", StringComparison.Ordinal);

        SvgWriter.Write(page, output);
        return null;
    }

    /// <summary>Null for any other file.</summary>
    public static string? ContentTypeOf(string name)
    {
        if (name == IndexCsv.FileName)
            return "text/csv; charset=utf-8";
        if (!name.StartsWith(Prefix, StringComparison.Ordinal))
            return null;
        if (name[Prefix.Length..].Split('.') is not [var number, var format])
            return null;

        var isPage = number.Length > 0 && number.All(char.IsAsciiDigit) && Formats.Contains(format);
        return isPage ? OutputFiles.For([format])[0].ContentType : null;
    }
}
