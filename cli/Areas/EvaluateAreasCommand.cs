using System.CommandLine;
using System.Text.Json;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Cli.Areas;

internal sealed class EvaluateAreasCommand
{
    private readonly Argument<string[]> _inputs = new("INPUT") { Description = "Map files with areas.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<bool> _rule =
        new("--rule-labels") { Description = "Measure against rule-generated labels, not the input's own." };
    private readonly Option<string> _x =
        new("--label-x") { Description = "The field with a label's x.", DefaultValueFactory = _ => new LabelFields().X };
    private readonly Option<string> _y =
        new("--label-y") { Description = "The field with a label's y.", DefaultValueFactory = _ => new LabelFields().Y };
    private readonly Option<double?> _maxSize =
        new("--max-size") { Description = "Only areas that fit a square of this side.", HelpName = "METRES" };
    private readonly Option<double> _within = new("--within")
    {
        Description = "The error that still counts as right.",
        HelpName = "METRES",
        DefaultValueFactory = _ => AreaScore.PaperTolerance,
    };

    private readonly Option<string> _heatMap =
        new("--heat-map") { Description = "Draw one image of areas with its heat map.", HelpName = "FILE.png" };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON instead of a table." };

    public static Command Create()
    {
        var self = new EvaluateAreasCommand();
        var command = new Command("evaluate", "Measures the network against finished labels, beside plain geometry.")
        {
            self._inputs, self._rule, self._x, self._y, self._maxSize, self._within, self._heatMap, self._json,
        };
        var options = new AreaOptions(command);
        AreaOptions.SetAction(command, (parsed, cancellation) => self.RunAsync(parsed, options, cancellation));
        return command.WithExample("maplabel areas evaluate lots.geojson --area-model house.onnx --heat-map heat.png");
    }

    private async Task RunAsync(ParseResult parsed, AreaOptions options, CancellationToken cancellation)
    {
        var within = parsed.GetValue(_within);
        if (!(within > 0 && double.IsFinite(within)))
            throw new InputException($"--within must be above 0, not {within}.");

        var method = options.Method(parsed);
        var picture = parsed.GetValue(_heatMap) is { } path ? new OutputFile(path, parsed.GetRequiredValue(_inputs)) : null;
        if (picture is not null && method.Locator is not LocalLocator)
            throw new InputException("--heat-map needs the built-in models or a model file.");

        var areas = ReadAreas(parsed, options, method.Style, cancellation);
        var points = await method.PlaceAsync([.. areas.Select(area => area.Shape)], cancellation);
        var scores = new OrderedDictionary<string, AreaScore>();
        if (method.Locator is not null)
            scores["network"] = AreaScore.Of(areas, [.. points.Select(point => (point.Point, point.Score is null))], within);
        if (!parsed.GetValue(_rule))
            scores["rule"] = Baseline(shape => LabelRule.Place(shape, method.Style));
        scores["centroid"] = Baseline(shape => shape.Centroid.Coordinate);
        scores["pole"] = Baseline(LabelRule.PoleOf);

        var labels = parsed.GetValue(_rule) ? "rule-generated" : "the input's";
        if (parsed.GetValue(_json))
            Console.WriteLine(JsonSerializer.Serialize(
                new { placement = AreaStyles.NameOf(method.Style), labels, within, scores }, JsonSerializerOptions.Web));
        else
            PrintTable($"{areas.Count:N0} areas, {AreaStyles.NameOf(method.Style)}, against {labels} labels", scores, within);
        picture?.Write(stream => HeatPicture.Write(stream, ((LocalLocator)method.Locator!).NetworkFor(method.Style), areas));

        AreaScore Baseline(Func<Polygon, Coordinate> place) =>
            AreaScore.Of(areas, [.. areas.Select(area => (place(area.Shape), false))], within);
    }

    private List<LabelledArea> ReadAreas(ParseResult parsed, AreaOptions options, AreaPlacement style, CancellationToken cancellation)
    {
        var fields = new LabelFields(parsed.GetRequiredValue(_x), parsed.GetRequiredValue(_y));
        var inputs = parsed.GetRequiredValue(_inputs);
        var areas = inputs.Select(path => options.Load(parsed, path, cancellation))
            .SelectMany(map => fields.Read(map.Scene, map.View.ToPixels, map.View.Scale, map.View.UnitsPerPixel))
            .Where(area => area.Shape.EnvelopeInternal.MaxExtent <= (parsed.GetValue(_maxSize) ?? double.MaxValue))
            .ToList();
        if (areas.Count == 0)
            throw new InputException(
                $"{string.Join(", ", inputs)}: there are no areas{(parsed.GetValue(_maxSize) is null ? "" : " within --max-size")}.");
        if (parsed.GetValue(_rule))
            return [.. areas.Select(area => area.WithRuleLabel(style))];

        var unusable = areas.RemoveAll(area => area.Label is null);
        if (areas.Count == 0)
            throw new InputException(
                $"{string.Join(", ", inputs)}: {fields.Lacking} Name other fields with --label-x and --label-y, or use --rule-labels.");
        if (unusable > 0)
            Console.Error.WriteLine($"{unusable:N0} areas are left out: their label is missing, outside, or marked at_centroid.");
        return areas;
    }

    private static void PrintTable(string title, OrderedDictionary<string, AreaScore> scores, double within)
    {
        Console.WriteLine(title);
        Console.WriteLine($"{"",-10}{"mean error",14}{"over root of area",20}{$"within {within} m",16}{"outside",10}{"failures",10}");
        foreach (var (name, score) in scores)
            Console.WriteLine(
                $"{name,-10}{score.MeanError,12:N2} m{score.RelativeError,20:F4}{100 * score.Within,15:F1}%"
                + $"{score.Outside,10}{score.Failures,10}");
    }
}
