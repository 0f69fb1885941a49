using System.Globalization;
using MapLabel.Engine;
using MapLabel.Engine.Api;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;

namespace MapLabel;

/// <summary>Places the names of points, lines and areas so that none overlaps another.</summary>
public static class Labeler
{
    private const double LargestSide = 1_000_000;

    /// <summary>Labels one map. Calls may run side by side, and the same arguments give the same result.</summary>
    /// <param name="features">The features in pixels, with y up. They are read once and never changed.</param>
    /// <param name="width">The frame's width in pixels, from 1 to 1,000,000. The frame's lower left corner is (0, 0).</param>
    /// <param name="height">The frame's height in pixels, from 1 to 1,000,000.</param>
    /// <param name="options">The style and the search's settings, or null for the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>A label or an omission for every feature that has a name.</returns>
    /// <exception cref="ArgumentException">A feature, a side or an option is not valid. The message says which, and why.</exception>
    /// <exception cref="OperationCanceledException">The token was canceled.</exception>
    public static LabelResult Place(
        IEnumerable<LabelFeature> features,
        double width,
        double height,
        LabelOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(features);
        Arguments.InRange(width, 1, LargestSide);
        Arguments.InRange(height, 1, LargestSide);
        var given = new GivenFeatures([.. features], width, height, cancellationToken);

        // The engine is written for the invariant culture, which flows from here to its workers.
        var callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return Place(given, new Scene(width, height, options?.Zoom, given.Usable), options ?? new(), cancellationToken);
        }
        catch (InputException refused)
        {
            throw new ArgumentException(refused.Message, nameof(options));
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    private static LabelResult Place(GivenFeatures given, Scene scene, LabelOptions options, CancellationToken cancellation)
    {
        const string StyleName = nameof(LabelOptions.Style);
        var style = options.Style is { } json ? StyleSheet.Read(TolerantJson.Parse(json, StyleName), new StyleOrigin(StyleName)) : null;
        var solve = new SolveOptions
        {
            Seed = options.Seed,
            Objective = style?.Objective ?? Objective.Readable,
            Effort = options.Effort switch { LabelEffort.Fast => Effort.Fast, LabelEffort.Best => Effort.Best, _ => Effort.Normal },
        };

        var styles = new StyleResolver(scene.Zoom, guideline: _ => null, preferred: null, style);
        var work = new SheetWork(
            new SceneStore(scene), styles, solve, GivenFonts.Of(options.Fonts), new MemoryWorkStore());
        var threads = options.Threads ?? Environment.ProcessorCount;
        return given.ResultOf(InProcess.Label(work, advise: null, threads, cancellation));
    }
}
