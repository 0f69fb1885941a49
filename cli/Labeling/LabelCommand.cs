using System.CommandLine;
using System.Diagnostics;
using MapLabel.Advisors.Preferences;
using MapLabel.Cli.Shell;
using MapLabel.Cli.Viewing;
using MapLabel.Engine;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Styles;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Web;
using MapLabel.Rendering.Results;

namespace MapLabel.Cli.Labeling;

internal sealed class LabelCommand : Command
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = $"Map files: {MapFormats.Titles}, or what ogr2ogr reads. Each is a layer, or several.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> previous = new("--previous")
    {
        Description = "An earlier result. Its labels stay where they are, except near what has changed.",
        HelpName = "DIR",
    };

    private readonly Option<string> glyphs = new("--glyphs")
    {
        Description = "A local copy of a MapLibre style's glyphs, with a folder for each font.",
        HelpName = "DIR",
    };

    private readonly Option<string[]> sprites = new("--sprite")
    {
        Description = "A local copy of a MapLibre style's sprite. Repeat it for a list of sprites.",
        HelpName = "PATH",
    };

    private readonly Option<bool> progress = new("--progress")
    {
        Description = "Write lines such as 'progress: 40 labelling tiles', for a program to read.",
    };

    private readonly MapFileOptions files;
    private readonly SettingOptions<MapSettings> map;
    private readonly SettingOptions<HostSettings> host;

    private LabelCommand()
        : base("label", "Label a map on this machine.")
    {
        Arguments.Add(inputs);
        files = new MapFileOptions(this);
        Options.Add(glyphs);
        Options.Add(sprites);
        Options.Add(previous);
        Options.Add(progress);
        map = new SettingOptions<MapSettings>(this, MapSettings.Table);
        host = new SettingOptions<HostSettings>(this, HostSettings.Table);
        SetAction(RunAsync);
    }

    public static Command Create() => new LabelCommand().WithExample(
        "maplabel label city.osm.pbf --out out",
        "maplabel label country.osm.pbf --zoom 6-17 --out web",
        "maplabel label tiles.mbtiles --style bright.json --zoom 10-18 --out web",
        "maplabel label city.osm.pbf --paper A5 --scale 5000 --series --index --out atlas",
        "maplabel label towns.csv rivers.shp --zoom 9 --style house.json --formats geojson,pdf --out out");

    private static string Doing(string step) => step switch
    {
        Steps.ReadMap or Steps.ReadPiece or Steps.PlanReading => "reading",
        Steps.ReadGuidelines => "following the guidelines",
        Steps.MakeSlots or Steps.JoinLines or Steps.MakePageSlots or Steps.MergeShelves or Steps.PlanTiles => "planning",
        Steps.StitchSeams => "stitching seams",
        Steps.CutTiles or Steps.PlanArchive => "cutting vector tiles",
        Steps.WritePart or Steps.Publish => "writing",
        _ => "labelling tiles",
    };

    private static void SpareInputs(string[] paths, string folder, MapSettings settings)
    {
        var files = OutputFiles.For(settings.Formats).Select(file => file.Name).Append(Report.FileName).ToList();
        var hasMoreFiles = settings.Load is { Zooms: not null } or { Series.IsOn: true } || settings.Page.HasIndex;
        foreach (var path in paths)
        {
            var name = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
            if (hasMoreFiles ? ResultNames.IsOne(name) : files.Contains(name))
                throw new InputException($"{path}: the results would replace this input. Choose another --out.");
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var folder = parsed.GetRequiredValue(files.Out);
        var paths = parsed.GetRequiredValue(inputs);
        var settings = ReadSettings(parsed);
        CheckPaths(paths, folder);
        SpareInputs([.. paths, .. StyleFiles(parsed, settings)], folder, settings);
        var machine = host.Read(parsed, new HostSettings());
        if (settings.Load is { Zooms: null, Series.IsOn: false })
            SmallMapHeap.PrepareFor(paths);

        JobSummary summary;
        using (var bar = new ProgressBar(asLines: parsed.GetValue(progress)))
        using (var results = new ResultFolder(folder))
        {
            using var store = new LocalJobStore(Array.ConvertAll(paths, InputFile.FromPath), results);
            var advice = new DiskAdviceStore(Path.Combine(ToolFolders.Cache, "advice"));
            using var job = new JobContext(store, settings, machine, advice);
            job.Guidelines.Validate();
            summary = await new DirectHost(job, now => bar.Show(Doing(now.Step), now.Done, now.Total)).RunAsync(cancellation);
        }

        if (settings.Load.Zooms is null && summary.Files.Contains(ResultHeaders.Page))
        {
            var run = LabelRun.Of(parsed, paths, leftOut: [files.Out, files.Pins, previous, progress]);
            new RunMemory(ToolFolders.Runs).Remember(folder, run);
        }

        Summary.Print(summary, Stopwatch.GetElapsedTime(started), folder);
    }

    private MapSettings ReadSettings(ParseResult parsed) => ReadStyle(parsed) with
    {
        Pins = parsed.GetValue(files.Pins) is { } pins ? new PinsFile(pins, JsonFile.Read(pins)) : null,
        Preferred = parsed.GetValue(files.Preferences) is { } profile ? PreferenceProfile.Open(profile).Positions() : null,
        Previous = parsed.GetValue(previous) is { } earlier ? PreviousResult.FromPath(earlier) : null,
    };

    /// <summary>The settings of the table, with a style of either sort.</summary>
    private MapSettings ReadStyle(ParseResult parsed)
    {
        var settings = map.Read(parsed, new MapSettings { Load = new() { MayConvert = true } });
        var path = parsed.GetValue(files.Style);
        var json = path is null ? default : JsonFile.Read(path);
        if (MapStyleFile.IsOne(json))
        {
            var style = new MapStyleFile(path!, json)
            {
                Folder = Path.GetDirectoryName(path),
                Glyphs = parsed.GetValue(glyphs),
                Sprites = parsed.GetValue(sprites) ?? [],
            };
            return settings with { Load = settings.Load with { MapStyle = style } };
        }

        if (parsed.GetValue(glyphs) is not null || parsed.GetValue(sprites) is [_, ..])
            throw new InputException("--glyphs and --sprite go with a MapLibre style, which --style gives.");
        return path is null ? settings : settings with { Style = StyleFile.Read(json, path) };
    }

    private IEnumerable<string> StyleFiles(ParseResult parsed, MapSettings settings)
    {
        var assets = settings.Load.MapStyle is { } style ? StyleAssets.SamplePathsOf(style) : [];
        return parsed.GetValue(files.Style) is { } path ? assets.Prepend(path) : assets;
    }

    private void CheckPaths(string[] paths, string folder)
    {
        if (folder.Length == 0 || paths.Contains(""))
            throw new InputException("A path is empty.");

        foreach (var path in paths)
        {
            // The parser takes an unknown option for one more input.
            if (path.StartsWith('-') && !Path.Exists(path))
            {
                var hint = Engine.Settings.Spelling.Suggest(path.Split('=')[0], Options.Select(option => option.Name));
                throw new InputException($"There is no option '{path}'. {hint}".TrimEnd());
            }
        }
    }
}
