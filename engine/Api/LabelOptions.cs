using MapLabel.Engine.Api;

namespace MapLabel;

/// <summary>How long the search goes on. It stops on work done, never on the clock.</summary>
public enum LabelEffort
{
    /// <summary>The default.</summary>
    Normal = 0,

    /// <summary>A short search, for previews.</summary>
    Fast = 1,

    /// <summary>A long search, for a map that will be published.</summary>
    Best = 2,
}

/// <summary>The settings of <see cref="Labeler"/>. All of them are optional.</summary>
public sealed class LabelOptions
{
    /// <summary>The JSON of a MapLabel style, such as <c>{"fontSize": 11}</c>. It may name no file.</summary>
    public string? Style { get; init; }

    /// <summary>
    /// The bytes of TrueType or OpenType files, under the names that the style gives in <c>font</c> and <c>fallbackFonts</c>.
    /// Each is used as it is, whatever <c>bold</c> and <c>italic</c> say. Noto Sans is bundled, and needs no entry.
    /// </summary>
    public IReadOnlyDictionary<string, byte[]>? Fonts { get; init; }

    /// <summary>The map's web zoom, from 0 to 26, for a style that depends on it. It does not scale the geometry.</summary>
    public double? Zoom { get; init => field = Arguments.InRange(value, 0, 26, nameof(Zoom)); }

    /// <summary>How long the search goes on.</summary>
    public LabelEffort Effort
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Effort), value, "Effort must be Normal, Fast or Best.");
    }

    /// <summary>Another seed gives another layout of about the same quality.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use, from 1 to 512. Null is one for each processor. It never changes the result.</summary>
    public int? Threads { get; init => field = (int?)Arguments.InRange(value, 1, 512, nameof(Threads)); }
}
