using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Cli.Shell;
using MapLabel.Engine;

namespace MapLabel.Cli.Guidelines;

internal static class GuidelinesCommand
{
    public static Command Create() => new("guidelines", "Compile, search, index or copy out written guidelines.")
    {
        CompileCommand.Create(), Search(), Index(), Export(),
    };

    public static Option<string?> SourceOption() => new("--guidelines")
    {
        Description = "A Markdown, text or PDF file, a folder of them, or the URL of an Azure AI Search index. Default: the built-in ones.",
        HelpName = "PATH",
    };

    private static Command Search()
    {
        var query =
            new Argument<string[]>("QUERY") { Description = "A feature's name and type, or a question.", Arity = ArgumentArity.OneOrMore };
        var source = SourceOption();
        var top = new Option<int>("--top") { Description = "How many sections to list.", DefaultValueFactory = _ => 5 };
        var json = new Option<bool>("--json") { Description = "Print a list of {title, source, score}." };
        var command = new Command("search", "List the sections that best answer a query.") { query, source, top, json };
        command.SetAction((parsed, cancellation) => ExplainingFaults(async () =>
        {
            var words = string.Join(' ', parsed.GetRequiredValue(query));
            if (string.IsNullOrWhiteSpace(words) || parsed.GetValue(top) is < 1 or > 500)
                throw new InputException("Give a query of at least one word, and a --top from 1 to 500.");
            var library = await OpenAsync(parsed.GetValue(source), cancellation);
            var hits = await library.SearchAsync(words, parsed.GetValue(top), cancellation);
            Console.WriteLine(parsed.GetValue(json) ? AsJson(hits)
                : string.Join('\n', hits.Select(hit => $"{hit.Score,6:0.000}  {hit.Section.Title}  ({hit.Section.Source})")));
        }, cancellation));
        return command.WithExample("maplabel guidelines search \"a winding watercourse\" --json");
    }

    private static Command Index()
    {
        var source = SourceOption();
        var target = new Option<string?>("--to")
        {
            Description = "An Azure AI Search index to create or bring up to date. Default: a file beside the guidelines.",
            HelpName = "URL",
        };
        var command = new Command("index", "Compute the sections' vectors once, so that runs need not.") { source, target };
        command.SetAction((parsed, cancellation) => ExplainingFaults(async () =>
        {
            var (path, url) = (parsed.GetValue(source), parsed.GetValue(target));
            if (path is not null && ServiceUrl.IsUrl(path))
                throw new InputException("Give the files with --guidelines, and the index with --to.");
            var library = await OpenAsync(path, cancellation);
            var count = library.Sections.Count;
            var sections = count == 1 ? "1 section" : $"{count} sections";
            if (url is not null)
            {
                var (uploaded, removed) = await new AzureSearchIndex(url, new Credentials()).SynchroniseAsync(library, cancellation);
                Console.Error.WriteLine($"{url} holds {sections}: {uploaded} uploaded, {removed} stale ones removed.");
            }
            else if (path is not null)
            {
                var file = SectionVectors.PathFor(path);
                await File.WriteAllTextAsync(file + ".new", new SectionVectors().Write(library.Sections), cancellation);
                File.Move(file + ".new", file, overwrite: true);
                Console.Error.WriteLine($"Indexed {sections} in {file}.");
            }
            else
                Console.Error.WriteLine($"The {count} built-in sections come indexed. Name your own with --guidelines.");
        }, cancellation));
        return command.WithExample(
            "maplabel guidelines index --guidelines house.pdf",
            "maplabel guidelines index --guidelines house/ --to https://NAME.search.windows.net/indexes/guidelines");
    }

    private static Command Export()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to." };
        var command = new Command("export", "Copy the built-in guidelines into a folder, to edit them.") { folder };
        command.SetAction(parsed =>
        {
            var to = parsed.GetRequiredValue(folder);
            if (GuidelineFiles.BuiltInNames.Select(name => Path.Combine(to, name)).FirstOrDefault(File.Exists) is { } taken)
                throw new InputException($"{taken} exists, and may hold your edits. Choose an empty folder.");
            Directory.CreateDirectory(to);
            foreach (var name in GuidelineFiles.BuiltInNames)
                File.WriteAllBytes(Path.Combine(to, name), GuidelineFiles.BuiltInFile(name));
            Console.Error.WriteLine($"Edit the files in {to}, and label with --guidelines {to}.");
        });
        return command.WithExample("maplabel guidelines export house/");
    }

    private static async Task<GuidelineLibrary> OpenAsync(string? setting, CancellationToken cancellation)
    {
        var source = new GuidelineSource(setting, new Credentials());
        source.Validate();
        return source.IsNone ? throw new InputException("With --guidelines none there is nothing to search or index.")
            : await source.OpenAsync(cancellation) ?? GuidelineLibrary.BuiltIn;
    }

    public static async Task ExplainingFaults(Func<Task> work, CancellationToken cancellation)
    {
        try
        {
            await work();
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && AzureSearchIndex.IsFault(error))
        {
            throw new CommandFailedException($"{new Credentials().Redact(AzureSearchIndex.Describe(error))}.");
        }
    }

    private static string AsJson(IEnumerable<GuidelineHit> hits) => new JsonArray([.. hits.Select(hit =>
        new JsonObject { ["title"] = hit.Section.Title, ["source"] = hit.Section.Source, ["score"] = hit.Score })])
        .ToJsonString(new JsonSerializerOptions { WriteIndented = true });
}
