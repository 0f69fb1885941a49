using System.Runtime.InteropServices;

namespace MapLabel.Engine.Text;

/// <summary>
/// The calls that HarfBuzzSharp ships in its native library but does not wrap, or wraps only with
/// an allocation.
/// </summary>
internal static unsafe partial class HarfBuzzImports
{
    private const string Library = "libHarfBuzzSharp";

    [LibraryImport(Library, EntryPoint = "hb_shape")]
    public static partial void Shape(nint font, nint buffer, void* features, uint featureCount);

    [LibraryImport(Library, EntryPoint = "hb_ot_name_get_utf16")]
    public static partial uint GetName(
        nint face, uint nameId, nint language, ref uint length, char* text);

    [LibraryImport(Library, EntryPoint = "hb_style_get_value")]
    public static partial float GetStyleValue(nint font, uint tag);

    [LibraryImport(Library, EntryPoint = "hb_font_draw_glyph")]
    public static partial void DrawGlyph(nint font, uint glyph, nint pen, nint data);

    [LibraryImport(Library, EntryPoint = "hb_draw_funcs_create")]
    public static partial nint CreatePen();

    [LibraryImport(Library, EntryPoint = "hb_draw_funcs_set_move_to_func")]
    public static partial void SetMoveTo(nint pen, void* callback, nint data, nint destroy);

    [LibraryImport(Library, EntryPoint = "hb_draw_funcs_set_line_to_func")]
    public static partial void SetLineTo(nint pen, void* callback, nint data, nint destroy);

    [LibraryImport(Library, EntryPoint = "hb_draw_funcs_set_quadratic_to_func")]
    public static partial void SetQuadraticTo(nint pen, void* callback, nint data, nint destroy);

    [LibraryImport(Library, EntryPoint = "hb_draw_funcs_set_cubic_to_func")]
    public static partial void SetCubicTo(nint pen, void* callback, nint data, nint destroy);

    [LibraryImport(Library, EntryPoint = "hb_draw_funcs_set_close_path_func")]
    public static partial void SetClosePath(nint pen, void* callback, nint data, nint destroy);
}
