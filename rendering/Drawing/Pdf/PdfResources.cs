using MapLabel.Engine.Text;
using MapLabel.Rendering.Results;
using static System.FormattableString;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// What a page refers to by name: glyphs, opacities, fonts and layers. Each is stored once.
/// </summary>
internal sealed class PdfResources
{
    /// <summary>A form is clipped to its box, so this one is far larger than any glyph.</summary>
    private const string FormEntries =
        "/Type/XObject/Subtype/Form/BBox[-9000 -9000 16000 9000]/Resources<<>>";

    private readonly OrderedDictionary<Form, int> forms = [];
    private readonly SortedSet<byte> alphas = [];
    private readonly OrderedDictionary<string, int> layers = [];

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

    /// <summary>The name of the optional content group that holds a layer's labels.</summary>
    public string GroupOf(string layer)
    {
        layers.TryAdd(layer, layers.Count);
        return $"/O{layers[layer]}";
    }

    /// <summary>Returns the reference of the page's resource dictionary.</summary>
    public string AddTo(PdfPart part)
    {
        var glyphs = new List<string>();
        foreach (var (form, number) in forms)
            glyphs.Add($"/G{number} {Add(form, part)}");
        var objects = string.Concat(glyphs);
        var states = string.Concat(alphas.Select(States));
        var fonts = Text.AddFonts(part) + LiveText.AddFonts(part);
        var groups = string.Concat(layers.Select(layer => $"/O{layer.Value} {AddGroup(layer.Key, part)}"));
        return part.Add($"<</XObject<<{objects}>>/ExtGState<<{states}>>/Font<<{fonts}>>/Properties<<{groups}>>>>");
    }

    private static string AddGroup(string layer, PdfPart part) =>
        part.Add($"<</Type/OCG/Name<FEFF{PdfFile.Utf16(layer)}>>>", PdfScope.Layer);

    private static string Add(Form form, PdfPart part)
    {
        void Draw(Utf8Output content)
        {
            PdfPaths.Write(form.Outline, content);
            content.Write(form.Stroked ? 'S' : 'f');
        }

        return part.AddStream(FormEntries, Draw, PdfScope.Shared);
    }

    private static string States(byte alpha)
    {
        var opacity = Invariant($"{alpha / 255.0:0.###}");
        return $"/f{alpha}<</ca {opacity}>>/s{alpha}<</CA {opacity}>>";
    }

    private readonly record struct Form(GlyphOutline Outline, bool Stroked);
}
