using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace MapLabel.Advisors.Guidelines.Documents;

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
                case CodeBlock code when code.Lines.ToString() is var text && !string.IsNullOrWhiteSpace(text):
                    var language = (code as FencedCodeBlock)?.Info?.ToLowerInvariant();
                    // A marked block is checked even if its first key is misspelt. One that holds GeoJSON is an example.
                    var isMarked = language is "style" or "maplabel" or "json" or "jsonc"
                        && !text.Contains("\"coordinates\"", StringComparison.Ordinal);
                    if (isMarked || SectionBuilder.LooksLikeStyle(text))
                        sections.StyleBlock(text, code.Line + (code is FencedCodeBlock ? 2 : 1));
                    else
                        sections.Paragraph(text);
                    break;
                case ParagraphBlock paragraph when TextOf(paragraph.Inline) is ['{', ..] keys && SectionBuilder.LooksLikeStyle(keys):
                    sections.StyleBlock(keys, paragraph.Line + 1);
                    break;
                case ParagraphBlock paragraph:
                    sections.Paragraph(TextOf(paragraph.Inline));
                    break;
            }
        }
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
