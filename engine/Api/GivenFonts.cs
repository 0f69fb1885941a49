using HarfBuzzSharp;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Api;

/// <summary>Adds a caller's fonts to the bundled ones.</summary>
internal sealed class GivenFonts(Dictionary<string, FontFace> faces) : FontLibrary
{
    public static FontLibrary Of(IReadOnlyDictionary<string, byte[]>? files)
    {
        var faces = new Dictionary<string, FontFace>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, bytes) in files ?? Enumerable.Empty<KeyValuePair<string, byte[]>>())
        {
            if (BundledFonts.Families.Contains(name, StringComparer.OrdinalIgnoreCase) || !faces.TryAdd(name, Read(name, bytes)))
                throw new InputException($"Fonts: the name '{Spelling.Shorten(name)}' is taken, by a bundled font or another entry.");
        }

        return new GivenFonts(faces);
    }

    protected override FontFace Open(string name, bool bold, bool italic) => faces.GetValueOrDefault(name) ?? throw new InputException(
        $"Style: the font '{Spelling.Shorten(name)}' is not known. Add its file to Fonts, "
        + $"or use one of {string.Join(", ", BundledFonts.Families.Concat(faces.Keys))}.");

    private static unsafe FontFace Read(string name, byte[]? bytes)
    {
        fixed (byte* start = bytes)
        {
            // HarfBuzz keeps a copy of its own, so the array is free again.
            using var file = new Blob((nint)start, bytes?.Length ?? 0, MemoryMode.Duplicate);
            return file.FaceCount > 0 && new FontFace(file, 0) is { HasOutlines: true } face
                ? face
                : throw new InputException($"Fonts: '{Spelling.Shorten(name)}' is not a TrueType or OpenType font with outlines.");
        }
    }
}
