using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using MapLabel.Advisors.Language;
using MapLabel.Engine;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace MapLabel.Datasets;

internal enum Split { Train, Validation, Test }

/// <summary>Where a data set's true label boxes come from.</summary>
internal enum TruthSource { Engine, Reference, Ocr }

/// <summary>A box in a picture's pixels, with y down.</summary>
internal sealed record PictureBox(double Left, double Top, double Right, double Bottom)
{
    [JsonIgnore]
    public Envelope Envelope => new(Left, Right, Top, Bottom);

    public static PictureBox Of(Envelope box) =>
        new(Math.Round(box.MinX, 1), Math.Round(box.MinY, 1), Math.Round(box.MaxX, 1), Math.Round(box.MaxY, 1));
}

/// <param name="Geometry">As WKT, in the picture's pixels.</param>
/// <param name="Label">The truth, if it was found.</param>
/// <param name="Engine">Where the engine alone puts the label, if it has room for it.</param>
internal sealed record DatasetLandmark(
    string Id, string Name, string Class, string Type, string? Guideline, string Geometry, PictureBox? Label,
    PictureBox? Engine)
{
    /// <summary>Null in the data sets of earlier releases.</summary>
    public DatasetRank? Rank { get; init; }
}

/// <param name="Bbox">West, south, east and north of the pictures, in the input's system.</param>
internal sealed record DatasetMap(
    string Name, Split Split, int Width, int Height, double[] Bbox, IReadOnlyList<DatasetLandmark> Landmarks)
{
    /// <summary>Where its picture lies on the <see cref="Backdrop"/>.</summary>
    public PictureBox? Frame { get; init; }
}

/// <summary>A landmark whose true label is known, with y up again as prompts take it.</summary>
internal sealed record Example(string Class, Landmark Alone, Landmark WithNeighbours, Coordinate Truth, Coordinate? Engine);

/// <summary>The contents of dataset.json.</summary>
internal sealed record Dataset(
    int FormatVersion, string Source, double? Zoom, TruthSource Truth, IReadOnlyList<string> Credits, IReadOnlyList<DatasetMap> Maps)
{
    public const int Version = 1;
    public const string FileName = "dataset.json";

    /// <summary>Null in the data sets of earlier releases.</summary>
    public Backdrop? Backdrop { get; init; }

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };

    /// <param name="path">The data set's folder, or its file.</param>
    public static Dataset Read(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, FileName) : path;
        if (!File.Exists(file))
            throw new InputException($"{file}: no such file. 'maplabel dataset' makes one.");
        try
        {
            using var json = JsonDocument.Parse(Engine.Settings.SavedText.Decode(File.ReadAllBytes(file), file));
            if (json.RootElement.GetProperty("formatVersion").GetInt32() > Version)
                throw new InputException($"{file}: a later release wrote this data set. Update MapLabel.");
            var dataset = json.Deserialize<Dataset>(Json)!;
            foreach (var map in dataset.Maps)
                _ = ExamplesOf(map ?? throw new JsonException("A map is null.")).Count();
            if (dataset.Backdrop?.Features.Any(each => each is null
                || new WKTReader().Read(each.Geometry).IsEmpty) == true)
                throw new JsonException("A feature of the backdrop has no geometry.");
            return dataset;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ParseException
            or ArgumentException)
        {
            throw new InputException($"{file}: this is not a data set of 'maplabel dataset'. {error.Message}", error);
        }
    }

    public List<Example> Examples(Split split) => [.. Maps.Where(map => map.Split == split).SelectMany(ExamplesOf)];

    private static IEnumerable<Example> ExamplesOf(DatasetMap map)
    {
        var flip = AffineTransformation.ScaleInstance(1, -1);
        var all = map.Landmarks.Select(each =>
        {
            var geometry = flip.Transform(new WKTReader().Read(each?.Geometry ?? "POINT EMPTY"));
            return each is null || geometry.IsEmpty ? throw new JsonException($"A landmark of {map.Name} has no geometry.")
                : Landmark.Of(each.Name, each.Class, each.Type, geometry, each.Guideline);
        }).ToList();
        static Coordinate? Centre(PictureBox? box) => box is null ? null : new((box.Left + box.Right) / 2, -(box.Top + box.Bottom) / 2);

        return map.Landmarks.Zip(all).Where(pair => pair.First.Label is not null).Select(pair => new Example(
            pair.First.Class, pair.Second, pair.Second.Among(all.Where(other => !ReferenceEquals(other, pair.Second))),
            Centre(pair.First.Label)!, Centre(pair.First.Engine)));
    }
}
