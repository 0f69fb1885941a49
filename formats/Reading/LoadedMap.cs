using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Reading;

/// <summary>A map that is small enough to be held as one scene, and what reading it found.</summary>
internal sealed record LoadedMap(Scene Scene, MapCatalog Catalog)
{
    public MapView View => Catalog.View;
}
