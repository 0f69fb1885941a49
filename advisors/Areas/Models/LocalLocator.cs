using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Models;

/// <summary>Runs the models in this process, and loads each when it is first asked for.</summary>
internal sealed class LocalLocator : IAreaLocator
{
    private readonly Lazy<AreaNetwork> _center;
    private readonly Lazy<AreaNetwork> _upperLeft;
    private readonly int _threads;

    /// <param name="own">The user's model, which answers for both styles. Null for the built-in pair.</param>
    public LocalLocator(ModelFile? own, int threads, bool preferGpu = false)
    {
        _threads = threads;
        _center = new(() => new(own ?? ModelFile.BuiltIn(AreaPlacement.Center), preferGpu));
        _upperLeft = own is null ? new(() => new(ModelFile.BuiltIn(AreaPlacement.UpperLeft), preferGpu)) : _center;

        // The built-in models are part of this assembly, whose id is a hash of its content.
        Fingerprint = own?.Fingerprint ?? typeof(LocalLocator).Module.ModuleVersionId.ToString("N");
        Description = own is null ? "the built-in area network" : "the given area model";
    }

    public string Description { get; }

    public string Fingerprint { get; }

    public AreaNetwork NetworkFor(AreaPlacement style)
    {
        try
        {
            return (style == AreaPlacement.UpperLeft ? _upperLeft : _center).Value;
        }
        catch (Onnx.OnnxUnavailableException error)
        {
            throw new AreaNetworkException(error.Message, error);
        }
    }

    public Task<AreaSpot?[]> LocateAsync(IReadOnlyList<Polygon> areas, AreaPlacement style, CancellationToken cancellation) =>
        Task.FromResult(NetworkFor(style).Locate(areas, _threads, cancellation));
}
