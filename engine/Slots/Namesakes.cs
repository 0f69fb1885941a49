using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>Finds the lines or areas that may be joined.</summary>
internal static class Namesakes
{
    /// <summary>The same for all lines that may be joined, wherever they lie, so that one piece of work gets them all.</summary>
    public static int GroupOf(MapFeature line, int groups)
    {
        var name = default(ContentHash).With(Names.AsSet(line)).Value;
        return (int)(name % (ulong)groups);
    }

    public static List<List<MapFeature>> Among(IEnumerable<MapFeature> lines)
    {
        List<List<MapFeature>> all = [];
        Dictionary<Key, List<MapFeature>> byKey = [];
        Dictionary<LabelStyle, string> settings = new(ReferenceEqualityComparer.Instance);
        foreach (var line in lines)
        {
            if (line.Kind == FeatureKind.Line && !line.Style.MergeLines)
            {
                all.Add([line]);
                continue;
            }

            if (!settings.TryGetValue(line.Style, out var setting))
                settings[line.Style] = setting = SettingOf(line.Style);

            var text = Names.Marked(line);
            var key = new Key(line.Kind, line.Layer, line.Class, text, setting, line.Edition, LayerEndOf(line));
            if (!byKey.TryGetValue(key, out var namesakes))
                all.Add(byKey[key] = namesakes = []);
            namesakes.Add(line);
        }

        return all;
    }

    /// <summary>A label is drawn in the style of the piece that it stands on, so only pieces that are set alike may merge.</summary>
    private static string SettingOf(LabelStyle style)
    {
        var font = $"{style.Font}\n{string.Join('|', style.FallbackFonts)}\n{style.Bold} {style.Italic}";
        font += string.Concat(style.Parts);
        var sizes = $"{style.FontSize} {style.LineHeight} {style.LetterSpacing} {style.Padding}";
        var sides = string.Join('|', style.LineSides);
        return $"{font}\n{sizes}\n{sides}\n{style.Role} {style.Orientation} {style.Along} {style.Layer?.Id}";
    }

    /// <summary>
    /// A publisher's lines may end with the zoom at which their tiles drop them, and must not end others.
    /// </summary>
    private static int LayerEndOf(MapFeature line) =>
        line is { Style.Layer: not null, Looks: [.., { Text: null } end] } ? end.From : 0;

    private sealed record Key(
        FeatureKind Kind, string Layer, string Class, string Text, string Setting, int Edition, int End);
}
