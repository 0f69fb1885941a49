using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>
/// Writes index.html: one file with its script, style and data, whose policy lets it load nothing
/// else.
/// </summary>
internal static class ViewerPage
{
    private static readonly string[] Scripts =
    [
        "plane.js", "data.js", "camera.js", "entries.js", "edits.js", "painter.js", "standin.js", "preview.js",
        "stage.js", "details.js", "editor.js", "search.js", "sentences.js", "corrections.js", "changes.js",
        "drafts.js", "link.js", "desk.js", "gestures.js", "main.js",
    ];

    /// <summary>It escapes "&lt;", so no text can end the element that holds the data.</summary>
    private static readonly JsonWriterOptions InScript = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static void Write(MapResult result, Stream output)
    {
        var script = $"'use strict';\n{string.Concat(Scripts.Select(EmbeddedText.Read))}";
        var style = EmbeddedText.Read("viewer.css");
        var halves = EmbeddedText.Read("index.html")
            .Replace("{policy}", Policy(script, style), StringComparison.Ordinal)
            .Replace("{style}", style, StringComparison.Ordinal)
            .Split("{data}");

        output.Write(Encoding.UTF8.GetBytes(halves[0]));
        using (var json = new Utf8JsonWriter(output, InScript))
            new ViewerData(result, json).Write();
        output.Write(Encoding.UTF8.GetBytes(halves[1].Replace("{script}", script, StringComparison.Ordinal)));
    }

    private static string Policy(string script, string style) =>
        $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; "
        + "img-src data:; base-uri 'none'; form-action 'none'";

    private static string Hash(string source)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(source));
        return $"'sha256-{Convert.ToBase64String(hash)}'";
    }
}
