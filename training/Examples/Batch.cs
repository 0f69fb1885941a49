using MapLabel.Advisors.Areas.Images;
using NetTopologySuite.Geometries;
using static TorchSharp.torch;

namespace MapLabel.Training.Examples;

/// <summary>
/// Areas as the network meets them in training: the cells of a sheet, stacked instead of side by side, which spares the gutters.
/// </summary>
internal sealed class Batch(IEnumerable<Polygon> shapes, TrainingPlan plan)
{
    public IReadOnlyList<Sheet> Sheets { get; } = [.. shapes.Select(shape => new Sheet([shape], plan.CellSize, plan.Facts.Planes))];

    public Tensor Images() =>
        stack(Sheets.Select(sheet => tensor(sheet.Pixels, [plan.Facts.Planes, plan.CellSize, plan.CellSize])).ToList());

    /// <summary>Each area's label as the column and row of its heat map.</summary>
    public Tensor ToHeatPixels(IEnumerable<Coordinate> labels)
    {
        var spots = Sheets.Zip(labels, (sheet, label) => sheet.Frames[0].ToCell(label.X, label.Y));
        return tensor(spots.SelectMany(spot => new[] { (float)spot.X, (float)spot.Y }).ToArray(), [Sheets.Count, 2]) / Sheet.HeatStep - 0.5;
    }
}
