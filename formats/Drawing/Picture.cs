using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Text;
using MapLabel.Formats.Drawing.BaseMap;

namespace MapLabel.Formats.Drawing;

/// <summary>
/// A finished map as a list of things to draw, in px with y down. SVG, PNG, PDF and the viewer all
/// draw this and decide nothing. The order is: background, layers, every halo, every text.
/// </summary>
/// <param name="Height">
/// The frame's, plus a strip for the credits if they found no room inside it.
/// </param>
/// <param name="Ground">The features, the symbols and the plate behind the credits.</param>
/// <param name="Labels">One for each of the map's labels, in their order.</param>
internal sealed record Picture(
    string Title, double Width, double Height, Color Background,
    IReadOnlyList<PaintLayer> Ground, IReadOnlyList<Lettering> Labels, Lettering? Credits)
{
    public IEnumerable<Lettering> Letterings => Credits is null ? Labels : Labels.Append(Credits);

    /// <summary>The ground, with the labels' leader lines over it.</summary>
    public IEnumerable<PaintLayer> Layers => Ground.Concat(Leaders);

    private IEnumerable<PaintLayer> Leaders => Labels
        .Where(label => label.Leader is not null)
        .GroupBy(label => label.LeaderPaint, label => label.Leader!)
        .Select(group => new PaintLayer(group.Key, [.. group], []));

    public static Picture Of(
        LabeledMap map, FontLibrary fonts, IReadOnlyList<string> credits, string title)
    {
        var scene = map.Scene;
        List<PaintLayer> ground = [];
        List<PaintLayer> symbols = [];
        Lettering[] labels = [];
        Lettering Letter(Label label) => Lettering.Of(label, fonts, scene.Height);
        Action[] parts =
        [
            () => ground = BaseMapPainter.Paint(scene),
            () => labels = [.. map.Labels.Select(Letter)],
            () => symbols = [.. SymbolPainter.Paint(map)],
        ];
        Cores.Share(parts.Length, 1, (part, _) => parts[part]());

        ground.AddRange(symbols);
        var plate = CreditPlate.Of(credits, map, fonts);
        if (plate is not null)
            ground.Add(plate.Backing);
        var height = plate?.PictureHeight ?? scene.Height;
        var background = Palette.Background(scene.Features.Select(FeatureClass.Of));
        return new Picture(title, scene.Width, height, background, ground, labels, plate?.Text);
    }
}
