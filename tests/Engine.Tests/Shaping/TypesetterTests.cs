using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Tests.Shaping;

public class TypesetterTests
{
    private static readonly Typesetter Plain = FontLibrary.Bundled.For(LabelStyle.Default);

    [Theory]
    [InlineData("AVATAR Town")]
    [InlineData("Łódź-Bałuty (12)")]
    [InlineData("Sheffield")]
    [InlineData("Тверская улица")]
    public void Width_is_the_kerned_advance_that_HarfBuzz_gives(string name)
    {
        using var buffer = new HarfBuzzSharp.Buffer();
        buffer.AddUtf16(name);
        buffer.GuessSegmentProperties();
        Plain.Primary.Font.Shape(buffer);

        Assert.Equal(
            buffer.GlyphPositions.Sum(glyph => glyph.XAdvance) / Plain.Primary.UnitsPerEm,
            Plain.Measure(name).Width,
            1e-9);
    }

    [Fact]
    public void Latin_letters_stay_apart_so_that_they_can_spread() =>
        Assert.Equal(7, Plain.Measure("Pacific").Clusters);

    [Theory]
    [InlineData("רחוב 26", "26 בוחר")]
    [InlineData("אב (גד) 1-3", "1-3 )דג( בא")]
    [InlineData("Café אב 12, גד!", "Café דג ,12 בא!")]
    [InlineData("אב abc (d) גד", "דג abc (d) בא")]
    [InlineData("דרך 50%", "50% ךרד")]
    [InlineData("درب 26 و", "و 26 برد")]
    [InlineData("درب ٢٦", "٢٦ برد")]
    public void Clusters_run_from_left_to_right(string name, string seen) =>
        Assert.Equal(
            seen, string.Concat(Plain.Shape(name).ClusterStarts.Select(start => name[start])));

    [Fact]
    public void Brackets_are_mirrored_in_right_to_left_text()
    {
        var leftmost = Plain.Shape("(אב)").Glyphs[0];

        Assert.True(leftmost.Face.Font.TryGetNominalGlyph('(', out var opening));
        Assert.Equal(opening, leftmost.Id);
    }

    [Fact]
    public void Arabic_letters_join() =>
        Assert.True(Plain.Measure("ببب").Width < 0.7 * 3 * Plain.Measure("ب").Width);

    [Theory]
    [InlineData("القاهرة", false)]
    [InlineData("भारत", false)]
    [InlineData("נתניה", true)]
    [InlineData("Ελλάδα", true)]
    public void Only_scripts_whose_letters_stand_apart_can_spread(string name, bool spreads) =>
        Assert.Equal(spreads, Plain.Measure(name).CanSpread);

    [Theory]
    [InlineData("दिल्ली", 2)]
    [InlineData("स्थि", 1)]
    [InlineData("น้ำ", 1)]
    [InlineData("\u200Ba\u200Bb\u200Dc\u200B", 3)]
    [InlineData("q\u0301\u0323r", 2)]
    [InlineData("a\u0001b\tc", 4)]
    public void Conjuncts_marks_and_invisible_characters_make_no_cluster_of_their_own(
        string name, int clusters)
    {
        Assert.Equal(clusters, Plain.Measure(name).Clusters);
        Assert.False(Plain.Measure(name).HasMissingGlyph);
    }

    [Fact]
    public void Each_run_falls_back_to_a_font_that_has_it() => Assert.Equal(
        ["Noto Sans", "Noto Sans Thai", "Noto Sans Arabic"],
        Plain.Shape("Bangkok กรุงเทพ بانكوك").Glyphs.Select(glyph => glyph.Face.Family).Distinct());

    [Fact]
    public void A_character_that_no_font_has_is_flagged() =>
        Assert.True(Plain.Measure("Dhaka ঢাকা").HasMissingGlyph);

    [Fact]
    public void Bold_and_italic_are_real_cuts()
    {
        var face = FontLibrary.Bundled.For(new LabelStyle { Bold = true, Italic = true }).Primary;

        Assert.Equal((600, true), (face.Weight, face.IsItalic));
    }

    [Fact]
    public void Measuring_left_to_right_text_allocates_nothing()
    {
        Plain.Measure("Sankt Pölten Москва");
        var before = GC.GetAllocatedBytesForCurrentThread();
        Plain.Measure("Москва Sankt Pölten");

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Any_text_shapes_as_it_measures_on_any_thread()
    {
        const string Alphabet = "ab fi(1),-%אבبلا٢कि्षน้ำ\u0301\u200B\u200D\u202B\u202C\u202E\u2066\u2067\u2068\u2069東\uD83D\uDE00\n";
        var random = new Random(1);
        var names = Enumerable.Range(0, 3000).Select(_ => new string(random.GetItems<char>(Alphabet, random.Next(14)))).ToList();
        var measured = names.ConvertAll(Plain.Measure);

        Parallel.For(0, names.Count, i =>
        {
            var shaped = Plain.Shape(names[i]);
            Assert.Equal(measured[i], shaped.Metrics);
            Assert.Equal(measured[i].Width, shaped.ClusterAdvances.Sum(), 1e-9);
            Assert.True(
                measured[i].Clusters < 2 || shaped.ClusterAdvances.All(advance => advance > 0),
                names[i]);
        });
    }
}
