using System.Globalization;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Advisors.Areas.Service;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas;

internal sealed record AreaAdvice(IReadOnlyList<Hint> Hints, StageOutcome Outcome);

/// <summary>The third stage of a tile: asks the network where the labels of roomy areas belong. Tiles may share one advisor.</summary>
/// <param name="locator">Null turns the stage off.</param>
internal sealed class AreaAdvisor(IAreaLocator? locator)
{
    private const string WaitVariable = "MAPLABEL_AREA_WAIT";
    private const double DefaultWaitSeconds = 180, LongestWaitSeconds = 3600;

    public IAreaLocator? Locator => locator;

    public string Fingerprint => locator?.Fingerprint ?? "none";

    /// <summary>The stage's outcome for a map in which no tile had work.</summary>
    public StageOutcome Skipped => StageOutcome.Skipped(
        locator is null
            ? "The area model is turned off."
            : "No area needs the network: none leaves its label room to choose, or the style asks for geometry.");

    /// <param name="setting">Null for the built-in models, <c>none</c>, a model's path, or a service's URL.</param>
    /// <param name="environment">Gives the service's key and the time to wait for it. Null is this process's environment.</param>
    /// <param name="threads">How many one call may use. Null is one for each core.</param>
    public static AreaAdvisor For(string? setting, Func<string, string?>? environment = null, int? threads = null) => new(setting switch
    {
        null or "" => new LocalLocator(null, threads ?? Environment.ProcessorCount),
        "none" => null,
        _ when setting.Contains("://", StringComparison.Ordinal) => ServiceAt(setting, environment ?? Environment.GetEnvironmentVariable),
        _ => new LocalLocator(ModelFile.Read(setting), threads ?? Environment.ProcessorCount),
    });

    /// <summary>Loads the usual model, which takes a small map as long as making its slots, so the two run side by side.</summary>
    public void Prepare()
    {
        try
        {
            (locator as LocalLocator)?.NetworkFor(AreaPlacement.Center);
        }
        catch (Exception error) when (error is AreaNetworkException or InputException)
        {
            // The block that needs the model meets the same fault, and reports it.
        }
    }

    /// <summary>An area without a peak gets no hint, so the engine's own geometry places it. So do all if the service stays down.</summary>
    public async Task<AreaAdvice> AdviseAsync(IReadOnlyList<Slot> tile, CancellationToken cancellation)
    {
        var slots = tile.Where(slot => slot.WantsAreaAdvice).ToList();
        if (locator is null || slots.Count == 0)
            return new([], Skipped);

        var hints = new List<Hint>();
        try
        {
            foreach (var style in slots.GroupBy(slot => slot.Style.AreaPlacement))
            {
                var spots = await locator.LocateAsync([.. style.Select(slot => (Polygon)slot.Geometry)], style.Key, cancellation);
                foreach (var (slot, spot) in style.Zip(spots))
                {
                    if (spot is not null)
                        hints.Add(new(slot.Key, spot.X, spot.Y, Influence.AreaNetwork));
                }
            }
        }
        catch (AreaNetworkException error)
        {
            var advice = Advice(StageStatus.Degraded, $"{error.Message} Areas were placed by geometry instead.");
            return advice with { Outcome = advice.Outcome with { MetOutage = error.IsOutage } };
        }

        return Advice(StageStatus.Ran, $"Positions were suggested by {locator.Description}.");

        AreaAdvice Advice(StageStatus status, string reason) => new(
            [.. hints.OrderBy(hint => hint.Slot)],
            new(status, reason, new Dictionary<string, long>
            {
                ["areas"] = slots.Count,
                ["peaks"] = hints.Count,
                ["fallbacks"] = slots.Count - hints.Count,
            }));
    }

    private static ServiceLocator ServiceAt(string url, Func<string, string?> environment)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
            throw new InputException("--area-model: a service's URL must be a valid http:// or https:// address.");
        if (address.UserInfo.Length > 0)
            throw new InputException($"--area-model: the URL must not hold a password. Put the key into {AreaProtocol.KeyVariable}.");

        var seconds = DefaultWaitSeconds;
        if (environment(WaitVariable) is { Length: > 0 } wait
            && !(double.TryParse(wait, CultureInfo.InvariantCulture, out seconds) && seconds is > 0 and <= LongestWaitSeconds))
            throw new InputException($"{WaitVariable} must be a number of seconds, above 0 and up to {LongestWaitSeconds}, not '{wait}'.");

        return new(address, AreaProtocol.KeyIn(environment), TimeSpan.FromSeconds(seconds));
    }
}
