using System.Buffers.Binary;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Fonts;

namespace MapLabel.Formats.Tests.Fonts;

public sealed class SystemFontsTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("maplabel-fonts-").FullName;

    private SystemFonts Fonts => new(() => [folder]);

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void Folders_are_not_scanned_while_the_bundled_fonts_suffice()
    {
        var fonts = new SystemFonts(() => throw new InvalidOperationException("scanned"));

        Assert.False(fonts.For(LabelStyle.Default).Measure("Wien القاهرة Москва").HasMissingGlyph);
    }

    [Fact]
    public void A_font_file_is_used_and_its_italic_is_found_beside_it()
    {
        var path = Save("a.ttf", Bundled("NotoSans-Regular.ttf"));
        Save("b.ttf", Bundled("NotoSans-Italic.ttf"));

        Assert.False(Fonts.For(new LabelStyle { Font = path }).Primary.IsItalic);
        Assert.True(Fonts.For(new LabelStyle { Font = path, Italic = true }).Primary.IsItalic);
    }

    [Fact]
    public void What_a_font_file_lacks_comes_from_the_style_s_fallbacks()
    {
        var style = new LabelStyle
        {
            Font = Save("thai.ttf", Bundled("NotoSansThai-Regular.ttf")),
            FallbackFonts = [Save("italic.ttf", Bundled("NotoSans-Italic.ttf"))],
        };

        Assert.True(Fonts.For(style).Shape("Ж").Glyphs.Single().Face.IsItalic);
    }

    [Fact]
    public void A_family_is_found_inside_a_collection()
    {
        Save("broken.otf", [1, 2, 3]);
        Save("fonts.ttc", Collection(Renamed(Bundled("NotoSansThai-Regular.ttf"), "Noto Sans Thai", "Test Sans Thai")));

        Assert.Equal(
            "Test Sans Thai", Fonts.For(new LabelStyle { Font = "test sans thai" }).Primary.Family);
    }

    [Fact]
    public void An_installed_font_supplies_a_script_that_is_not_bundled()
    {
        var shaped = SystemFonts.Library.For(LabelStyle.Default).Shape("ᐃᖃᓗᐃᑦ");
        Assert.SkipWhen(shaped.Metrics.HasMissingGlyph && !OperatingSystem.IsLinux(),
            "On Linux, fonts-noto-core or DejaVu has these syllabics.");

        Assert.False(shaped.Metrics.HasMissingGlyph);
        Assert.DoesNotContain(shaped.Glyphs[0].Face.Family, BundledFonts.Families);
    }

    [Theory]
    [InlineData("absent.ttf", "does not exist")]
    [InlineData("empty.ttf", "not a readable")]
    [InlineData("cut.ttf", "not a readable")]
    public void A_bad_font_file_is_refused_by_name(string name, string cause)
    {
        Save("empty.ttf", []);
        Save("cut.ttf", Bundled("NotoSans-Regular.ttf")[..400]);

        var error = Assert.Throws<InputException>(
            () => Fonts.For(new LabelStyle { Font = Path.Combine(folder, name) }));

        Assert.Contains(name, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void An_unknown_family_is_refused_with_similar_names() =>
        Assert.Contains("Noto Sans Arabic",
            Assert.Throws<InputException>(() => Fonts.For(new LabelStyle { Font = "Noto Sans Arab" })).Message);

    [Fact]
    public void Missing_characters_are_named_with_a_remedy()
    {
        var missing = new MissingGlyphs(Fonts);
        Assert.Null(missing.Describe());

        missing.Add("A ক", LabelStyle.Default);

        Assert.Matches(@"no font has ক \(U\+0995\)\..*fallbackFonts.*drop-characters", missing.Describe());
    }

    private static byte[] Bundled(string name)
    {
        using var bytes = new MemoryStream();
        typeof(FontLibrary).Assembly.GetManifestResourceStream(name).CopyTo(bytes);
        return bytes.ToArray();
    }

    private static byte[] Renamed(byte[] font, string from, string to)
    {
        var encoding = System.Text.Encoding.BigEndianUnicode;
        while (font.AsSpan().IndexOf(encoding.GetBytes(from)) is >= 0 and var at)
            encoding.GetBytes(to).CopyTo(font, at);
        return font;
    }

    /// <summary>
    /// A collection is a header before the font, whose tables move by its length.
    /// </summary>
    private static byte[] Collection(byte[] font)
    {
        byte[] header = [.. "ttcf"u8, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 16];
        for (var table = 0; table < BinaryPrimitives.ReadUInt16BigEndian(font.AsSpan(4)); table++)
        {
            var offset = font.AsSpan(12 + 16 * table + 8);
            BinaryPrimitives.WriteInt32BigEndian(
                offset, BinaryPrimitives.ReadInt32BigEndian(offset) + header.Length);
        }

        return [.. header, .. font];
    }

    private string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Path.Combine(folder, name), bytes);
        return Path.Combine(folder, name);
    }
}
