using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Evaluation;

/// <summary>How near one method's points come to the true labels.</summary>
/// <param name="RelativeError">The mean of each error over the square root of its area.</param>
/// <param name="Within">The share of points within the tolerance. As in the paper, a failure is never within it.</param>
/// <param name="Outside">Points that do not lie inside their area.</param>
/// <param name="Failures">Areas without a peak. Their fallback points count towards the errors.</param>
internal sealed record AreaScore(int Areas, double MeanError, double RelativeError, double Within, int Outside, int Failures)
{
    /// <summary>The paper's tolerance, in metres.</summary>
    public const double PaperTolerance = 1.2;

    /// <param name="areas">At least one, all with labels.</param>
    public static AreaScore Of(IReadOnlyList<LabelledArea> areas, IReadOnlyList<(Coordinate Point, bool Failed)> answers, double tolerance)
    {
        var rows = areas.Zip(answers, (area, answer) => (area.Shape, answer.Point, answer.Failed, Error: answer.Point.Distance(area.Label)))
            .ToList();
        return new(
            rows.Count,
            rows.Average(row => row.Error),
            rows.Average(row => row.Error / Math.Sqrt(row.Shape.Area)),
            rows.Average(row => !row.Failed && row.Error <= tolerance ? 1.0 : 0),
            rows.Count(row => !Interior.Holds(row.Shape, row.Point)),
            rows.Count(row => row.Failed));
    }
}
