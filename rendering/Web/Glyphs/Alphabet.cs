using System.Text;

namespace MapLabel.Rendering.Web.Glyphs;

/// <summary>
/// One font of a whole map: its name, and a private-use code point for each of its clusters. The commonest come first,
/// so a view needs few ranges.
/// </summary>
internal sealed class Alphabet
{
    /// <summary>The private code points of 16 bits, which every client can draw.</summary>
    public const int PortableClusters = 6400;

    private const int FirstPortable = 0xE000;
    private const int FirstSupplementary = 0xF0000;

    private readonly Dictionary<ulong, int> codePoints;

    private Alphabet(FontKey key, FontName name, FontNeeds needs)
    {
        (Key, Name, Needs) = (key, name, needs);
        codePoints = needs.Clusters
            .OrderByDescending(cluster => cluster.Value.Count)
            .ThenBy(cluster => cluster.Key)
            .Index()
            .ToDictionary(ranked => ranked.Item.Key, ranked => CodePointAt(ranked.Index));
    }

    public FontKey Key { get; }

    public FontName Name { get; }

    /// <summary>Its name as a style and a tile have it.</summary>
    public string Title => field ??= Name.ToString();

    public FontNeeds Needs { get; }

    public IEnumerable<(int CodePoint, Cluster Cluster)> Clusters =>
        codePoints.Select(pair => (pair.Value, Needs.Clusters[pair.Key].Cluster));

    /// <summary>In the order of their names.</summary>
    public static List<Alphabet> AllOf(Dictionary<ulong, FontNeeds> fonts) =>
    [
        .. FontNames.Of(fonts)
            .OrderBy(name => name.Value.ToString(), StringComparer.Ordinal)
            .Select(name => new Alphabet(new FontKey(name.Key), name.Value, fonts[name.Key])),
    ];

    /// <param name="letters">Those of a <see cref="Spelling"/>.</param>
    public string TextOf(ulong[] letters)
    {
        var text = new StringBuilder();
        foreach (var letter in letters)
            text.Append(char.ConvertFromUtf32(Spelling.IsCharacter(letter) ? (int)letter : codePoints[letter]));
        return text.ToString();
    }

    private static int CodePointAt(int rank) =>
        rank < PortableClusters ? FirstPortable + rank : FirstSupplementary + rank - PortableClusters;
}
