using MapLabel.Advisors.Areas;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;

namespace MapLabel.Datasets.Learning;

/// <summary>Labels a finished map's features anew.</summary>
internal static class Trial
{
    public static Scene Styled(FinishedMap map, StyleDraft style)
    {
        var styles = map.StylesWith(style.ToSheet());
        return map.Scene with { Features = [.. map.Scene.Features.Select(styles.Apply)] };
    }

    /// <summary>
    /// As <c>label</c> would, with the area network. In the result, a feature's key is its place in the scene.
    /// </summary>
    public static LabeledMap Label(FinishedMap map, StyleDraft style, int seed, CancellationToken cancellation)
    {
        var options = new SolveOptions { Objective = map.Objective, Seed = seed };
        var work = new SheetWork(new SceneStore(Styled(map, style)), StyleResolver.None, options, SystemFonts.Library,
            new MemoryWorkStore());
        var areas = AreaAdvisor.For(setting: null, threads: 1);
        Hint? Advise(Slot slot) =>
            slot.WantsAreaAdvice
                ? areas.AdviseAsync([slot], cancellation).GetAwaiter().GetResult().Hints.SingleOrDefault()
                : null;
        return InProcess.Label(work, Advise, Environment.ProcessorCount, cancellation);
    }
}
