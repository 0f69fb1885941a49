using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Language;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Tuning;

/// <summary>
/// The very prompt that a run sends, with the reply that gives the true place, as one line of chat
/// JSONL.
/// </summary>
internal static class InstructionPair
{
    private static readonly JsonSerializerOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Line(PlacementPrompt prompt, Coordinate truth)
    {
        var messages = new JsonArray(
            Message("system", prompt.Question.System),
            Message("user", prompt.Question.User),
            Message("assistant", prompt.ReplyFor(truth)));
        return new JsonObject { ["messages"] = messages }.ToJsonString(Readable);
    }

    private static JsonObject Message(string role, string content) =>
        new() { ["role"] = role, ["content"] = content };
}
