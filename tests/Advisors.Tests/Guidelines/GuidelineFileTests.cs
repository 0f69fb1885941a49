using System.Text;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Fonts.Standard14Fonts;
using UglyToad.PdfPig.Writer;

namespace MapLabel.Advisors.Tests.Guidelines;

public class GuidelineFileTests
{
    private const string Markdown =
        "---\ntitle: x\n---\n# House\n## 2.1 Rivers\nRivers are *blue*.\nApplies to: waterway=river\n\n"
        + "```json\n{\"fontSize\": 20}\n```\n## Towns\n- Bold\n- Black\n";

    private static List<GuidelineSection> Parse(string text, string name = "house.txt") =>
        Parse(Encoding.UTF8.GetBytes(text), name);

    private static List<GuidelineSection> Parse(byte[] bytes, string name) =>
        GuidelineFiles.Parse(bytes, name, new StyleOrigin(name));

    private static LabelStyle StyleOf(GuidelineSection section) =>
        section.Keys.Rules[0].ApplyTo(LabelStyle.Default);

    [Fact]
    public void Markdown_is_split_at_its_headings_however_it_was_saved()
    {
        var sections =
            Parse([.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Markdown.ReplaceLineEndings("\r\n"))], "house.md");

        Assert.Equal([("Rivers", "house.md:5", "Rivers are blue."), ("Towns", "house.md:12", "Bold\nBlack")],
            sections.Select(s => (s.Title, s.Source, s.Text)));
        Assert.Equal(
            ("House", "waterway=river", 20),
            (sections[0].Parents.Single(), sections[0].AppliesTo, StyleOf(sections[0]).FontSize));
        Assert.Null(sections[1].Keys);
    }

    [Fact]
    public void Text_in_an_unknown_code_page_is_refused_rather_than_garbled() => Assert.Contains(
        "house.md: line 2 is not UTF-8",
        Assert.Throws<InputException>(() => Parse([.. "# Rivers\n"u8, 0xF0, 0xE5, 0xEA, 0xE8], "house.md")).Message);

    [Fact]
    public void A_long_section_stays_whole() =>
        Assert.Single(
            Parse("# Rivers\n" + string.Concat(Enumerable.Repeat("Rivers are blue.\n\n", 2000))));

    [Theory]
    [InlineData("Rivers\n======\nIn blue.\n\nTowns\n=====\nIn black.")]
    [InlineData("1. Rivers\nIn blue.\n2. Towns\nIn black.")]
    [InlineData("RIVERS\nIn blue.\n\nTOWNS\nIn black.")]
    [InlineData("Rivers\n\nIn blue.\n\nTowns:\nIn black.")]
    [InlineData("Rivers: in blue.\n\nTowns: in black.")]
    public void Plain_text_is_split_at_what_looks_like_a_heading(string text)
    {
        var sections = Parse(text);

        Assert.Equal(
            ["rivers", "towns"], sections.Select(section => section.Title.ToLowerInvariant()));
        Assert.EndsWith("n black.", sections[1].Text);
    }

    [Theory]
    [InlineData("# Rivers\n```style\nfontSize: 20\ncolor: #f00\npositions: [T, B]\n```")]
    [InlineData("# Rivers\n```\n\"fontSize\": 20, \"color\": \"red\", \"positions\": [\"T\", \"B\"]\n```")]
    [InlineData("# Rivers\nRed.\n\n{\"fontSize\": 20, \"color\": \"red\",\n\"positions\": [\"T\", \"B\"]}\n")]
    [InlineData("RIVERS\nRed.\n{\n“fontSize”: 20,\n\n“color”: “red”, “positions”: [“T”, “B”]\n}")]
    public void A_block_of_keys_is_read_as_people_type_it(string text)
    {
        var style = StyleOf(Parse(text).Single());

        Assert.Equal((20, "#ff0000"), (style.FontSize, style.Color));
        Assert.Equal([Position.T, Position.B], style.Positions);
    }

    [Theory]
    [InlineData(
        "# Rivers\n```json\n{\"fontsize\": 20}\n```", "house.txt: section 'Rivers': fontsize: unknown key. Did you mean 'fontSize'?")]
    [InlineData("# Rivers\n\n```json\n{\n\"fontSize\" 20}\n```", "house.txt: line 5")]
    [InlineData("PK\u0003\u0004\0\0", "not Markdown, text or PDF")]
    [InlineData("%PDF-1.4 and no more", "damaged")]
    public void A_bad_file_is_refused_with_the_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Parse(text)).Message);

    [Fact]
    public void A_pdf_is_split_at_its_larger_lines_and_loses_its_running_heads()
    {
        var sections = Parse(Pdf(), "manual.pdf");

        Assert.Equal(
            [("Rivers", "manual.pdf:page 1"), ("Towns", "manual.pdf:page 2")], sections.Select(section => (section.Title, section.Source)));
        Assert.Equal(
            "Rivers are lettered in blue italics along their course.\nThis goes on over the page.",
            sections[0].Text);
        Assert.Equal(20, StyleOf(sections[1]).FontSize);
    }

    [Fact]
    public void Damaged_files_give_sections_or_a_clear_error()
    {
        var random = new Random(1);
        byte[][] originals =
            [Encoding.UTF8.GetBytes(Markdown), Encoding.UTF8.GetBytes("1. Rivers\nBlue.\n{\"bold\": true}\n\nTOWNS\n---\nx"), Pdf()];
        for (var round = 0; round < 600; round++)
        {
            var bytes = originals[round % 3].ToArray();
            for (var edit = 0; edit < 3; edit++)
                bytes[random.Next(bytes.Length)] =
                    (byte)(random.Next(2) == 0 ? random.Next(256) : "{}\"\n#`:["[random.Next(8)]);

            var error = Record.Exception(
                () => Parse(bytes[..Math.Min(bytes.Length, random.Next(bytes.Length * 3))], "x"));
            Assert.True(error is null or InputException, $"Round {round}: {error}");
        }
    }

    private static byte[] Pdf()
    {
        var builder = new PdfDocumentBuilder();
        var font = builder.AddStandard14Font(Standard14Font.Helvetica);
        (string Text, int Size, int Y)[][] pages =
        [
            [("1 Rivers", 16, 700), ("Rivers are lettered in blue italics", 10, 680), ("along their course.", 10, 668)],
            [("This goes on over the page.", 10, 720), ("2 Towns", 16, 680), ("Towns are large.", 10, 660),
                ("{\"fontSize\": 20}", 10, 648)],
        ];
        foreach (var (number, lines) in pages.Index())
        {
            var page = builder.AddPage(595, 842);
            foreach (var (text, size, y) in lines.Append(($"House manual, page {number + 1}", 10, 30)))
                page.AddText(text, size, new PdfPoint(60, y), font);
        }
        return builder.Build();
    }
}
