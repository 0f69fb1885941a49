using System.Runtime.InteropServices;

namespace MapLabel.Engine.Text;

/// <summary>
/// Cuts a font down to some characters, with the rules that shape them. One face of a collection becomes a file of its own.
/// </summary>
internal static partial class FontSubset
{
    private const string Library = "libHarfBuzzSharp";

    /// <summary>Hints would round a browser's advances to whole pixels.</summary>
    private const uint NoHinting = 1;
    private const uint KeepsNumbers = 2;
    private const int GlyphNumbers = 0;

    // The name table keeps the font's licence, which is not among the entries that stay by default.
    private const int NameEntries = 4;
    private const uint Licence = 13, LicenceAddress = 14;

    /// <exception cref="InputException">The font is damaged.</exception>
    public static byte[] Of(FontFace face, IEnumerable<int> characters) => Of(face, characters, glyphs: [], NoHinting);

    /// <summary>The glyphs keep their numbers.</summary>
    public static byte[] OfGlyphs(FontFace face, IEnumerable<uint> glyphs) => Of(face, characters: [], glyphs, NoHinting | KeepsNumbers);

    private static unsafe byte[] Of(FontFace face, IEnumerable<int> characters, IEnumerable<uint> glyphs, uint flags)
    {
        var input = CreateInput();
        nint subset = 0, file = 0;
        try
        {
            SetFlags(input, flags);
            foreach (var glyph in glyphs)
                Add(SetOf(input, GlyphNumbers), glyph);
            foreach (var character in characters)
                Add(CharactersOf(input), (uint)character);
            Add(SetOf(input, NameEntries), Licence);
            Add(SetOf(input, NameEntries), LicenceAddress);

            subset = Subset(face.Handle, input);
            if (subset == 0)
                throw new InputException($"The font \"{face.Family}\" is damaged, so it cannot be embedded.");
            file = FileOf(subset);
            var bytes = BytesOf(file, out var length);
            return new ReadOnlySpan<byte>(bytes, (int)length).ToArray();
        }
        finally
        {
            DestroyFile(file);
            DestroyFace(subset);
            DestroyInput(input);
        }
    }

    [LibraryImport(Library, EntryPoint = "hb_subset_input_create_or_fail")]
    private static partial nint CreateInput();

    [LibraryImport(Library, EntryPoint = "hb_subset_input_set_flags")]
    private static partial void SetFlags(nint input, uint flags);

    [LibraryImport(Library, EntryPoint = "hb_subset_input_unicode_set")]
    private static partial nint CharactersOf(nint input);

    [LibraryImport(Library, EntryPoint = "hb_subset_input_set")]
    private static partial nint SetOf(nint input, int kind);

    [LibraryImport(Library, EntryPoint = "hb_set_add")]
    private static partial void Add(nint set, uint member);

    [LibraryImport(Library, EntryPoint = "hb_subset_or_fail")]
    private static partial nint Subset(nint face, nint input);

    [LibraryImport(Library, EntryPoint = "hb_face_reference_blob")]
    private static partial nint FileOf(nint face);

    [LibraryImport(Library, EntryPoint = "hb_blob_get_data")]
    private static unsafe partial byte* BytesOf(nint file, out uint length);

    [LibraryImport(Library, EntryPoint = "hb_blob_destroy")]
    private static partial void DestroyFile(nint file);

    [LibraryImport(Library, EntryPoint = "hb_face_destroy")]
    private static partial void DestroyFace(nint face);

    [LibraryImport(Library, EntryPoint = "hb_subset_input_destroy")]
    private static partial void DestroyInput(nint input);
}
