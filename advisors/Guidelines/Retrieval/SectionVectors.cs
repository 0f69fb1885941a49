using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// The vectors of sections and their phrases, under their words or a hash of them, and the index
/// file that saves computing them. What the file lacks is embedded when it is needed, so the file
/// is never stale and never required.
/// </summary>
internal sealed class SectionVectors
{
    public const string FileName = "guidelines.index.json";

    private const int Version = 1;

    // A byte for each component. Fresh vectors are rounded too, so that the file cannot change a
    // result.
    private const float Steps = 300;

    private readonly ConcurrentDictionary<string, byte[]> known = [];

    /// <summary>Where the index of a file or folder of guidelines is kept.</summary>
    public static string PathFor(string guidelines) =>
        Directory.Exists(guidelines)
            ? Path.Combine(guidelines, FileName)
            : guidelines + ".index.json";

    public static SectionVectors Read(byte[] file, string name)
    {
        var vectors = new SectionVectors();
        try
        {
            using var document = JsonDocument.Parse(file);
            var json = document.RootElement;
            if (json.GetProperty("formatVersion").GetInt32() > Version)
            {
                throw new InputException($"{name}: a later release wrote this index. "
                    + "Update MapLabel, or delete the file.");
            }
            foreach (var entry in json.GetProperty("vectors").EnumerateObject())
            {
                var bytes = entry.Value.GetBytesFromBase64();
                if (bytes.Length != MiniLm.Dimensions)
                    throw new FormatException();
                vectors.known[entry.Name] = bytes;
            }
        }
        catch (Exception error) when (error
            is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            const string Remedy = "Delete it, or run 'maplabel guidelines index' again.";
            throw new InputException($"{name}: the index is damaged. {Remedy}", error);
        }
        return vectors;
    }

    public bool Has(GuidelineSection section) => KeysOf(section).All(known.ContainsKey);

    public float[] Of(GuidelineSection section) =>
        Unpack(known.GetOrAdd(KeyOf(section), _ => Pack(MiniLm.Embed(section))));

    public IEnumerable<float[]> OfPhrases(GuidelineSection section) => SectionPhrases.Of(section)
        .Select(phrase => Unpack(known.GetOrAdd(phrase, _ => Pack(MiniLm.Embed(phrase)))));

    public void Add(GuidelineSection section, float[] vector) =>
        known[KeyOf(section)] = Pack(vector);

    public string Write(IEnumerable<GuidelineSection> sections)
    {
        var vectors = new JsonObject();
        foreach (var section in sections)
        {
            var ownVectors = OfPhrases(section).Prepend(Of(section));
            foreach (var (key, vector) in KeysOf(section).Zip(ownVectors))
                vectors[key] = Convert.ToBase64String(Pack(vector));
        }
        var file = new JsonObject
        {
            ["formatVersion"] = Version,
            ["model"] = MiniLm.Name,
            ["vectors"] = vectors,
        };
        var options = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        return file.ToJsonString(options) + "\n";
    }

    private static string KeyOf(GuidelineSection section) =>
        TextHash.Of(MiniLm.Name, section.Title, section.Text);

    private static IEnumerable<string> KeysOf(GuidelineSection section) =>
        SectionPhrases.Of(section).Prepend(KeyOf(section));

    private static byte[] Pack(float[] vector) => Array.ConvertAll(vector, component =>
        (byte)(sbyte)Math.Clamp(MathF.Round(component * Steps), -sbyte.MaxValue, sbyte.MaxValue));

    private static float[] Unpack(byte[] bytes) =>
        Array.ConvertAll(bytes, component => (sbyte)component / Steps);
}
