using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas;

/// <summary>The area network, in this process or behind a URL.</summary>
internal interface IAreaLocator
{
    /// <summary>What reports call it. Never a path or an address.</summary>
    string Description { get; }

    /// <summary>Changes when the model does.</summary>
    string Fingerprint { get; }

    /// <summary>Each area's best peak, or null where it has none.</summary>
    /// <exception cref="AreaNetworkException">The network cannot be had.</exception>
    Task<AreaSpot?[]> LocateAsync(IReadOnlyList<Polygon> areas, AreaPlacement style, CancellationToken cancellation);
}

/// <summary>The network cannot be had, through no fault of the input. The message holds no address or key, so a report may.</summary>
internal sealed class AreaNetworkException(string message, Exception? inner = null) : Exception(message, inner)
{
    /// <summary>The service did not answer, which may be over by the next run.</summary>
    public bool IsOutage { get; init; }
}
