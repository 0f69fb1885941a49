using MapLabel.Engine.Text;
using static System.FormattableString;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// What a page refers to by name: glyphs, opacities and fonts. Each is stored once.
/// </summary>
internal sealed class PdfResources
{
    /// <summary>A form is clipped to its box, so this one is far larger than any glyph.</summary>
    private const string FormEntries =
        "/Type/XObject/Subtype/Form/BBox[-9000 -9000 16000 9000]/Resources<<>>";

    private readonly OrderedDictionary<Form, int> forms = [];
    private readonly SortedSet<byte> alphas = [];

    public PdfTextLayer Text { get; } = new();

    public PdfLiveText LiveText { get; } = new();

    /// <summary>The number in the name of the form that fills or strokes this glyph.</summary>
    public int FormOf(GlyphOutline outline, bool stroked)
    {
        var form = new Form(outline, stroked);
        forms.TryAdd(form, forms.Count);
        return forms[form];
    }

    /// <summary>The name of the state that sets this opacity for strokes, or for fills.</summary>
    public string StateOf(byte alpha, bool stroked)
    {
        alphas.Add(alpha);
        return stroked ? $"/s{alpha}" : $"/f{alpha}";
    }

    /// <summary>Returns the reference of the page's resource dictionary.</summary>
    public string AddTo(PdfFile file)
    {
        var glyphs = new List<string>();
        foreach (var (form, number) in forms)
            glyphs.Add($"/G{number} {Add(form, file)}");
        var objects = string.Concat(glyphs);
        var states = string.Concat(alphas.Select(States));
        var fonts = Text.AddFonts(file) + LiveText.AddFonts(file);
        return file.Add($"<</XObject<<{objects}>>/ExtGState<<{states}>>/Font<<{fonts}>>>>");
    }

    private static string Add(Form form, PdfFile file) => file.AddStream(FormEntries, content =>
    {
        PdfPaths.Write(form.Outline, content);
        content.Write(form.Stroked ? 'S' : 'f');
    });

    private static string States(byte alpha)
    {
        var opacity = Invariant($"{alpha / 255.0:0.###}");
        return $"/f{alpha}<</ca {opacity}>>/s{alpha}<</CA {opacity}>>";
    }

    private readonly record struct Form(GlyphOutline Outline, bool Stroked);
}
