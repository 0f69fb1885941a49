using System.Globalization;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Text.Bidi;

namespace MapLabel.Rendering.Web.Glyphs;

/// <summary>
/// Shapes texts for MapLibre, which only puts one glyph after another. A character that it would draw rightly stays,
/// and everything else becomes a cluster.
/// </summary>
/// <param name="needs">Gains what the texts need, by the id of each font's first face.</param>
internal sealed class Speller(Dictionary<ulong, FontNeeds> needs, FontLibrary fonts)
{
    /// <summary>A name comes again in each of its poses and repeats, and most need no spelling.</summary>
    private readonly HashSet<(Typesetter Fonts, string Text)> asWritten = [];

    /// <param name="raise">Of the baseline, in em. Raised letters are all clusters.</param>
    /// <returns>No spelling if the lines can be drawn as they are written.</returns>
    public (FontKey Font, Spelling? Spelling) Spell(LabelStyle style, IReadOnlyList<string> lines, double raise = 0)
    {
        var typesetter = fonts.For(style);
        var key = new FontKey(typesetter.Primary.Id);
        var text = string.Join('\n', lines);
        if (raise == 0 && asWritten.Contains((typesetter, text)))
            return (key, null);

        var font = NeedsOf(typesetter.Primary, style);
        var levels = WrappedName.LevelsOf(lines);
        List<ulong> letters = [];
        foreach (var (number, line) in lines.Index())
        {
            if (number > 0)
                letters.Add('\n');
            var shaped = typesetter.Shape(line, levels?[number]);
            AddFaces(font, shaped.Glyphs, line, style);
            for (var cluster = 0; cluster < shaped.ClusterAdvances.Length; cluster++)
            {
                letters.Add(raise == 0
                    ? LetterOf(font, shaped, cluster, line, typesetter.Primary)
                    : Keep(font, Cluster.Of(shaped, cluster, raise: raise)));
            }
        }

        if (!letters.SequenceEqual(text.Select(character => (ulong)character)))
            return (key, new Spelling(key, [.. letters]));

        asWritten.Add((typesetter, text));
        return (key, null);
    }

    /// <summary>
    /// MapLibre stands only real characters upright on a steep line, so here they stay themselves. Their face is the
    /// label's font, since one code point has other forms in other faces.
    /// </summary>
    /// <returns>Null unless one face has all that must stand.</returns>
    public (FontKey Font, Spelling? Spelling)? SpellForColumn(LabelStyle style, string line)
    {
        var typesetter = fonts.For(style);
        var first = line.EnumerateRunes().First(VerticalText.IsSquare).Value;
        if (typesetter.FaceFor(first) is not { } face)
            return null;

        var shaped = typesetter.Shape(line);
        var starts = shaped.ClusterStarts;
        bool Stands(int cluster) => VerticalText.Stands(line, starts[cluster]);
        bool IsInFace(int cluster)
        {
            // A number that begins the name was shaped in the style's own font, and this face's digits will do.
            var character = line[starts[cluster]];
            return char.IsAscii(character) ? face.Covers(character) : LooksLike(shaped, cluster, face, character);
        }

        if (!Enumerable.Range(0, starts.Length).Where(Stands).All(IsInFace))
            return null;

        var font = NeedsOf(face, style, first);
        AddFaces(font, shaped.Glyphs, line, style);
        var letters = new ulong[starts.Length];
        for (var cluster = 0; cluster < letters.Length; cluster++)
        {
            // MapLibre would replace real punctuation with vertical forms, which the ranges lack.
            var character = line[starts[cluster]];
            var isReal = Stands(cluster) || (character == ' ' && LooksLike(shaped, cluster, face, character));
            if (isReal)
                font.Characters.Add(character);
            letters[cluster] = isReal ? character : Keep(font, Cluster.Of(shaped, cluster));
        }

        var key = new FontKey(face.Id);
        return (key, new Spelling(key, letters));
    }

    /// <summary>The stretches of a label in mixed type, from left to right. All their letters are clusters.</summary>
    /// <param name="raiseOf">How far a glyph is raised, in em, from its scale and the largest of its line.</param>
    public List<SpeltPart> SpellParts(
        LabelStyle style, IReadOnlyList<string> lines, Func<double, double, double> raiseOf)
    {
        var typesetter = fonts.For(style);
        var plain = typesetter.Plain(lines);
        var levels = WrappedName.LevelsOf(plain);
        List<(int Part, List<ulong> Letters)> stretches = [];
        foreach (var (number, line) in lines.Index())
        {
            if (stretches.Count > 0)
                stretches[^1].Letters.Add('\n');
            var shaped = typesetter.Shape(line, levels?[number]);
            foreach (var part in Enumerable.Range(0, shaped.Metrics.Clusters).Select(shaped.PartOf).Distinct())
            {
                var type = PartType.Of(style, part).Over(style);
                var glyphs = shaped.Glyphs.Where(glyph => shaped.PartOf(glyph.Cluster) == part);
                AddFaces(NeedsOf(typesetter.Of(part).Primary, type), glyphs, plain[number], type);
            }

            for (var index = 0; index < shaped.Metrics.Clusters; index++)
            {
                var part = shaped.PartOf(index);
                var scale = typesetter.ScaleOf(part);
                var cluster = Cluster.Of(shaped, index, scale, raiseOf(scale, shaped.Metrics.Scale));
                if (stretches.Count == 0 || stretches[^1].Part != part)
                    stretches.Add((part, []));
                stretches[^1].Letters.Add(Keep(needs[typesetter.Of(part).Primary.Id], cluster));
            }
        }

        return stretches.ConvertAll(stretch => new SpeltPart(
            stretch.Part, new Spelling(new FontKey(typesetter.Of(stretch.Part).Primary.Id), [.. stretch.Letters])));
    }

    private static ulong LetterOf(FontNeeds font, ShapedText shaped, int index, string line, FontFace primary)
    {
        var character = line[shaped.ClusterStarts[index]];
        var isAtEnd = index == 0 || index == shaped.ClusterAdvances.Length - 1;
        var isTrimmed = isAtEnd && char.IsWhiteSpace(character);
        if (!isTrimmed && IsLeftAlone(character) && LooksLike(shaped, index, primary, character))
        {
            font.Characters.Add(character);
            return character;
        }

        return Keep(font, Cluster.Of(shaped, index));
    }

    private static ulong Keep(FontNeeds font, Cluster cluster)
    {
        var key = cluster.Key();
        font.Add(key, new ClusterUse(cluster, Count: 1));
        return key;
    }

    /// <summary>
    /// Whether every MapLibre takes a character from the glyph ranges. Others it reorders, joins, sets upright on a
    /// steep line or draws from the device's fonts, and its versions differ in that.
    /// </summary>
    private static bool IsLeftAlone(char character)
    {
        var isOfPlainBlock = character
            is <= '\u02E9' // Latin
            or (>= '\u0370' and <= '\u058F') // Greek, Cyrillic and Armenian
            or (>= '\u10A0' and <= '\u10FF') // Georgian
            or (>= '\u1E00' and <= '\u2B96'); // More Latin and Greek, punctuation and signs
        return isOfPlainBlock && !Scripts.IsMark(character) && char.GetUnicodeCategory(character) is not (
            UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);
    }

    /// <summary>Whether a cluster is just the glyph that a face has for a character.</summary>
    private static bool LooksLike(ShapedText shaped, int index, FontFace face, char character)
    {
        var (id, advance) = face.GlyphOf(character);
        var first = Array.FindIndex(shaped.Glyphs, glyph => glyph.Cluster == index);
        var isAlone = first == shaped.Glyphs.Length - 1 || shaped.Glyphs[first + 1].Cluster != index;
        return isAlone
            && shaped.Glyphs[first] == new ShapedGlyph(face, id, index, 0, 0)
            && UnkernedFonts.PixelsOf(advance) == UnkernedFonts.PixelsOf(shaped.ClusterAdvances[index]);
    }

    /// <param name="character">One that leads to the face, if that is not the style's first.</param>
    private FontNeeds NeedsOf(FontFace primary, LabelStyle style, int? character = null)
    {
        if (needs.TryGetValue(primary.Id, out var known))
            return known;

        var font = new FontNeeds(primary.Family, primary.Weight, primary.IsItalic);
        font.Faces[primary.Id] = FaceSource.Of(style, character);
        return needs[primary.Id] = font;
    }

    private void AddFaces(FontNeeds font, IEnumerable<ShapedGlyph> glyphs, string line, LabelStyle style)
    {
        foreach (var face in glyphs.Select(glyph => glyph.Face).Where(face => !font.Faces.ContainsKey(face.Id)))
        {
            var typesetter = fonts.For(style);
            var character = line.EnumerateRunes()
                .First(rune => face.Covers(rune.Value) && typesetter.FaceFor(rune.Value) == face);
            font.Faces[face.Id] = FaceSource.Of(style, character.Value);
        }
    }
}
