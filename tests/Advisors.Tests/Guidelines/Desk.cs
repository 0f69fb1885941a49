using System.Collections.Concurrent;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Tests.Guidelines;

/// <summary>A cartographer's desk: a folder for files, a store of answers, and small maps to ask about.</summary>
internal sealed class Desk : IAdviceStore, IDisposable
{
    private readonly ConcurrentDictionary<string, string> answers = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("maplabel-test-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Folder, name), text);
        return Path.Combine(Folder, name);
    }

    public GuidelineAdvisor Advisor(string guidelines = null, LanguageSettings language = null, bool neighbours = false)
    {
        var advisor = new GuidelineAdvisor(new() { Path = guidelines, Neighbours = neighbours }, language
            ?? new(), this, Environment.GetValueOrDefault);
        advisor.Validate();
        return advisor;
    }

    public async Task<(LabelStyle[] Styles, ClassGuidelines Found)> StyleAsync(
        string guidelines, LanguageSettings language, params MapFeature[] features)
    {
        using var advisor = Advisor(guidelines, language);
        var scene = new Scene(1000, 1000, 17, features);
        var found = await advisor.StyleClassesAsync(new SceneStore(scene), default);
        return ([.. Styled(scene, found).Select(feature => feature.Style)], found);
    }

    public static MapFeature[] Styled(Scene scene, ClassGuidelines found) =>
        [.. scene.Features.Select(new StyleResolver(scene.Zoom, found.For, null, null).Apply)];

    public async Task<TileProposals> ProposeAsync(
        LanguageSettings language, Slot[] tile, string guidelines = "none", bool neighbours = false)
    {
        using var advisor = Advisor(guidelines, language, neighbours);
        var retrieved = await advisor.RetrieveAsync(tile, [.. tile.Take(language.Budget).Select(slot => slot.Key)], default);
        return await advisor.ProposeAsync(tile, retrieved, default);
    }

    /// <param name="sort">Such as "amenity=cafe point" or "= area".</param>
    public static MapFeature Feature(string sort, string layer = "map") => new()
    {
        Layer = layer,
        Id = "1",
        Text = "Name",
        Class = sort.Split('=')[0],
        Type = sort.Split('=', ' ')[1],
        Kind = Enum.Parse<FeatureKind>(sort.Split(' ')[1], ignoreCase: true),
        Geometry = new Point(0, 0),
    };

    public static Slot Shop(int number, string name = null, double x = 500) => new()
    {
        Key = (ulong)number,
        Kind = FeatureKind.Point,
        Geometry = new Point(x, 300),
        Text = name ?? $"Shop {number}",
        Class = "shop",
        Type = "bakery",
        Style = LabelStyle.Default,
    };

    public static Slot[] Shops(int count) => [.. Enumerable.Range(1, count).Select(number => Shop(number))];

    public Task<string> FindAsync(string hash, CancellationToken cancellation) => Task.FromResult(answers.GetValueOrDefault(hash));

    public Task<string> AddAsync(string hash, string advice, CancellationToken cancellation) =>
        Task.FromResult(answers.GetOrAdd(hash, advice));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
