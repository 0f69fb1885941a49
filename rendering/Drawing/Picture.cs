using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Drawing.Page;

namespace MapLabel.Rendering.Drawing;

/// <summary>
/// A finished map as a list of things to draw, in px with y down. SVG, PNG, PDF and the viewer all
/// draw this and decide nothing. The order is: background, layers, every halo, every text.
/// </summary>
/// <param name="Height">
/// The frame's, plus strips for the credits and the key if they found no room inside it.
/// </param>
/// <param name="Ground">The features, the symbols, and the plates behind shields and notes.</param>
/// <param name="Labels">One for each of the map's labels, in their order.</param>
/// <param name="Notes">The text of the title, the scale bar, the credits and the key.</param>
internal sealed record Picture(
    string Title, double Width, double Height, Color Background,
    IReadOnlyList<PaintLayer> Ground, IReadOnlyList<Lettering> Labels, IReadOnlyList<Lettering> Notes)
{
    public PageOptions Page { get; init; } = new();

    public IEnumerable<Lettering> Letterings => Labels.Concat(Notes);

    /// <summary>The ground, with the labels' leader lines over it.</summary>
    public IEnumerable<PaintLayer> Layers => Ground.Concat(LetteringGroup.LeadersOf(Labels));

    /// <summary>Each layer's labels in the order of the layers' names, and then the notes.</summary>
    public List<LetteringGroup> Groups()
    {
        var layers = Labels.GroupBy(label => label.Layer).OrderBy(layer => layer.Key, StringComparer.Ordinal);
        return [.. layers.Select(layer => new LetteringGroup(layer.Key, [.. layer])), new(Layer: null, [.. Notes])];
    }

    /// <summary>A map in pixels, with nothing round it.</summary>
    public static Picture Of(LabeledMap map, FontLibrary fonts, IReadOnlyList<string> credits, string title)
    {
        var view = new MapView { Width = map.Scene.Width, Height = map.Scene.Height };
        return Of(map, view, new PageOptions(), fonts, credits, title);
    }

    public static Picture Of(
        LabeledMap map, MapView view, PageOptions page, FontLibrary fonts, IReadOnlyList<string> credits, string title)
    {
        var colors = new MapColors(Palette.Background(map.Scene.Features.Select(FeatureClass.Of)));
        var furniture = Furniture.Of(view, page, fonts);
        return Of(map, view, furniture, colors, fonts, credits) with { Title = title, Page = page };
    }

    /// <param name="overlay">The page's furniture, to which the credits and the key are added.</param>
    public static Picture Of(
        LabeledMap map, MapView view, Overlay overlay, MapColors colors,
        FontLibrary fonts, IReadOnlyList<string> credits)
    {
        var scene = map.Scene;
        List<PaintLayer> ground = [];
        List<PaintLayer> symbols = [];
        Lettering[] labels = [];
        Lettering Letter(Label label) => Lettering.Of(label, fonts, scene.Height);
        Action[] parts =
        [
            () => ground = BaseMapPainter.Paint(map, WorldEdges.Of(view), colors.Tints),
            () => labels = [.. map.Labels.Select(Letter)],
            () => symbols = [.. SymbolPainter.Paint(map)],
        ];
        Cores.Share(parts.Length, 1, (part, _) => parts[part]());

        var free = new FreeRoom(map, overlay);
        CreditPlate.Add(overlay, credits, view, free);
        KeyTable.Add(overlay, [.. map.Labels.Where(KeyNumbers.IsKeyed)], view, free);

        var globe = Globe.Under(view, colors.Background, overlay);
        PaintLayer[] layers = [.. globe, .. ground, .. Globe.Over(view, overlay), .. symbols, .. overlay.Layers];
        var height = scene.Height - overlay.Bottom;
        var paper = globe.Count > 0 ? Color.White : colors.Background;
        return new Picture(Title: "", scene.Width, height, paper, layers, labels, overlay.Texts);
    }
}
