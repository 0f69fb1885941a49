using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web.Glyphs;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>What tiles refer to, and so what the style, the sprite and the fonts must hold.</summary>
internal sealed class StyleNeeds
{
    private readonly Dictionary<LabelStyle, Dictionary<(string Class, string Type), string>> symbolNames =
        new(ReferenceEqualityComparer.Instance);

    public Dictionary<uint, BaseLook> Looks { get; init; } = [];

    public HashSet<LabelLayer> Layers { get; init; } = [];

    /// <summary>By the id of their first face.</summary>
    public Dictionary<ulong, FontNeeds> Fonts { get; init; } = [];

    /// <summary>Each is centred on the origin.</summary>
    public Dictionary<string, Mark[]> Symbols { get; init; } = [];

    /// <summary>The most px by which a symbol's picture is larger than the room that it has.</summary>
    public double WidestRim { get; set; }

    /// <summary>The most stretches that a label in mixed type has.</summary>
    public int MostSections { get; set; }

    public void Add(StyleNeeds more)
    {
        Layers.UnionWith(more.Layers);
        WidestRim = Math.Max(WidestRim, more.WidestRim);
        MostSections = Math.Max(MostSections, more.MostSections);
        foreach (var (id, look) in more.Looks)
            Looks[id] = look;
        foreach (var (name, marks) in more.Symbols)
            Symbols[name] = marks;
        foreach (var (face, font) in more.Fonts)
        {
            Fonts.TryAdd(face, new FontNeeds(font.Family, font.Weight, font.IsItalic));
            Fonts[face].Add(font);
        }
    }

    /// <summary>Makes sure that the sprite has the picture by which <see cref="TextField"/> knows it.</summary>
    public void KeepSpriteMark() =>
        Symbols.TryAdd(TextField.SpriteMark, [SymbolPalette.Shield(new LabelStyle(), 0, 0, 1, 1)]);

    public string SymbolFor(Slot slot, LabelStyle style)
    {
        if (!symbolNames.TryGetValue(style, out var names))
            symbolNames[style] = names = [];
        if (names.TryGetValue((slot.Class, slot.Type), out var known))
            return known;

        var point = new MapFeature
        {
            Layer = "",
            Id = "",
            Kind = FeatureKind.Point,
            Class = slot.Class,
            Type = slot.Type,
            Style = style,
        };
        var marks = SymbolPalette.Full(point, new Disc(0, 0, style.SymbolRadius));
        return names[(slot.Class, slot.Type)] = Keep(marks);
    }

    /// <summary>Boxes are rounded down to whole px, so that there are few of them.</summary>
    public string ShieldFor(LabelStyle style, double width, double height) =>
        Keep([SymbolPalette.Shield(style, 0, 0, Math.Floor(width), Math.Floor(height))]);

    private string Keep(Mark[] marks)
    {
        var hash = default(ContentHash).With(string.Join(' ', marks));

        // In whole steps, since operating systems differ in the last digit of a sine.
        const double StepsPerPixel = 4096;
        foreach (var ring in marks.SelectMany(mark => mark.Rings ?? []))
        {
            foreach (var ordinate in ring)
                hash = hash.With((long)Math.Round(ordinate * StepsPerPixel));
        }

        var name = $"symbol-{(uint)hash.Value:x8}";
        Symbols[name] = marks;
        return name;
    }
}
