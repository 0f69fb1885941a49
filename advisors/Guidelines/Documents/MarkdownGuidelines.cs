using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>Turns Markdig's blocks into headings, paragraphs and style blocks.</summary>
internal static class MarkdownGuidelines
{
    public static void Read(string markdown, SectionBuilder sections)
    {
        var pipeline = new MarkdownPipelineBuilder().UseYamlFrontMatter().Build();
        foreach (var block in Markdown.Parse(markdown, pipeline).Descendants<LeafBlock>())
        {
            switch (block)
            {
                case Markdig.Extensions.Yaml.YamlFrontMatterBlock:
                    break;
                case HeadingBlock heading:
                    sections.Heading(heading.Level, TextOf(heading.Inline), $"{heading.Line + 1}");
                    break;
                case CodeBlock code:
                    ReadCode(code, sections);
                    break;
                case ParagraphBlock paragraph:
                    ReadParagraph(paragraph, sections);
                    break;
            }
        }
    }

    private static void ReadCode(CodeBlock code, SectionBuilder sections)
    {
        var text = code.Lines.ToString();
        if (string.IsNullOrWhiteSpace(text))
            return;

        // A marked block is checked even if its first key is misspelt. One that holds GeoJSON is an
        // example.
        var language = (code as FencedCodeBlock)?.Info?.ToLowerInvariant();
        var isMarked = language is "style" or "maplabel" or "json" or "jsonc"
            && !text.Contains("\"coordinates\"", StringComparison.Ordinal);
        var fenceLines = code is FencedCodeBlock ? 1 : 0;
        if (isMarked || SectionBuilder.LooksLikeStyle(text))
            sections.StyleBlock(text, code.Line + 1 + fenceLines);
        else
            sections.Paragraph(text);
    }

    private static void ReadParagraph(ParagraphBlock paragraph, SectionBuilder sections)
    {
        var text = TextOf(paragraph.Inline);
        if (text.StartsWith('{') && SectionBuilder.LooksLikeStyle(text))
            sections.StyleBlock(text, paragraph.Line + 1);
        else
            sections.Paragraph(text);
    }

    private static string TextOf(Inline? inline) => inline switch
    {
        LiteralInline literal => literal.Content.ToString(),
        CodeInline code => code.Content,
        HtmlEntityInline entity => entity.Transcoded.ToString(),
        LineBreakInline => "\n",
        ContainerInline container => string.Concat(container.Select(TextOf)),
        _ => "",
    };
}
