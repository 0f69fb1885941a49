using System.Text.Encodings.Web;
using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Orchestrations.Reports;

/// <param name="Tiles">The vector tiles that serve this zoom.</param>
internal sealed record ZoomRow(ZoomCount Shown, long Tiles);

/// <summary>report.json. It holds no time and no path, so that every host writes the same bytes.</summary>
internal sealed record Report(
    MapCatalog Source, FeatureLists Features, SolveOptions Options, StageWork Work, IReadOnlyList<string> Files,
        IReadOnlyList<string> Notes)
{
    public const string FileName = "report.json";
    private const int FormatVersion = 1;

    /// <summary>Empty for a sheet.</summary>
    public IReadOnlyList<ZoomRow> Zooms { get; init; } = [];

    /// <summary>Empty unless the map is a series.</summary>
    public IReadOnlyList<PageRow> Pages { get; init; } = [];

    public IReadOnlyList<SentenceAccount> Sentences { get; init; } = [];

    public IReadOnlyList<CorrectionAccount> Corrections { get; init; } = [];

    public IReadOnlyList<(string Name, StageOutcome Outcome)> Stages =>
        [("guidelines", Work.Guidelines!), ("proposals", Work.Proposals!), ("areas", Work.Areas!), ("conflicts", Work.Conflicts!)];

    /// <summary>Empty if the file is missing or is not one of our reports.</summary>
    public static IReadOnlyList<string> FilesListedIn(string path)
    {
        if (!File.Exists(path))
            return [];
        try
        {
            using var bytes = new StreamBytes(File.OpenRead(path));
            using var text = new ByteSlice(bytes, TextDecoder.StartOf(bytes), bytes.Length, owned: null);
            var json = new JsonTokens(text, new InputLimits());
            return json.Read() && json.TokenType == JsonTokenType.StartObject ? FilesAmongMembers(ref json) : [];
        }
        catch (Exception exception) when (exception is IOException or FormatException)
        {
            return [];
        }
    }

    public async Task WriteAsync(Stream stream, CancellationToken cancellation)
    {
        using var json = new Utf8JsonWriter(
            stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteNumber("features", Source.CountFeatures());
        json.WriteNumber("placed", Features.Placed);
        json.WriteNumber("unplaced", Features.Unplaced);
        json.WriteNumber("skipped", Features.Skipped);
        json.WriteNumber("labels", Features.Labels);
        WriteStrings(json, "files", Files);
        WriteStrings(json, "notes", Notes);
        WriteStrings(json, "credits", Source.Credits);
        WriteView(json, Source.View);
        if (Zooms.Count > 0)
            WriteZooms(json);
        PageReport.Write(json, Pages, Source.View);
        WriteLayers(json);
        WriteOptions(json);
        WriteStages(json);
        SentenceReport.Write(json, Sentences);
        CorrectionReport.Write(json, Corrections);
        await Features.WriteAsync(json, cancellation);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Reads no further than it must, since a country's omissions fill hundreds of megabytes.</summary>
    private static List<string> FilesAmongMembers(ref JsonTokens json)
    {
        List<string> files = [];
        var hasVersion = false;
        while (json.NextMember() is { } name)
        {
            hasVersion |= name == "formatVersion";
            if (name == "files" && json.TokenType == JsonTokenType.StartArray)
            {
                for (json.Read(); json.TokenType == JsonTokenType.String; json.Read())
                    files.Add(json.GetString());
            }

            if (hasVersion && files.Count > 0)
                return files;
            json.Skip();
        }

        return [];
    }

    private static void WriteStrings(Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    private static void WriteView(Utf8JsonWriter json, MapView view)
    {
        json.WriteStartObject("view");
        json.WriteString("crs", view.Crs);
        json.WriteBoolean("isLonLat", view.IsLonLat);
        if (view.Projection is { } projection)
            json.WriteString("projection", projection);
        json.WriteNumber("originX", view.OriginX);
        json.WriteNumber("originY", view.OriginY);
        json.WriteNumber("unitsPerPixel", view.UnitsPerPixel);
        json.WriteNumber("width", view.Width);
        json.WriteNumber("height", view.Height);
        if (view.IsFrameGiven)
            json.WriteBoolean("isFrameGiven", true);
        if (view is { IsFrameGiven: true, Neatline: var (left, bottom, right, top) })
        {
            json.WriteStartArray("neatline");
            Array.ForEach([left, bottom, right, top], json.WriteNumberValue);
            json.WriteEndArray();
        }

        if (view.Zoom is { } zoom)
            json.WriteNumber("zoom", zoom);
        if (view.Scale is { } scale)
            json.WriteNumber("scale", scale);
        json.WriteEndObject();
    }

    private void WriteZooms(Utf8JsonWriter json)
    {
        json.WriteStartArray("zooms");
        foreach (var ((zoom, points, lines, areas), tiles) in Zooms)
        {
            json.WriteStartObject();
            json.WriteNumber("zoom", zoom);
            json.WriteNumber("labels", points + lines + areas);
            json.WriteNumber("points", points);
            json.WriteNumber("lines", lines);
            json.WriteNumber("areas", areas);
            json.WriteNumber("tiles", tiles);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteLayers(Utf8JsonWriter json)
    {
        json.WriteStartArray("layers");
        foreach (var layer in Source.Layers)
        {
            json.WriteStartObject();
            json.WriteString("name", layer.Name);
            json.WriteString("format", layer.Format);
            json.WriteString("system", layer.System);
            json.WriteString("textField", layer.TextField);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteOptions(Utf8JsonWriter json)
    {
        json.WriteStartObject("settings");
        json.WriteString("solver", Options.Solver.ToString().ToLowerInvariant());
        json.WriteString("effort", Options.Effort.ToString().ToLowerInvariant());
        json.WriteString("objective", JsonNamingPolicy.KebabCaseLower.ConvertName(Options.Objective.ToString()));
        json.WriteNumber("tileSize", Options.TileSize);
        json.WriteNumber("seed", Options.Seed);
        json.WriteEndObject();
    }

    private void WriteStages(Utf8JsonWriter json)
    {
        json.WriteStartObject("stages");
        foreach (var (name, outcome) in Stages)
        {
            json.WriteStartObject(name);
            json.WriteString("status", outcome.Status.ToString().ToLowerInvariant());
            json.WriteString("reason", outcome.Reason);
            json.WriteStartObject("work");
            foreach (var count in outcome.Counts.Keys.Order(StringComparer.Ordinal))
                json.WriteNumber(count, outcome.Counts[count]);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
