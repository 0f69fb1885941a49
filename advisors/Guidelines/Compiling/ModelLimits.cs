using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine.Icons;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>
/// What a person's rule may say, but a model's may not. Its origin has refused the names of files already.
/// </summary>
internal static class ModelLimits
{
    /// <exception cref="Engine.InputException">The rule goes beyond them.</exception>
    public static void Check(StyleRule rule, JsonElement json, StyleOrigin at)
    {
        if (rule.IsEmpty)
            throw at.Error("it sets no key.");
        if (CompactJson.Of(JsonObject.Create(json)).Contains("://", StringComparison.Ordinal))
            throw at.Error("a rule can name no address.");

        foreach (var (key, value) in rule.Settings)
        {
            var fault = value switch
            {
                0.0 when key.Name == "repeat" => null,
                double number when key.ModelRange is { } range && !range.Contains(number) =>
                    $"it must be from {range}{(key.Value.IsLength ? " px" : "")}.",
                string colour when key.Name == "color" && !IsAtLeastHalfOpaque(colour) => "the text would not be seen.",
                string icon when key.Name == "icon" && Icon.IsSvg(icon) => "give the name of a Maki icon.",
                _ => null,
            };
            if (fault is not null)
                throw at.At(key.Name).Error(fault);
        }
    }

    public static bool IsAtLeastHalfOpaque(string colour)
    {
        var alpha = colour["#rrggbb".Length..];
        return alpha.Length == 0 || alpha[0] >= '8';
    }
}
