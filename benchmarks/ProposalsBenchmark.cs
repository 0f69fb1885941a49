using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Datasets;
using Microsoft.Extensions.AI;

namespace MapLabel.Benchmarks;

/// <summary>Proposals a second from a local model, with and without keeping what it has read of the prompt before.</summary>
internal static class ProposalsBenchmark
{
    public static Command Create()
    {
        var model = new Argument<string>("MODEL") { Description = "A GGUF model." };
        var dataset = new Argument<string>("DATASET") { Description = "A folder of 'maplabel dataset'." };
        var count = new Option<int>("--count") { DefaultValueFactory = _ => new LanguageSettings().Budget };
        var command = new Command("proposals", "Times a local model. Fails if its cache changes an answer.") { model, dataset, count };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var advisor = new GuidelineAdvisor(new(), new(), store: null!);
            List<Question> questions = [];
            foreach (var example in Dataset.Read(parsed.GetRequiredValue(dataset)).Examples(Split.Train).Take(parsed.GetValue(count)))
            {
                var instructions = await advisor.RetrieveAsync(example.Alone, new StageTally(), cancellation);
                questions.Add(new PlacementPrompt(example.Alone, instructions, CoordinateFormat.List).Question);
            }

            questions.Sort((first, second) => string.CompareOrdinal(first.User, second.User));
            using var client = new GgufChatClient(parsed.GetRequiredValue(model), adapterPath: null);
            var afresh = await AskAsync(client, questions, forgets: true, cancellation);
            return afresh.SequenceEqual(await AskAsync(client, questions, forgets: false, cancellation)) ? 0 : 1;
        });
        return command;
    }

    private static async Task<List<string>> AskAsync(
        GgufChatClient client, List<Question> questions, bool forgets, CancellationToken cancellation)
    {
        var (clock, usage) = (Stopwatch.StartNew(), new UsageDetails());
        List<string> replies = [];
        foreach (var question in questions)
        {
            if (forgets)
                client.ForgetPrompts();
            var schema = JsonElement.Parse(question.Schema!);
            var options = new ChatOptions { ResponseFormat = ChatResponseFormat.ForJsonSchema(schema) };
            var response = await client.GetResponseAsync(
                [new(ChatRole.System, question.System), new(ChatRole.User, question.User)], options, cancellation);
            usage.Add(response.Usage!);
            replies.Add(response.Text);
        }

        Console.WriteLine(
            $"{(forgets ? "Afresh" : "With the cache")}: {questions.Count / clock.Elapsed.TotalSeconds:0.00} proposals a second, " +
            $"{usage.CachedInputTokenCount:N0} of {usage.InputTokenCount:N0} tokens kept");
        return replies;
    }
}
