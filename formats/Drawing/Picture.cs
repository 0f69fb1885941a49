using MapLabel.Engine.Labels;
using MapLabel.Engine.Text;
using MapLabel.Formats.Drawing.BaseMap;

namespace MapLabel.Formats.Drawing;

/// <summary>
/// A finished map as a list of things to draw, in px with y down. SVG, PNG, PDF and the viewer all draw this and decide nothing.
/// The order is: background, layers, every halo, every text.
/// </summary>
/// <param name="Height">The frame's, plus a strip for the credits if they found no room inside it.</param>
/// <param name="Ground">The features, the symbols and the plate behind the credits.</param>
/// <param name="Labels">One for each of the map's labels, in their order.</param>
internal sealed record Picture(
    string Title, double Width, double Height, Color Background,
    IReadOnlyList<PaintLayer> Ground, IReadOnlyList<Lettering> Labels, Lettering? Credits)
{
    public IEnumerable<Lettering> Letterings => Credits is null ? Labels : Labels.Append(Credits);

    /// <summary>The ground, with the labels' leader lines over it.</summary>
    public IEnumerable<PaintLayer> Layers => Ground.Concat(Labels
        .Where(label => label.Leader is not null)
        .GroupBy(label => label.LeaderPaint, label => label.Leader!)
        .Select(group => new PaintLayer(group.Key, [.. group], [])));

    public static Picture Of(LabeledMap map, FontLibrary fonts, IReadOnlyList<string> credits, string title)
    {
        var scene = map.Scene;
        var labels = map.Labels.Select(label =>
            Lettering.Of(label.Feature.Text ?? "", label.Placement, label.Feature.Style, fonts, scene.Height));
        var plate = CreditPlate.Of(credits, map, fonts);
        List<PaintLayer> ground = [.. BaseMapPainter.Paint(scene), .. SymbolPainter.Paint(map)];
        if (plate is not null)
            ground.Add(plate.Backing);
        return new Picture(
            title, scene.Width, plate?.PictureHeight ?? scene.Height, Palette.Background(scene), ground, [.. labels], plate?.Text);
    }
}
