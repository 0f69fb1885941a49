using System.Runtime.CompilerServices;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Candidates;

/// <summary>Shortens words from Abbreviations.txt and the style's own entries.</summary>
internal sealed class Abbreviator
{
    private const int ShortestStem = 3;

    private static readonly ConditionalWeakTable<IReadOnlyDictionary<string, string>, Abbreviator> ByEntries = [];

    private readonly Dictionary<string, string> words = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] endings;

    private Abbreviator(IReadOnlyDictionary<string, string> own)
    {
        using var builtIn = new StreamReader(typeof(Abbreviator).Assembly.GetManifestResourceStream("Abbreviations.txt")!);
        while (builtIn.ReadLine() is { } line)
        {
            if (!line.StartsWith('#') && line.Split(" = ") is [var word, var brief])
                words[word] = brief;
        }

        foreach (var (word, brief) in own)
        {
            if (brief.Length == 0)
                words.Remove(word);
            else
                words[word] = brief;
        }

        endings = [.. words.Keys.Where(word => word.StartsWith('-')).OrderByDescending(word => word.Length)];
    }

    /// <summary>The lines with their words shortened, or null if nothing can be, or nothing of the name would be left whole.</summary>
    public static string[]? Shorten(IReadOnlyList<string> lines, LabelStyle style)
    {
        var abbreviator = ByEntries.GetValue(style.Abbreviations, own => new(own));
        var split = lines.Select(line => line.Split(' ')).ToArray();

        // "North Street" becomes "North St", never "N St".
        var spareFirst = split.All(line => line.All(abbreviator.words.ContainsKey));
        var changed = false;
        foreach (var line in split)
        {
            for (var i = 0; i < line.Length; i++)
            {
                if (!spareFirst && abbreviator.Shorten(line[i]) is { } brief)
                    (line[i], changed) = (style.Uppercase ? Text.Capitals.Of(brief, style.Language) : brief, true);
                spareFirst = false;
            }
        }

        return changed ? Array.ConvertAll(split, line => string.Join(' ', line)) : null;
    }

    private string? Shorten(string word)
    {
        if (words.TryGetValue(word, out var brief))
            return brief;
        if (word.IndexOf('-') is > 0 and var hyphen && words.TryGetValue(word[..hyphen], out brief))
            return brief + word[hyphen..];
        foreach (var ending in endings)
        {
            var stem = word.Length - ending.Length + 1;
            if (stem >= ShortestStem && word.AsSpan(stem).Equals(ending.AsSpan(1), StringComparison.OrdinalIgnoreCase))
                return word[..stem] + words[ending];
        }

        return null;
    }
}
