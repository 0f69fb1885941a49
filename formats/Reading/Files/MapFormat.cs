using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Streams a file's features into one layer or several.</summary>
/// <param name="isWanted">Is told each layer's name, and says whether to read it.</param>
internal delegate IEnumerable<SourceLayer> MapReader(FileContent file, Predicate<string> isWanted, ReadContext context);

/// <summary>All that the loader knows of a format.</summary>
/// <param name="Extensions">They pick its files out of a folder or an archive. A file is then known by its content alone.</param>
internal sealed record MapFormat(string Title, IReadOnlyList<string> Extensions, Predicate<FileContent> Recognises, MapReader Read)
{
    /// <summary>For a format whose file is one layer, named after the file.</summary>
    public static MapReader OneLayer(Func<FileContent, ReadContext, SourceLayer> read) =>
        (file, isWanted, context) => isWanted(file.Stem) ? [read(file, context)] : [];
}
