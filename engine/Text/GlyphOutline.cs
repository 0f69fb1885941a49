using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HarfBuzzSharp;

namespace MapLabel.Engine.Text;

/// <summary>
/// One step of an outline: an SVG path command (M, L, Q, C or Z) and its x, y pairs.
/// </summary>
internal readonly record struct OutlineStep(char Command, float[] Points);

/// <summary>
/// A glyph's contours in thousandths of an em with y up, from the same font that measured it.
/// </summary>
internal sealed unsafe class GlyphOutline
{
    public const double UnitsPerEm = 1000;

    private static readonly nint Pen = CreatePen();

    private readonly List<OutlineStep> steps = [];
    private readonly double scale;

    public GlyphOutline(Font font, uint glyph, double fontUnitsPerEm)
    {
        scale = UnitsPerEm / fontUnitsPerEm;
        using var self = new GCHandle<GlyphOutline>(this);
        HarfBuzzImports.DrawGlyph(font.Handle, glyph, Pen, GCHandle<GlyphOutline>.ToIntPtr(self));
    }

    public IReadOnlyList<OutlineStep> Steps => steps;

    private static nint CreatePen()
    {
        var pen = HarfBuzzImports.CreatePen();
        delegate* unmanaged[Cdecl]<nint, nint, nint, float, float, nint, void> move = &MoveTo;
        delegate* unmanaged[Cdecl]<nint, nint, nint, float, float, nint, void> line = &LineTo;
        delegate* unmanaged[Cdecl]<nint, nint, nint, float, float, float, float, nint, void>
            quadratic = &QuadraticTo;
        delegate* unmanaged[Cdecl]<
            nint, nint, nint, float, float, float, float, float, float, nint, void> cubic =
                &CubicTo;
        delegate* unmanaged[Cdecl]<nint, nint, nint, nint, void> close = &Close;
        HarfBuzzImports.SetMoveTo(pen, move, 0, 0);
        HarfBuzzImports.SetLineTo(pen, line, 0, 0);
        HarfBuzzImports.SetQuadraticTo(pen, quadratic, 0, 0);
        HarfBuzzImports.SetCubicTo(pen, cubic, 0, 0);
        HarfBuzzImports.SetClosePath(pen, close, 0, 0);
        return pen;
    }

    private static void Add(nint self, char command, params float[] points)
    {
        var outline = GCHandle<GlyphOutline>.FromIntPtr(self).Target;
        var scaled = Array.ConvertAll(points, value => (float)(value * outline.scale));
        outline.steps.Add(new OutlineStep(command, scaled));
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void MoveTo(nint pen, nint self, nint state, float x, float y, nint data) =>
        Add(self, 'M', x, y);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void LineTo(nint pen, nint self, nint state, float x, float y, nint data) =>
        Add(self, 'L', x, y);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void QuadraticTo(
        nint pen, nint self, nint state, float x1, float y1, float x, float y, nint data) =>
        Add(self, 'Q', x1, y1, x, y);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void CubicTo(
        nint pen, nint self, nint state,
        float x1, float y1, float x2, float y2, float x, float y, nint data) =>
        Add(self, 'C', x1, y1, x2, y2, x, y);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Close(nint pen, nint self, nint state, nint data) => Add(self, 'Z');
}
