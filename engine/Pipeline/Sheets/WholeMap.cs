using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>Puts a finished map together in memory, for a picture or a caller of the library. Only this holds it all.</summary>
internal static class WholeMap
{
    /// <summary>Its labels and omissions refer to the very features of its scene, as far as that has them.</summary>
    /// <param name="shown">The features beyond this rectangle are left out, with their omissions. Null takes all.</param>
    public static async Task<LabeledMap> GatherAsync(MapWork work, Rect? shown, CancellationToken cancellation)
    {
        var scene = await SceneAsync(work, shown, cancellation);
        var byKey = scene.Features.ToDictionary(feature => feature.Key);
        Dictionary<int, FeatureCard> corrected = [];
        FeatureCard Whole(FeatureCard card)
        {
            var whole = card.Style.Role == Role.Name ? byKey.GetValueOrDefault(card.Key) ?? card : card;
            if (card.Correction is not { } number)
                return whole;

            corrected.TryAdd(number, whole with { Style = card.Style, Correction = number });
            return corrected[number];
        }

        Label OnScene(Label label) => label with { Feature = Whole(label.Feature) };

        List<Label> labels = [];
        var plan = await work.GetPlanAsync(cancellation);
        for (var block = 0; block < plan.Blocks.Count; block++)
            labels.AddRange((await work.Store.GetAsync<Label[]>(WorkNames.Labels(block), cancellation)).Select(OnScene));

        labels.AddRange((await SheetParts.KeyedAsync(work, cancellation)).Select(OnScene));

        List<Omission> omissions = [];
        List<Overlap> overlaps = [];
        var placed = 0;
        await foreach (var account in Accounts.AllAsync(work, cancellation))
        {
            overlaps.AddRange(account.Overlaps.Select(pair => new Overlap(OnScene(pair.First), OnScene(pair.Second))));
            foreach (var verdict in account.Verdicts)
            {
                if (verdict.Omission is not { } left)
                    placed++;
                else if (byKey.ContainsKey(left.Feature.Key))
                    omissions.Add(left with { Feature = Whole(left.Feature), BlockedBy = [.. left.BlockedBy.Select(Whole)] });
            }
        }

        return new LabeledMap(scene, labels, placed, omissions, overlaps);
    }

    /// <summary>The features, styled, in the order of their keys.</summary>
    private static async Task<Scene> SceneAsync(MapWork work, Rect? shown, CancellationToken cancellation)
    {
        var filter = shown is { } area ? new InRectangle(area) : null;

        var store = work.Features;
        List<MapFeature> features = [];
        for (var cell = 0; cell < store.Cells.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (shown?.Meets(store.Cells[cell]) ?? true)
                features.AddRange((await store.ReadAsync(cell, filter, cancellation)).Select(work.Styles.Apply));
        }

        var inOrder = features.ToArray();
        Array.Sort(Array.ConvertAll(inOrder, feature => feature.Key), inOrder);
        return new Scene(store.Frame.Width, store.Frame.Height, store.Frame.Zoom, inOrder);
    }
}
