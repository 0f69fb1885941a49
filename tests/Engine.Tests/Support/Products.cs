using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Tests.Support;

public enum Product { Sheet, Web }

/// <summary>A label as a reader sees it, in the px of its view.</summary>
/// <param name="Symbol">A point's, or null.</param>
internal sealed record Seen(
    ulong Label, FeatureCard Feature, Geometry Text, Geometry Symbol, Fitting Fitting, double FontSize)
{
    public string Id => Feature.Id;
}

/// <param name="Scale">Its px for each of the scene's.</param>
internal sealed record View(double Scale, List<Seen> Labels);

/// <param name="Views">A sheet has one. A web map has two for each step, and some beyond its last zoom.</param>
internal sealed record Shown(List<View> Views, List<Omission> Omissions)
{
    public List<Seen> AtLast => Views[^1].Labels;

    /// <summary>The scale of the first view that has the name. Infinite if none has.</summary>
    public double FirstScaleOf(string text) =>
        Views.Find(view => view.Labels.Exists(label => label.Feature.Text == text))?.Scale ?? double.PositiveInfinity;

    public string[] Described(Func<FeatureCard, bool> counts = null) =>
    [
        .. from view in Views
           from label in view.Labels.OrderBy(label => label.Label)
           where counts?.Invoke(label.Feature) ?? true
           select $"{view.Scale} {label.Id} {label.Fitting} {label.Text.EnvelopeInternal}",
    ];
}

/// <summary>Makes a scene into either product in memory, so that one test can hold both to a promise.</summary>
internal static class Products
{
    /// <summary>A scene's px are those of the last zoom.</summary>
    public static ZoomRange Range { get; } = new(First: 10, Last: 13);

    public static Shown Show(
        Product product, Scene scene, SolveOptions options = null,
        string style = null, int threads = 1, int perCell = 9999)
    {
        var features = new SceneStore(scene with { Zoom = Range.Last }, perCell);
        var styles = new StyleResolver(Range.Last, _ => null, null, style is null ? null : StyleSheet.FromJson(style));
        options ??= new SolveOptions();
        if (product == Product.Sheet)
        {
            var sheet =
                new Pipeline.Sheets.SheetWork(features, styles, options, FontLibrary.Bundled, new MemoryWorkStore());
            var map = InProcess.Label(sheet, advise: null, threads, default);
            return new Shown([new View(1, [.. map.Labels.Select(OnSheet)])], [.. map.Omissions]);
        }

        // As on a real map, buildings are drawn only at the last zoom.
        var zooms = new ZoomStyles(Range, styles, sort => sort.Class == "building" ? Range.Last : 0);
        var web = new WebWork(features, zooms, options, FontLibrary.Bundled, new MemoryWorkStore());
        InProcess.Solve(web, advise: null, threads, default);
        return CollectAsync(web).Result;
    }

    private static async Task<Shown> CollectAsync(WebWork work)
    {
        List<WebLabel> labels = [];
        foreach (var block in WebResults.LastBlocks(work, await work.GetPlanAsync(default)))
            labels.AddRange(await WebResults.CollectAsync(work, block, default));

        List<Omission> omissions = [];
        await foreach (var account in Accounts.AllAsync(work, default))
            omissions.AddRange(account.Verdicts.Select(verdict => verdict.Omission).OfType<Omission>());

        List<View> views = [];
        void Add(int step, double scale) =>
            views.Add(
                new View(scale,
                    [.. labels.Where(label => label.IsShownAt(step)).Select(label => OnWeb(label, step, scale))]));

        var last = ZoomRange.StartOf(Range.Last);
        for (var step = ZoomRange.StartOf(Range.First); step <= last; step++)
        {
            Add(step, Range.ScaleAt(step));
            Add(step, 1.05 * Range.ScaleAt(step));
        }

        Array.ForEach([1.5, 3, 10], scale => Add(last, scale));
        return new Shown(views, omissions);
    }

    private static Geometry SymbolOf(FeatureCard feature, LabelStyle style, double x, double y) =>
        feature.Kind == FeatureKind.Point && style.SymbolRadius > 0
            ? new Point(x, y).Buffer(style.SymbolRadius, 2)
            : null;

    private static Seen OnSheet(Label label, int index)
    {
        var (feature, placement, _) = label;
        var symbol = SymbolOf(feature, feature.Style, feature.Geometry.Coordinate.X, feature.Geometry.Coordinate.Y);
        return new Seen((ulong)index, feature, placement.Footprint(), symbol, placement.Fitting, placement.FontSize);
    }

    /// <summary>From the pose as the tiles tell it, and not from the boxes that the solver keeps apart.</summary>
    private static Seen OnWeb(WebLabel web, int step, double scale)
    {
        var pose = web.Label.Ranges.Single(active => active.From <= step && step < active.Until).Pose;
        var (x, y) = (pose.X * scale, pose.Y * scale);
        var (sin, cos) = Math.SinCos(pose.Angle);
        Geometry text = pose.Path is null
            ? new Box(pose.OffsetX, pose.OffsetY, pose.Form.Width, pose.Form.Height, cos, sin).ToPolygon()
            : new MultiPolygon([.. LettersOf(pose, -1, scale), .. LettersOf(pose, 1, scale)]);

        var style = web.Label.Slot.Looks[pose.Look].Style;
        var placed = AffineTransformation.TranslationInstance(x, y).Transform(text);
        var symbol = SymbolOf(web.Feature, style, x, y);
        return new Seen(web.Label.Slot.Key, web.Feature, placed, symbol, pose.Form.Fitting, pose.Form.FontSize);
    }

    private static IEnumerable<Polygon> LettersOf(Pose pose, int way, double scale)
    {
        const double Letter = 5;
        var half = pose.Path.Half(way, scale / Range.ScaleAt(pose.Path.Step));
        for (var along = Letter / 2; along + Letter / 2 <= pose.Form.Width / 2; along += Letter)
        {
            var (behind, ahead) = (half.At(along - 0.01), half.At(along + 0.01));
            var on = BoxGeometry.OfSegment(behind.X, behind.Y, ahead.X, ahead.Y);
            var lift = way * pose.Path.Lift;
            yield return new Box(
                on.X - lift * on.Sin, on.Y + lift * on.Cos, Letter, pose.Form.FontSize, on.Cos, on.Sin).ToPolygon();
        }
    }
}
