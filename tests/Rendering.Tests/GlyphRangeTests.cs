using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Rendering.Web;
using MapLabel.Rendering.Web.Glyphs;
using MapLabel.Rendering.Web.Styling;

namespace MapLabel.Rendering.Tests;

public sealed class GlyphRangeTests
{
    private static readonly FontLibrary Fonts = new UnkernedFonts(FontLibrary.Bundled);
    private static readonly LabelStyle Plain = new();

    [Theory]
    [InlineData("AVATAR Töölö", false)]
    [InlineData("Αθήνα – Київ", false)]
    [InlineData("Vie\u0323\u0302t\u200Bnam", true)]
    [InlineData(" space at each end\u00A0", true)]
    [InlineData("الإسكندرية (12)", true)]
    [InlineData("दिल्ली क्षेत्र", true)]
    [InlineData("서울 東京", true)]
    public void The_engine_measures_the_letters_that_MapLibre_is_given(string text, bool isShaped)
    {
        var needs = new StyleNeeds();
        var (_, spelling) = new Speller(needs.Fonts, Fonts).Spell(Plain, [text]);
        var alphabet = Assert.Single(Alphabet.AllOf(needs.Fonts));
        var given = spelling is null ? text : alphabet.TextOf(spelling.Letters);
        var clusters = alphabet.Clusters.ToDictionary();
        var typesetter = Fonts.For(Plain);

        var pixels = given.Sum(
            letter => (clusters.GetValueOrDefault(letter) ?? Cluster.Of(typesetter.Primary, letter)).Advance);

        Assert.Equal(isShaped, spelling is not null);
        Assert.Equal(given.Trim(), given);
        Assert.Equal(given.Length, typesetter.Measure(text).Clusters);
        Assert.Equal(pixels / 24.0, typesetter.Measure(text).Width, tolerance: 1e-9);
    }

    [Fact]
    public async Task The_files_do_not_depend_on_how_the_names_are_shared_out()
    {
        string[] names = ["القاهرة", "दिल्ली", "חיפה", "الرياض", "Ọ̀yọ́", "मुंबई"];

        var together = await FilesOfAsync(NeedsOf(names));
        var joined = new StyleNeeds();
        foreach (var name in names.Reverse())
            joined.Add(NeedsOf(name));
        var apart = await FilesOfAsync(joined);

        Assert.Contains("glyphs/Noto Sans Regular/57344-57599.pbf", together.Keys);
        Assert.All(together.Keys, name => Assert.True(WebFile.IsOne(name), name));
        Assert.Equal(together, apart);
    }

    [Fact]
    public void Beyond_the_private_code_points_of_16_bits_the_rarest_clusters_get_longer_ones_and_a_note()
    {
        var needs = NeedsOf([.. Enumerable.Range(0xAC00, 6410).Select(syllable => $"{(char)syllable}")]);
        var (_, common) = new Speller(needs.Fonts, Fonts).Spell(Plain, ["힣힣"]);

        var alphabet = Assert.Single(Alphabet.AllOf(needs.Fonts));

        Assert.Equal("\uE000\uE000", alphabet.TextOf(common.Letters));
        Assert.Equal(11, alphabet.Clusters.Count(letter => letter.CodePoint >= 0xF0000));
        Assert.EndsWith("leave out the rarest 11.", GlyphFiles.NoteOn(alphabet));
        Assert.Contains(
            GlyphFiles.Of(alphabet, Fonts), file => file.Name.EndsWith("/56064-56319.pbf", StringComparison.Ordinal));
    }

    [Fact]
    public void The_font_for_browsers_has_each_cluster_with_the_advance_of_its_glyph_range()
    {
        var alphabet = Alphabet.AllOf(NeedsOf("القاهرة", "क्षेत्र").Fonts)[0];
        var faces = alphabet.Needs.OpenFaces(Fonts);

        using var file = HarfBuzzSharp.Blob.FromStream(new MemoryStream(ClusterFont.Of(alphabet, faces)));
        var font = new FontFace(file, 0);

        Assert.Contains("Open Font License", string.Concat(font.Notices));
        Assert.All(alphabet.Clusters, letter =>
        {
            static int Contours(GlyphOutline outline) => outline.Steps.Count(step => step.Command == 'Z');
            var (id, advance) = font.GlyphOf(letter.CodePoint);
            var parts = letter.Cluster.Glyphs.Select(glyph => faces[glyph.Face].Outline(glyph.Id));
            Assert.Equal(letter.Cluster.Advance / 24.0, advance, tolerance: 1e-9);
            Assert.Equal(parts.Sum(Contours), Contours(font.Outline(id)));
        });
    }

    [Fact]
    public void Fonts_get_plain_names_that_differ()
    {
        var names = FontNames.Of(new()
        {
            [1] = new("Source Sans 3", Weight: 300, IsItalic: false),
            [2] = new("Source Sans 3", Weight: 400, IsItalic: false),
            [3] = new("source sans", Weight: 500, IsItalic: false),
            [4] = new("Source Sans 3", Weight: 600, IsItalic: true),
            [5] = new("../思源", Weight: 700, IsItalic: false),
        });

        Assert.Equal(
            [
                "Source Sans B Regular", "Source Sans Regular", "source sans C Regular", "Source Sans Bold Italic",
                "Map Font Bold",
            ],
            names.OrderBy(name => name.Key).Select(name => name.Value.ToString()));
    }

    [Fact]
    public void Contours_that_overlap_have_the_distances_of_their_union()
    {
        static double[] Bar(double left, double right) => [left, 0, right, 0, right, 6, left, 6];

        var whole = DistanceField.Of(new Silhouette([Bar(0, 10)]));
        var overlapping = DistanceField.Of(new Silhouette([Bar(0, 6), Bar(4, 10)]));

        Assert.Equal((10, 6), (whole.Width, whole.Height));
        Assert.Equal([112, 143, 175, 207, 239, 255], whole.Pixels.Skip(5 * 16).Take(6));
        Assert.Equal(whole.Pixels, overlapping.Pixels);
    }

    private static StyleNeeds NeedsOf(params string[] names)
    {
        var needs = new StyleNeeds();
        var speller = new Speller(needs.Fonts, Fonts);
        foreach (var name in names)
            speller.Spell(Plain, [name]);
        return needs;
    }

    private static async Task<Dictionary<string, byte[]>> FilesOfAsync(StyleNeeds needs)
    {
        var alphabets = Alphabet.AllOf(needs.Fonts);
        Dictionary<string, byte[]> files = [];
        foreach (var file in GlyphFiles.Of(alphabets[0], Fonts).Concat(WebFonts.Of(alphabets, Fonts)))
        {
            using var bytes = new MemoryStream();
            await file.WriteAsync(bytes);
            files[file.Name] = bytes.ToArray();
        }

        return files;
    }
}
