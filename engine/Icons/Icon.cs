using System.Collections.Concurrent;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Icons;

/// <summary>Rings of x, y pairs with y down, which are filled by the even-odd rule.</summary>
/// <param name="Color">Null takes the style's.</param>
/// <param name="TakesFill">Whether its colour is only a default, which a style's fill replaces.</param>
internal sealed record IconPart(string? Color, double[][] Rings, bool TakesFill = false)
{
    /// <summary>Null if there is neither a colour of its own nor a fill.</summary>
    public string? ColorWith(string? fill) => TakesFill ? fill ?? Color : Color ?? fill;
}

/// <summary>A symbol's drawing, centred on the origin, whose longer side is 1.</summary>
internal sealed record Icon(double Width, double Height, IReadOnlyList<IconPart> Parts)
{
    private static readonly ConcurrentDictionary<string, Icon> Known = new();

    private static readonly Lazy<Dictionary<string, string>> MakiPaths = new(() =>
    {
        using var reader = new StreamReader(typeof(Icon).Assembly.GetManifestResourceStream("maki.tsv")!);
        Dictionary<string, string> paths = [];
        while (reader.ReadLine() is { } line)
        {
            if (line.Split('\t') is [var name, var path])
                paths[name] = path;
        }

        return paths;
    });

    public static ICollection<string> BuiltInNames => MakiPaths.Value.Keys;

    public static bool IsSvg(string source) => source.StartsWith('<');

    /// <param name="source">A built-in icon's name, or the text of an SVG file.</param>
    /// <exception cref="FormatException">The SVG cannot be drawn.</exception>
    public static Icon Of(string source)
    {
        // A service may meet any number of users' icons.
        const int MostKnown = 1000;
        if (Known.TryGetValue(source, out var known))
            return known;
        if (Known.Count > MostKnown)
            Known.Clear();
        return Known[source] = Fitted(IsSvg(source) ? SvgIcon.Read(source) : [BuiltIn(source)]);
    }

    private static IconPart BuiltIn(string name) => new(Color: null, [.. SvgPath.Read(MakiPaths.Value[name]).Select(run => run.Spots)]);

    private static Icon Fitted(List<IconPart> parts)
    {
        var ink = Rect.Empty;
        foreach (var ring in parts.SelectMany(part => part.Rings))
        {
            for (var i = 0; i < ring.Length; i += 2)
                ink = ink.Union(Rect.At(ring[i], ring[i + 1]));
        }

        var side = Math.Max(ink.Width(), ink.Height());
        if (!(side > 0 && double.IsFinite(side)))
            throw new FormatException("it draws nothing");

        double[] Centred(double[] ring)
        {
            var centred = new double[ring.Length];
            for (var i = 0; i < ring.Length; i += 2)
            {
                centred[i] = (ring[i] - (ink.MinX + ink.MaxX) / 2) / side;
                centred[i + 1] = (ring[i + 1] - (ink.MinY + ink.MaxY) / 2) / side;
            }

            return centred;
        }

        return new Icon(
            ink.Width() / side, ink.Height() / side, parts.ConvertAll(part => part with { Rings = Array.ConvertAll(part.Rings, Centred) }));
    }
}
