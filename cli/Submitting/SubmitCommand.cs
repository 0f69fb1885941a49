using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using MapLabel.Advisors.Preferences;
using MapLabel.Cli.Labeling;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Formats.Styles;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Web;
using MapLabel.Rendering.Results;

namespace MapLabel.Cli.Submitting;

internal sealed class SubmitCommand : Command
{
    private readonly Argument<string> input = new("INPUT")
    {
        Description = "One map file. Zip a Shapefile, several layers, or tiles with their style, glyphs and sprite.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> previous = new("--previous")
    {
        Description = "An earlier job, whose labels stay where they are. Without INPUT, its data and options are used.",
        HelpName = "ID",
    };

    private readonly Option<string> url = new("--url")
    {
        Description = $"A 'maplabel serve' or a Functions app. Its key is {AccessGuard.KeyVariable}. Default: {ServeCommand.DefaultUrl}",
        HelpName = "URL",
    };

    private readonly Option<bool> link = new("--link")
    {
        Description = "Print an address that opens the results in the service, for anyone who has it. "
            + "Without --out, nothing is downloaded.",
    };

    private readonly MapFileOptions files;
    private readonly SettingOptions<MapSettings> map;

    private SubmitCommand()
        : base("submit", "Send a map to a service, follow its job and download the results.")
    {
        Arguments.Add(input);
        Options.Add(url);
        Options.Add(link);
        Options.Add(previous);
        files = new MapFileOptions(this);
        files.Out.Required = false;
        Setting<MapSettings>[] switches = [.. UploadSettings.Advisors.Select(
            name => new Setting<MapSettings>(
                name, HostSettings.None, "Do without this advisor of the service.", (settings, _) => settings))];
        map = new SettingOptions<MapSettings>(this, [.. MapSettings.Table, .. switches]);
        SetAction(RunAsync);
    }

    public static Command Create() => new SubmitCommand().WithExample("maplabel submit city.osm.pbf --zoom 17 --out out");

    private static async Task<JobView> FollowAsync(ServiceClient service, string id, CancellationToken cancellation)
    {
        using var bar = new ProgressBar();
        try
        {
            for (var pause = 100.0; ; pause = Math.Min(pause * 1.2, 2000))
            {
                var job = await service.GetAsync(id, cancellation);
                if (job.Status is not (JobStatus.Pending or JobStatus.Running))
                    return job;

                var (done, total, _) = job.Tiles;
                var doing = job.Status == JobStatus.Pending ? "waiting"
                    : total == 0 ? "reading"
                    : done < total ? "labelling tiles" : "finishing";
                bar.Show(doing, done, total);
                await Task.Delay(TimeSpan.FromMilliseconds(pause), cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await service.CancelAsync(id);
            throw;
        }
    }

    private static async Task DownloadAsync(ServiceClient service, JobView job, ResultFolder results, CancellationToken cancellation)
    {
        // The service chooses these names, so only those of results may reach the disk.
        var names = job.Files.Where(ResultNames.IsOne).Distinct().ToList();
        foreach (var name in names)
        {
            await using var file = results.Create(name);
            await service.DownloadAsync(job.Id, name, file, cancellation);
        }

        results.Commit(names);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var (path, folder) = (parsed.GetValue(input), parsed.GetValue(files.Out));
        if (folder is null && !parsed.GetValue(link))
            throw new InputException("Give --out to download the results, or --link to open them in the service.");
        if (path is null && parsed.GetValue(previous) is null)
            throw new InputException("Give a map file, or --previous to label an earlier job's data again.");
        if (path is not null && !File.Exists(path))
            throw new InputException($"{path}: there is no such file.");

        var settings = WriteSettings(parsed);
        using var service = new ServiceClient(parsed.GetValue(url) ?? ServeCommand.DefaultUrl, AccessGuard.ConfiguredKey);
        using var results = folder is null ? null : new ResultFolder(folder);
        var isLarge = path is not null && new FileInfo(path).Length > InputBlocks.BlockBytes;
        var blocks = isLarge ? new BlockSender(service, path!, settings) : null;
        var id = await (blocks?.SendAsync(cancellation) ?? service.SubmitAsync(path, settings, cancellation));
        await Console.Error.WriteLineAsync($"Job {id}");

        // Ctrl-C cancels the job, so from here on it leaves nothing to resume.
        await using var forgetting = cancellation.Register(() => blocks?.Forget());
        var job = await FollowAsync(service, id, cancellation);
        if (job.Status != JobStatus.Completed)
        {
            blocks?.Forget();
            throw job.Cause == FailureCause.Input
                ? new InputException(job.Error!)
                : new CommandFailedException(job.Error ?? "The job was canceled.");
        }

        if (results is not null)
            await DownloadAsync(service, job, results, cancellation);
        var address = parsed.GetValue(link) ? await service.LinkAsync(id, cancellation) : null;
        blocks?.Forget();

        var summary = new JobSummary(job.Labels ?? 0, job.LeftOut ?? 0, job.Files, job.Notes);
        Summary.Print(summary, Stopwatch.GetElapsedTime(started), folder ?? "in the service");
        if (address is not null)
            Console.WriteLine(address.AbsoluteUri);
    }

    private string WriteSettings(ParseResult parsed)
    {
        map.Read(parsed, new MapSettings());
        var settings = map.In(parsed).ToDictionary(
            given => given.Setting.Name, given => given.Setting.Repeats ? given.Words : (object)given.Words[0]);
        foreach (var option in new[] { files.Style, files.Pins })
        {
            if (parsed.GetValue(option) is { } file)
                settings[option.Name.TrimStart('-')] = JsonFile.Read(file);
        }

        if (parsed.GetValue(files.Preferences) is { } profile)
            settings["preferences"] = JsonElement.Parse(PreferenceProfile.Open(profile).ToJson());
        if (parsed.GetValue(previous) is { } earlier)
        {
            settings[UploadSettings.PreviousKey] = JobRecord.IsId(earlier)
                ? earlier
                : throw new InputException($"--previous: '{earlier}' is not a job's id, as submit prints it.");
        }

        return JsonSerializer.Serialize(settings);
    }
}
