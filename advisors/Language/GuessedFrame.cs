using System.Text;
using LLama;

namespace MapLabel.Advisors.Language;

/// <summary>The chat format that llama.cpp takes a model's template for, by the tokens that it mentions.</summary>
internal static class GuessedFrame
{
    /// <summary>Stands for a message's text while the format is applied.</summary>
    private const char Gap = '\u0001';

    /// <summary>What stands before, between and after the messages. Null if llama.cpp knows no such format.</summary>
    public static string[]? Of(LLamaWeights model, IEnumerable<string> roles, bool opensReply)
    {
        var hasTemplate = model.Metadata.ContainsKey(ChatTokens.TemplateKey);
        var template = hasTemplate ? new LLamaTemplate(model) : new LLamaTemplate("chatml");
        template.AddAssistant = opensReply;
        foreach (var role in roles)
            template.Add(role, $"{Gap}");
        try
        {
            return Encoding.UTF8.GetString(template.Apply()).Split(Gap);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // LLamaSharp's message is the whole template.
            return null;
        }
    }
}
