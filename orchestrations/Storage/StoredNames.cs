namespace MapLabel.Orchestrations.Storage;

/// <summary>The names in a job's store, beside the engine's <see cref="WorkNames"/>.</summary>
internal static class StoredNames
{
    public const string Catalog = "catalog";
    public const string Guidelines = "guidelines";

    public static string Cell(int cell) => $"cells/{cell}";

    public static string Advice(int block, string kind) => $"advice/{block}/{kind}";

    /// <summary>A block's lines of labels.geojson.</summary>
    public static string Part(int block) => $"parts/{block}";
}
