using MapLabel.Formats.Store;

namespace MapLabel.Orchestrations.Storage;

/// <summary>The names in a job's store, beside the engine's <see cref="WorkNames"/>.</summary>
internal static class StoredNames
{
    public const string Catalog = "catalog";
    public const string Guidelines = "guidelines";

    public const string Tints = "tints";
    public const string Archive = "archive";

    public static string Cell(MapCatalog map, int cell)
    {
        var part = map.Parts.Last(part => part.FirstCell <= cell);
        return $"cells/{part.Edition:N}/{cell - part.FirstCell}";
    }

    /// <summary>A page of the features without usable geometry.</summary>
    public static string Skipped(MapCatalog map, int page)
    {
        var part = map.Parts.Last(part => part.FirstPage <= page);
        return $"skipped/{part.Edition:N}/{page - part.FirstPage}";
    }

    public static string Advice(int block, string kind) => $"advice/{block}/{kind}";

    /// <summary>A block's lines of labels.geojson, or a range of a web map's tiles.</summary>
    public static string Part(int block) => $"parts/{block}";

    /// <summary>A block's rows of the index.</summary>
    public static string IndexRows(int block) => $"index/{block}";

    /// <summary>A page's part of the PDF, or its own file in another format.</summary>
    public static string PagePicture(int page, string format) => $"pages/{page}/{format}";

    /// <summary>What the report says of a page.</summary>
    public static string PageRow(int page) => $"pages/{page}/row";

    /// <summary>Where each tile lies in a part.</summary>
    public static string Runs(int part) => $"runs/{part}";

    /// <summary>A shelf of what a cell or a block puts into vector tiles, by bucket.</summary>
    public static string Fragments(int cut) => $"fragments/{cut}";

    public static string Cut(int cut) => $"cuts/{cut}";

    /// <summary>The lines of search.json for one block of the last level.</summary>
    public static string Names(int block) => $"names/{block}";
}
