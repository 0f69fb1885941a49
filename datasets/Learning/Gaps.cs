using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;

namespace MapLabel.Datasets.Learning;

/// <summary>
/// Why features of a finished map have no label. With the house's labels pinned, the engine names all that it can.
/// What it then finds room for, the house left out by choice. Features are given by their places in the scene.
/// </summary>
/// <param name="Contests">Where a label of the house takes the only room of a feature without one.</param>
internal sealed record Gaps(IReadOnlyList<int> WithRoom, IReadOnlyList<(int Winner, int Loser)> Contests)
{
    public static Gaps Of(FinishedMap map, StyleDraft style, CancellationToken cancellation)
    {
        var names = map.Matches.Where(match => match is { IsName: true, Label.IsPlaced: true }).ToList();
        var pins = names.DistinctBy(match => match.Index).ToDictionary(match => match.Index, match => match.Box);
        var unlimited =
            style.With(Section.Relations, [new LearntRule(Condition.Any, Setting.Of("minZoom", 0.0), 0, 0, "")]);
        var styled = Trial.Styled(map, unlimited);
        var pinned = styled.Features.Select((feature, index) =>
            feature with { Pin = pins.TryGetValue(index, out var box) ? new Pin(box.X, box.Y, box.Degrees()) : null });
        var options = new SolveOptions { Objective = map.Objective, Effort = Effort.Fast };
        var filled = InProcess.Label(
            styled with { Features = [.. pinned] }, options, SystemFonts.Library, Environment.ProcessorCount,
            cancellation);

        // The labels may be those of one sheet, cut from larger data.
        var sheet = Rect.Enclosing(names.Select(match => match.Box.Bounds()));
        var wanted = map.Matches.Select(match => match.Index).ToHashSet();
        var lineNames = names.Where(match => match.Kind == FeatureKind.Line)
            .Select(match => styled.Features[match.Index].Text).ToHashSet();
        (string, string) SortOf(int index) => (map.Scene.Features[index].Layer, map.Scene.Features[index].Class);
        var lineSorts = names.Where(match => match.Kind == FeatureKind.Line).Select(match => SortOf(match.Index))
            .ToHashSet();
        bool Tells(FeatureCard feature) => feature.Style.Role == Role.Name && !wanted.Contains((int)feature.Key)
            && (feature.Kind != FeatureKind.Line
                || (!lineNames.Contains(feature.Text)
                    && (!map.LacksCurvedLabels || lineSorts.Contains(SortOf((int)feature.Key)))));

        // A name that only fits by giving something up may not have fitted for the house.
        var withRoom = filled.Labels
            .Where(label => Tells(label.Feature) && !label.Placement.HasConceded
                && sheet.Contains(label.Placement.X, label.Placement.Y))
            .Select(label => (int)label.Feature.Key);
        var contests =
            from omission in filled.Omissions
            where omission is { Reason: OmissionReason.Conflict, Feature.Style.Role: Role.Name }
                && !pins.ContainsKey((int)omission.Feature.Key)
            from winner in omission.BlockedBy
            where winner.Style.Role == Role.Name && pins.ContainsKey((int)winner.Key)
            select ((int)winner.Key, (int)omission.Feature.Key);
        return new Gaps([.. withRoom.Distinct().Order()], [.. contests]);
    }
}
