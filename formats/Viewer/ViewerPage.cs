using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using MapLabel.Formats.Results;

namespace MapLabel.Formats.Viewer;

/// <summary>Writes index.html: one file that holds its script, style and data, and whose policy lets it load nothing else.</summary>
internal static class ViewerPage
{
    private static readonly string[] Scripts =
        ["data.js", "camera.js", "edits.js", "painter.js", "stage.js", "details.js", "search.js", "gestures.js", "main.js"];

    // The default encoder escapes "<", so no name can end the element that holds the data.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static void Write(MapResult result, Stream output)
    {
        var script = $"'use strict';\n{string.Concat(Scripts.Select(EmbeddedText.Read))}";
        var style = EmbeddedText.Read("viewer.css");
        var policy =
            $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; img-src data:; base-uri 'none'; form-action 'none'";
        var page = EmbeddedText.Read("index.html")
            .Replace("{policy}", policy, StringComparison.Ordinal)
            .Replace("{style}", style, StringComparison.Ordinal)
            .Split("{data}");

        output.Write(Encoding.UTF8.GetBytes(page[0]));
        JsonSerializer.Serialize(output, new ViewerData(result).Build(), Json);
        output.Write(Encoding.UTF8.GetBytes(page[1].Replace("{script}", script, StringComparison.Ordinal)));
    }

    private static string Hash(string source) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'";
}
