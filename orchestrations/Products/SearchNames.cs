using System.Runtime.CompilerServices;
using System.Text;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Web;

namespace MapLabel.Orchestrations.Products;

/// <summary>Joins search.json: the labels of each block, and then the names that got none.</summary>
internal static class SearchNames
{
    /// <summary>In px at the last zoom. A street is many features, and one row serves those within a square.</summary>
    private const int SquareSide = 512;

    public static WebFile FileOf(WebWork work, MapView ground, CancellationToken cancellation) =>
        new(WebFile.Search, output => SearchIndex.JoinAsync(PartsAsync(work, ground, cancellation), output));

    private static async IAsyncEnumerable<byte[]> PartsAsync(
        WebWork work, MapView ground, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var blocks = WebResults.LastBlocks(work, await work.GetPlanAsync(cancellation)).Length;
        await foreach (var part in StoredParts.AllAsync(work, blocks, StoredNames.Names, cancellation))
            yield return part;

        var sorts = await SortsOfUnlabelledAsync(work, cancellation);
        HashSet<(string? Text, long Column, long Row)> listedLines = [];
        bool IsNew(Omission name) => name.Feature.Kind != FeatureKind.Line
            || listedLines.Add((name.Feature.Text, (long)name.X / SquareSide, (long)name.Y / SquareSide));

        await foreach (var account in Accounts.AllAsync(work, cancellation))
        {
            var names = from name in Unlabelled(account).Where(IsNew)
                        let sort = sorts[name.Feature.Key]
                        select (name, sort.Class, sort.Type);
            yield return SearchIndex.PartOf(names, ground);
        }
    }

    /// <summary>Left out are what the author hid, and numbers such as those of houses and contours.</summary>
    private static IEnumerable<Omission> Unlabelled(PartAccount account) => account.Verdicts
        .Select(verdict => verdict.Omission)
        .OfType<Omission>()
        .Where(omission => omission.Reason is not (OmissionReason.Merged or OmissionReason.Hidden))
        .Where(omission => omission.Feature.Text?.EnumerateRunes().Any(Rune.IsLetter) == true);

    /// <summary>An omission does not carry its feature's class and type, so they are looked up in the cells.</summary>
    private static async Task<Dictionary<ulong, (string Class, string Type)>> SortsOfUnlabelledAsync(
        WebWork work, CancellationToken cancellation)
    {
        Dictionary<ulong, (string Class, string Type)> sorts = [];
        await foreach (var account in Accounts.AllAsync(work, cancellation))
        {
            foreach (var name in Unlabelled(account))
                sorts[name.Feature.Key] = ("", "");
        }

        var classed = new MayBeNamed(work);
        for (var cell = 0; sorts.Count > 0 && cell < work.Features.Cells.Count; cell++)
        {
            var features = await work.Features.ReadAsync(cell, classed, cancellation);
            foreach (var feature in features.Where(feature => sorts.ContainsKey(feature.Key)))
                sorts[feature.Key] = (feature.Class, feature.Type);
        }

        return sorts;
    }

    /// <summary>Features with a class or a type, and with a name or a style that may give them one.</summary>
    private sealed class MayBeNamed(WebWork work) : IFeatureFilter
    {
        public bool WantsAny(FeatureClass features) => features.Class.Length > 0 || features.Type.Length > 0;

        public bool WantsUnnamed(FeatureClass features) =>
            features.Kind == FeatureKind.Line || work.Languages.Count > 0 || work.MayGiveText(features);

        public bool Wants(FeatureKind kind, in Rect bounds) => true;
    }
}
