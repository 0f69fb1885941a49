using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text.Sorting;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Indexing;

namespace MapLabel.Orchestrations.Products;

/// <summary>The steps of an index: each part lists its labels, and publishing sorts them all.</summary>
internal static class Indexing
{
    /// <summary>In px. No number stands farther from its house, unless it is pinned.</summary>
    private const double HouseReach = 300;

    private static readonly string[] HouseNumberFields = ["addr:housenumber", "housenumber", "house_number"];

    /// <summary>Nobody looks up a house number or a contour's height by itself, so those get no row.</summary>
    public static async Task<IndexRow[]> RowsAsync(
        JobContext job, IReadOnlyList<Label> labels, int page, IndexGrid grid, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var houses = await HousesAsync(work, labels, cancellation);
        var listed = labels.Where(label => !houses.Contains(label.Feature.Key) && !IsHeight(label.Feature));
        var rewordings = catalog.Rewordings();
        string[] NamesOn(FeatureCard feature)
        {
            // A shield stacks the numbers of all routes that share its road.
            var text = rewordings.GetValueOrDefault(feature.Correction ?? -1) ?? feature.Text!;
            return feature.Style.Role == Role.Shield ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [text];
        }

        return
        [
            .. from label in listed
               from name in NamesOn(label.Feature)
               select IndexRow.Of(label, name, page, grid),
        ];
    }

    public static async Task AddPartsAsync(
        NameIndex index, MapWork work, IEnumerable<int> parts, CancellationToken cancellation)
    {
        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(await work.Store.GetAsync<IndexRow[]>(StoredNames.IndexRows(part), cancellation), index.Add);
        }
    }

    /// <summary>Returns a note on its order, unless that is the one that the style asks for.</summary>
    public static async Task<string?> WriteAsync(JobContext job, NameIndex index, CancellationToken cancellation)
    {
        Task WriteRowsAsync(Stream stream)
        {
            IndexCsv.Write(index.Rows(), stream);
            return Task.CompletedTask;
        }

        await job.Store.WriteResultAsync(IndexCsv.FileName, WriteRowsAsync, cancellation);
        const string Advice = "For another order, give the style a language.";
        return (index.GivenLanguage, index.Language) switch
        {
            (null, null) => $"The names make no one language evident, so the index is in the common order. {Advice}",
            (null, var guessed) => $"The index is sorted as '{guessed}', which the names make evident. {Advice}",
            (var given, _) when Alphabet.Of(given) is null =>
                $"No order of letters is known for '{given}', so the index is in the common order.",
            _ => null,
        };
    }

    private static bool IsHeight(FeatureCard feature) =>
        feature is { Kind: FeatureKind.Line, Style.Contour: not null } && Names.IsNumber(feature.Text!);

    /// <summary>A label has left its feature's fields behind, so the features of numbers are read again.</summary>
    private static async Task<HashSet<ulong>> HousesAsync(
        MapWork work, IReadOnlyList<Label> labels, CancellationToken cancellation)
    {
        static bool MayBeOfHouse(FeatureCard card) => card.Kind != FeatureKind.Line && Names.IsNumber(card.Text!);

        var numbers = labels.Where(label => MayBeOfHouse(label.Feature)).ToList();
        var cards = numbers.Select(label => label.Feature).DistinctBy(card => card.Key);
        var texts = cards.ToDictionary(card => card.Key, card => card.Text);
        HashSet<ulong> houses = [];
        if (texts.Count == 0)
            return houses;

        void Take(MapFeature feature)
        {
            if (texts.TryGetValue(feature.Key, out var text) && IsNumberOf(feature, text))
                houses.Add(feature.Key);
        }

        var near = Rect.Enclosing(numbers.Select(label => Rect.At(label.Placement.X, label.Placement.Y)));
        await work.ReadAsync(new InRectangle(near.Grow(HouseReach)), Take, cancellation);
        return houses;
    }

    private static bool IsNumberOf(MapFeature feature, string? text) =>
        feature is { Class: "place", Type: "house" }
        || Array.Exists(HouseNumberFields, field => FieldValue.Text(feature.Fields.GetValueOrDefault(field)) == text);
}
