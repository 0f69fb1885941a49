using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Work;

/// <summary>A point, a line or a polygon of a feature that some relation speaks of.</summary>
/// <param name="Name">A hash of its feature's text, so that a label knows its own feature. Zero if it has none.</param>
/// <param name="IsLand">Whether it is not among the features, but bounds a sea that is given only by its lands.</param>
internal sealed record RelatedShape(Geometry Geometry, uint Name, bool IsLand);

/// <summary>The features of one selection, as far as some labels can come near them.</summary>
/// <param name="Others">The selection's JSON.</param>
/// <param name="IsRestSea">Whether all that no land covers belongs to them.</param>
internal sealed record RelatedFeatures(string Others, bool IsRestSea, IReadOnlyList<RelatedShape> Shapes)
{
    /// <summary>
    /// Whether they are countries among others, so that an outline with no land beyond it is a coast.
    /// </summary>
    public bool HaveCoasts { get; init; }
}
