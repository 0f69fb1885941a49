namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>The base map's levels, from the bottom.</summary>
internal enum Level
{
    Sea, Shore, Land, Region, Blank, Landuse, Cover, LandBorder, Waterway, Water, Structure, Parcel,
    Other, OtherOutline, Tunnel, Square, Building, Path, Casing, Road, Rail, Border, OtherLine,
}

/// <summary>One way to draw a feature, as in Mapnik and SLD. A cased road has two.</summary>
/// <param name="Rank">Orders the symbolizers within a level.</param>
internal sealed record Symbolizer(Level Level, Paint Paint, int Rank = 0);
