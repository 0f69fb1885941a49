using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tiles;

/// <summary>Turns points into the symbols that labels must look out for.</summary>
internal static class PointSymbols
{
    /// <param name="point">Styled.</param>
    public static void Find(MapFeature point, MapFrame map, Objective objective, Action<Symbol> add)
    {
        // A label that is centred on its spot has no symbol for another to be mistaken for.
        var style = point.Style;
        var isCentred = style.SymbolRadius == 0 && (style.Distance == 0 || style.Positions is [Styles.Position.C, ..]);
        var named = !Names.IsBlank(point.Text) && !isCentred;
        var isNeverDrawn = Names.IsBlank(point.Text) && style.SymbolWithoutLabel == SymbolWithoutLabel.Hidden;
        if (!style.IsShownAt(map.Zoom) || isNeverDrawn || (!named && style.SymbolRadius == 0))
            return;

        var rank = point.RankUnder(objective);
        var rule = Symbol.RuleOf(point, objective);
        void AddAt(double x, double y)
        {
            if (map.Bounds().Grow(style.SymbolRadius).Contains(x, y))
                add(Symbol.Of(x, y, style) with { Named = named, Rank = rank, Rule = rule });
        }

        if (point.OnlyPoint() is var (onlyX, onlyY))
        {
            AddAt(onlyX, onlyY);
            return;
        }
        for (var i = 0; i < point.Geometry.NumGeometries; i++)
        {
            if (point.Geometry.GetGeometryN(i) is Point { IsEmpty: false } part)
                AddAt(part.X, part.Y);
        }
    }
}
