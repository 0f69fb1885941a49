using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Text.Sorting;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Series;

/// <summary>A layer whose polygons are the pages of a series. It is neither drawn nor labelled.</summary>
internal sealed class SheetLines(SourceLayer layer, ReadContext context)
{
    /// <summary>In px. A sheet that was drawn to fill the paper may exceed it by rounding.</summary>
    private const double Rounding = 0.5;

    /// <summary>A sheet that is less wide than this for its height stays upright, if it fits so.</summary>
    private const double NearlySquare = 1.15;

    public SourceLayer Layer => layer;

    /// <summary>Null unless the options name such a layer, by its own name or its file's.</summary>
    public static SheetLines? Among(List<SourceLayer> layers, ReadContext context)
    {
        if (context.Options.Series.Sheets is not { } name)
            return null;

        var layer = layers.Find(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? layers.Find(each => Path.GetFileName(each.File) == Path.GetFileName(name))
            ?? throw new InputException(
                $"--sheets: there is no layer '{ReadContext.Shorten(name)}'. Give its file among the inputs. " +
                $"The layers are: {ReadContext.Some(layers.Select(each => each.Name), 30)}.");
        if (layer.Count == 0)
            throw new InputException($"{layer.File}: --sheets needs polygons, and the layer has none.");
        if (layers.Count == 1)
            throw new InputException($"{layer.File}: beside its sheet lines, the map has no layer to draw.");

        context.Limits.CheckPages(layer.Count);
        return new SheetLines(layer, context);
    }

    /// <summary>By their field of order, then by their names, and else as a page is read.</summary>
    public List<MapPage> Pages(MapView view)
    {
        var nameColumn = layer.Schema.FindAny("name", "sheet", "title", "label");
        var orderColumn = layer.Schema.FindAny("order", "page", "number");
        var collator = new Collator(language: null);
        var sheets =
            from feature in layer.Features()
            let name = FieldValue.Text(feature.Fields.At(nameColumn))
            let order = FieldValue.Text(feature.Fields.At(orderColumn))
            let page = PageOf(feature, name, view)
            select (Page: page, Number: FieldValue.Number(feature.Fields.At(orderColumn)), Text: order ?? name);

        var inOrder = sheets
            .OrderBy(sheet => sheet.Number ?? double.MaxValue)
            .ThenBy(sheet => collator.KeyOf(sheet.Text ?? ""), StringComparer.Ordinal)
            .ThenBy(sheet => (-Math.Round(sheet.Page.Core.MaxY), sheet.Page.Core.MinX))
            .ThenBy(sheet => $"{sheet.Page}", StringComparer.Ordinal);
        return [.. inOrder.Select(sheet => sheet.Page)];
    }

    private bool IsWide(Rect core)
    {
        var (width, height) = context.Options.Paper!.For(isWideMap: false);
        var fitsUpright = PageMargins.Within(PageMargins.PaperAround(core, width, height)).Contains(core);
        return core.Width() > core.Height() * (fitsUpright ? NearlySquare : 1);
    }

    private MapPage PageOf(SourceFeature feature, string? name, MapView view)
    {
        var place = name is null ? layer.PlaceOf(feature) : $"{layer.File}, sheet '{ReadContext.Shorten(name)}'";
        var core = view.PlaneToPixels(feature.Shape.Bounds());
        if (feature.Shape.Kind != FeatureKind.Area || !(Math.Min(core.Width(), core.Height()) >= 1))
            throw new InputException($"{place}: --sheets needs a polygon that can be seen at this scale.");

        var (width, height) = context.Options.Paper!.For(IsWide(core));
        var paper = PageMargins.PaperAround(core, width, height);
        var room = PageMargins.Within(paper);
        if (!room.Grow(Rounding).Contains(core))
        {
            var excess = Math.Max(core.Width() / room.Width(), core.Height() / room.Height());
            var scale = view.Scale is { } given ? $" It would at --scale {Math.Ceiling(given * excess):0}." : "";
            throw new InputException($"{place}: it does not fit within the paper's margins at this scale.{scale}");
        }

        var neatline = core.Grow(context.Options.Series.Fringe).Intersection(room);
        return new MapPage(paper, neatline, core) { Name = name };
    }
}
