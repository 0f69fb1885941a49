using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using static MapLabel.Orchestrations.Settings.Values;

namespace MapLabel.Orchestrations.Settings;

/// <summary>The paths, endpoints and limits that only the machine's owner may set. Keys stay in the environment.</summary>
internal sealed record HostSettings
{
    public const string None = "none";

    public static IReadOnlyList<Setting<HostSettings>> Table { get; } =
    [
        .. Advice,
        new("threads", "N", "How many cores to use. Default: all.", (s, text) => s with { Threads = Whole(text, 1, 1024) }),
        .. Limiting,
    ];

    public static IReadOnlyList<Setting<HostSettings>> Limiting =>
    [
        Limit("max-bytes", "bytes of input", (o, text) => o with { MaxBytes = Large(text, 1) }),
        Limit("max-unpacked-bytes", "bytes unpacked from archives", (o, text) => o with { MaxUnpackedBytes = Large(text, 1) }),
        Limit("max-nesting", "levels of nesting", (o, text) => o with { MaxNesting = Whole(text, 1, 1000) }),
        Limit("max-features", "features", (o, text) => o with { MaxFeatures = Whole(text, 1) }),
        Limit("max-vertices", "vertices", (o, text) => o with { MaxVertices = Large(text, 1) }),
        Limit("max-value-bytes", "bytes in one value of a file", (o, text) => o with { MaxValueBytes = Whole(text, 1) }),
        Limit("max-text-length", "characters in a name", (o, text) => o with { MaxTextLength = Whole(text, 1) }),
        Limit("max-map-side", "pixels along the map's side", (o, text) => o with { MaxMapSide = Whole(text, 1) }),
        Limit("max-tiles", "tiles", (o, text) => o with { MaxTiles = Whole(text, 1) }),
        Limit("max-pages", "pages in a series", (o, text) => o with { MaxPages = Whole(text, 1) }),
        Limit("max-picture-pixels", "pixels in the PNG", (o, text) => o with { MaxPicturePixels = Large(text, 1) }),
        Limit("max-picture-features", "features in a picture", (o, text) => o with { MaxPictureFeatures = Large(text, 1) }),
        Limit("max-picture-vertices", "vertices in a picture", (o, text) => o with { MaxPictureVertices = Large(text, 1) }),
    ];

    private static IReadOnlyList<Setting<HostSettings>> Advice =>
    [
        new("guidelines", "PATH|URL|none", "A file or folder of guidelines, or an Azure AI Search index. Default: the built-in ones.",
            (s, text) => s with { Guidelines = s.Guidelines with { Path = Text(text) } }),
        Model("llm", "URL|FILE.gguf", "An OpenAI-compatible base URL, or a local model. Its key is MAPLABEL_LLM_KEY. Default: none.",
            (o, text) => o with { Endpoint = text == None ? null : Text(text) }),
        Model("llm-model", "NAME", "The model or deployment at that URL.", (o, text) => o with { Model = Text(text) }),
        Model("llm-adapter", "FILE.gguf", "A LoRA adapter for a local model.", (o, text) => o with { Adapter = Text(text) }),
        Model("llm-format", "list|json|css|xml", "How the model writes coordinates. Default: list.",
            (o, text) => o with { Format = (CoordinateFormat)Choice(text, "list", "json", "css", "xml") }),
        Model("llm-budget", "N", "The most calls to the model for one map.", (o, text) => o with { Budget = Whole(text, 0) }),
        Model("llm-proposals", "N",
            "The most labels whose place the model is asked for. Default: what the budget leaves.",
            (o, text) => o with { MostProposals = Whole(text, 0) }),
        Model("llm-concurrency", "N", "The most calls to the model at once.", (o, text) => o with { Concurrency = Whole(text, 1, 256) }),
        Model("llm-timeout", "SECONDS", "How long to wait for one reply.", (o, text) => o with { TimeoutSeconds = Whole(text, 1, 3600) }),
        new("llm-neighbours", null, "Tell the model about features within 50 px.",
            (s, text) => s with { Guidelines = s.Guidelines with { Neighbours = Switch(text) } }),
        new("area-model", "FILE|URL|none", "The area network, or the service that runs it. Default: the built-in one.",
            (s, text) => s with { AreaModel = Text(text) }),
    ];

    public GuidelineSettings Guidelines { get; init; } = new();

    public LanguageSettings Language { get; init; } = new();

    public string? AreaModel { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public InputLimits Limits { get; init; } = new();

    /// <summary>The size of the feature store's cells. It never changes a result, so no option sets it.</summary>
    public int ChunksPerCell { get; init; } = CellWriter.UsualChunksPerCell;

    /// <summary>How much of a large file one activity reads. Only tests change it.</summary>
    public int PieceBytes { get; init; } = LargeFiles.UsualPieceBytes;

    private static Setting<HostSettings> Model(
        string name, string value, string help, Func<LanguageSettings, string, LanguageSettings> apply) =>
        new(name, value, help, (settings, text) => settings with { Language = apply(settings.Language, text) });

    private static Setting<HostSettings> Limit(string name, string what, Func<InputLimits, string, InputLimits> apply) =>
        new(name, "N", $"The most {what}.", (settings, text) => settings with { Limits = apply(settings.Limits, text) });
}
