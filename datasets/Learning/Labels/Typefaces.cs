using System.Collections.Concurrent;
using MapLabel.Engine;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Fonts;

namespace MapLabel.Datasets.Learning.Labels;

internal static class Typefaces
{
    private static readonly ConcurrentDictionary<string, bool> Known = new();

    /// <summary>A file of labels names families. What looks like a path is never opened.</summary>
    public static bool IsInstalled(string family) => Known.GetOrAdd(family, name =>
    {
        if (StyleValue.IsFontFile(name) || name.AsSpan().ContainsAny('/', '\\'))
            return false;
        try
        {
            SystemFonts.Library.For(LabelStyle.Default with { Font = name });
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    });
}
