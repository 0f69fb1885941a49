using System.Text.Json.Nodes;
using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The font files of a web map, cut down to its names, and the style's <c>font-faces</c> that give each character its
/// file.
/// </summary>
internal sealed class WebFonts
{
    private readonly List<(FontFace Face, HashSet<int> Characters)> files = [];

    public WebFonts(StyleNeeds needs, FontLibrary fonts)
    {
        foreach (var (name, use) in needs.Fonts.OrderBy(font => font.Key, StringComparer.Ordinal))
        {
            var typesetter = use.In(fonts);
            var characters = WithDrawnForms(use.Characters);
            var byFace = characters.GroupBy(character => typesetter.FaceFor(character) ?? typesetter.Primary);

            // MapLibre takes the first file whose ranges hold a character, so the main font comes last and has none.
            var faces = new JsonArray();
            foreach (var face in byFace.Where(face => face.Key != typesetter.Primary))
            {
                var ranges = Expressions.Of([.. RangesOf(face)]);
                faces.Add(new JsonObject { ["url"] = FileOf(face.Key, characters), ["unicode-range"] = ranges });
            }

            faces.Add(new JsonObject { ["url"] = FileOf(typesetter.Primary, characters) });
            Faces[name] = faces;
        }
    }

    public JsonObject Faces { get; } = [];

    public IEnumerable<WebFile> Files =>
        files.Select((file, index) => WebFile.Of(NameOf(index), () => FontSubset.Of(file.Face, file.Characters)));

    private static string NameOf(int index) => $"font-{index + 1}.ttf";

    /// <summary>
    /// MapLibre mirrors brackets, and joins Arabic by putting Unicode's presentation forms in the place of its letters.
    /// </summary>
    private static SortedSet<int> WithDrawnForms(HashSet<int> characters)
    {
        SortedSet<int> all = [.. characters.Where(character => character is >= ' ' and not (0x200E or 0x200F)),
            .. " ()[]{}<>«»‹›".Select(sign => (int)sign)];
        if (characters.Any(character => character is >= 0x0600 and <= 0x06FF))
            all.UnionWith(Between(0xFB50, 0xFBB1).Concat(Between(0xFBD3, 0xFBFF)).Concat(Between(0xFE76, 0xFEFC)));
        return all;

        static IEnumerable<int> Between(int first, int last) => Enumerable.Range(first, last - first + 1);
    }

    /// <param name="characters">In order.</param>
    private static IEnumerable<string> RangesOf(IEnumerable<int> characters) => characters
        .Select((character, index) => (Character: character, Run: character - index))
        .GroupBy(each => each.Run, each => each.Character)
        .Select(run => run.Count() == 1 ? $"U+{run.First():X}" : $"U+{run.First():X}-{run.Last():X}");

    /// <summary>
    /// A file gets all the characters that its font has, since marks are drawn in the font of their letter.
    /// </summary>
    private string FileOf(FontFace face, SortedSet<int> characters)
    {
        if (!files.Exists(file => file.Face == face))
            files.Add((face, []));
        var index = files.FindIndex(file => file.Face == face);
        files[index].Characters.UnionWith(characters);
        return NameOf(index);
    }
}
