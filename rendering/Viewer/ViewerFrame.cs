using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Viewer;

/// <summary>The page that a server puts round the viewer. It holds nothing of any map.</summary>
internal static class ViewerFrame
{
    private static readonly string[] Scripts = ["drafts.js", "frame/hosts.js", "frame/key.js", "frame/frame.js"];

    public static string Page { get; } = EmbeddedText.Read("frame/frame.html")
        .Replace("{style}", EmbeddedText.Read("frame/frame.css"), StringComparison.Ordinal)
        .Replace("{script}", Script(), StringComparison.Ordinal);

    private static string Script() => $"'use strict';\n{string.Concat(Scripts.Select(EmbeddedText.Read))}";
}
