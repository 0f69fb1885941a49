namespace MapLabel.Workflow.Tests.Support;

internal static class ModelServer
{
    public static object Completion(string content) => new
    {
        id = "1",
        created = 1,
        model = "m",
        usage = new { prompt_tokens = 100, completion_tokens = 7, total_tokens = 107 },
        choices = new[] { new { index = 0, finish_reason = "stop", message = new { role = "assistant", content } } },
    };
}
