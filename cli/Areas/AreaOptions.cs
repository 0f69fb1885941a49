using System.CommandLine;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Cli.Shell;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Reading;
using NetTopologySuite.Geometries;

namespace MapLabel.Cli.Areas;

/// <summary>The options that <c>predict</c> and <c>evaluate</c> share.</summary>
internal sealed class AreaOptions
{
    private readonly Option<string> _model = new("--area-model")
    {
        Description = "A trained model, the area service, or geometry alone. Default: the built-in models.",
        HelpName = "FILE|URL|none",
    };

    private readonly Option<string> _placement = new Option<string>("--placement")
    {
        Description = "The style of label. Default: a model file's own, or else center.",
    }.AcceptOnlyFromAmong(AreaStyles.Center, AreaStyles.UpperLeft);

    private readonly Option<string> _crs =
        new("--crs") { Description = "The input's system, where it names none or a wrong one.", HelpName = "CODE" };

    private readonly Option<string[]> _layers =
        new("--layer") { Description = "Read only this layer. May be repeated.", HelpName = "NAME" };

    public AreaOptions(Command command)
    {
        foreach (var option in new Option[] { _model, _placement, _crs, _layers })
            command.Add(option);
    }

    /// <summary>These commands are about the network, so without it they fail rather than degrade.</summary>
    public static void SetAction(Command command, Func<ParseResult, CancellationToken, Task> action) =>
        command.SetAction(async (parsed, cancellation) =>
        {
            try
            {
                await action(parsed, cancellation);
            }
            catch (AreaNetworkException error)
            {
                throw new CommandFailedException(error.Message, error);
            }
        });

    public LoadedMap Load(ParseResult parsed, string path, CancellationToken cancellation)
    {
        var layers = parsed.GetValue(_layers) is [_, ..] chosen ? chosen : null;
        var map = MapLoader.Load(
            [InputFile.FromPath(path)], new() { TextIsOptional = true, Crs = parsed.GetValue(_crs), Layers = layers }, cancellation);

        // Names do not matter here, so neither does advice on where to find them.
        foreach (var note in map.Catalog.Notes.Where(note => !note.Contains("--text", StringComparison.Ordinal)))
            Console.Error.WriteLine(note);
        return map;
    }

    public AreaMethod Method(ParseResult parsed)
    {
        var locator = AreaAdvisor.For(parsed.GetValue(_model)).Locator;
        var style = AreaStyles.Parse(parsed.GetValue(_placement))
            ?? (locator as LocalLocator)?.NetworkFor(AreaPlacement.Center).Facts.Style;
        return new(locator, style ?? AreaPlacement.Center);
    }
}

/// <summary>A style, and the network that places it unless geometry alone is asked for.</summary>
internal sealed record AreaMethod(IAreaLocator? Locator, AreaPlacement Style)
{
    /// <summary>A point inside every area: its peak, with that peak's score, or else the rule's.</summary>
    public async Task<List<(Coordinate Point, double? Score)>> PlaceAsync(IReadOnlyList<Polygon> areas, CancellationToken cancellation)
    {
        var spots = Locator is null ? new AreaSpot?[areas.Count] : await Locator.LocateAsync(areas, Style, cancellation);
        return [.. areas.Zip(spots, (area, spot) => (spot?.ToCoordinate() ?? LabelRule.Place(area, Style), spot?.Score))];
    }
}
