using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Language;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Tuning;

/// <summary>The very prompt that a run sends, with the reply that a model is to learn.</summary>
internal sealed record InstructionPair(string System, string User, string Reply)
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static InstructionPair Of(PlacementPrompt prompt, Coordinate truth) =>
        new(prompt.Question.System, prompt.Question.User, prompt.ReplyFor(truth));

    /// <summary>One line of chat JSONL.</summary>
    public string ToLine()
    {
        var messages = new JsonArray(Message("system", System), Message("user", User), Message("assistant", Reply));
        return new JsonObject { ["messages"] = messages }.ToJsonString(Readable);
    }

    private static JsonObject Message(string role, string content) => new() { ["role"] = role, ["content"] = content };
}
