using MapLabel.Engine;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>A finished map's labels, read from any format and still in their own coordinate system.</summary>
internal sealed class LabelFile
{
    private static readonly string[] ResultFiles = ["labels.geojson", "labels.gpkg"];

    private readonly List<Sheet> sheets = [];

    private LabelFile(string path) => Path = path;

    public string Path { get; }

    public List<string> Notes { get; } = [];

    public IEnumerable<FinishedLabel> Labels => sheets.SelectMany(sheet => sheet.Rows).Select(row => row.Label);

    /// <param name="path">A file, or a result's folder.</param>
    /// <param name="crs">The labels' system, whatever the file says.</param>
    public static LabelFile Read(string path, string? crs, LoadOptions map, CancellationToken cancellation)
    {
        if (Directory.Exists(path))
            path = ResultFiles.Select(name => System.IO.Path.Combine(path, name)).FirstOrDefault(File.Exists) ?? path;

        var options = new LoadOptions { MayConvert = map.MayConvert, Limits = map.Limits };
        using var context = new ReadContext(options, cancellation) { ReadsLabels = true };
        var file = new LabelFile(path);
        foreach (var layer in LayerReader.Read([InputFile.FromPath(path)], context).Where(layer => layer.Count > 0))
            file.Add(layer, crs, context);
        return file;
    }

    /// <summary>The labels in a map's pixels.</summary>
    /// <param name="mapCrs">What the user said of the map's system.</param>
    public List<FinishedLabel> In(MapView view, string? mapCrs) =>
        [.. sheets.SelectMany(sheet => In(sheet, view, mapCrs))];

    private static IEnumerable<FinishedLabel> In(Sheet sheet, MapView view, string? mapCrs)
    {
        var target = view.Crs is null ? null : CoordinateSystem.Parse(view.Crs, "The map");
        var system = sheet.System ?? SystemOf(sheet, target, mapCrs);
        Reprojection? reprojection = null;
        if (target is not null && system is { IsKnown: true } && !system.Equals(target))
        {
            reprojection = Reprojection.Between(system, target, mayBeRough: true, out var obstacle)
                ?? throw new InputException(
                $"{sheet.File}: the labels cannot be brought from {system.Title} to {target.Title}, since {obstacle}.");
        }

        (double X, double Y) ToPixels(double x, double y)
        {
            double[] spot = [x, y];
            return reprojection?.Apply(spot) != false ? view.ToPixels(spot[0], spot[1]) : throw new InputException(
                $"{sheet.File}: ({x}, {y}) is no place in {system!.Title}. Name the labels' system with --labels-crs.");
        }

        var keepsExtent = system?.IsLonLat != true || !HasExtentsInMetres(sheet);
        foreach (var (label, shape, angle, extent) in sheet.Rows)
        {
            // No text's height is given in degrees.
            var given = system?.IsLonLat == true ? label with { CapHeight = null } : label;
            yield return LabelShapes.Place(given, shape, angle, keepsExtent ? extent : default, ToPixels);
        }
    }

    /// <summary>For a file that names none.</summary>
    private static CoordinateSystem? SystemOf(Sheet sheet, CoordinateSystem? map, string? mapCrs)
    {
        var world = new Rect(-360, -90, 360, 90);
        if (map is null || sheet.Rows.TrueForAll(row => world.Contains(row.Shape.Bounds())))
            return map is null ? null : CoordinateSystem.Wgs84;
        if (mapCrs is not null)
            return CoordinateSystem.Parse(mapCrs, "--crs");
        return !map.IsLonLat ? map : throw new InputException(
            $"{sheet.File}: the labels are not in degrees, and the file names no system. Give --labels-crs.");
    }

    /// <summary>
    /// Saving extracted labels in degrees moves their points, and leaves their widths in the project's units.
    /// </summary>
    private static bool HasExtentsInMetres(Sheet sheet)
    {
        const double LargestShare = 0.25;
        var span = Rect.Enclosing(sheet.Rows.Select(row => row.Shape.Bounds())).Height();
        return sheet.Rows.Select(row => row.Extent.Height).Median() > LargestShare * span;
    }

    private void Add(SourceLayer layer, string? crs, ReadContext context)
    {
        var fields = new LabelFields(layer);
        layer.TextField = fields.TextField ?? OtherTextField(layer, context);
        List<Row> rows = [];
        foreach (var feature in layer.Features().Where(feature => !feature.Shape.IsEmpty))
        {
            if (fields.Read(feature) is { } label)
                rows.Add(new Row(label, feature.Shape, fields.AngleOf(feature), fields.ExtentOf(feature)));
        }

        if (rows.Count < layer.Count)
            Notes.Add(
                $"{layer.File}: {layer.Count - rows.Count:N0} of its rows have no text or no place, and are left out.");
        if (fields.LostLines)
            Notes.Add($"{layer.File}: it lacks the field 'lines', so capitals and wrapping will be wrong.");
        var named = crs ?? layer.DeclaredSystem;
        var system = named is null
            ? null
            : CoordinateSystem.Parse(named, layer.File, "Give --labels-crs with an EPSG code.");
        if (rows.Count > 0)
            sheets.Add(new Sheet(layer.File, system, rows));
    }

    private static string OtherTextField(SourceLayer layer, ReadContext context)
    {
        using var lenient = new ReadContext(context.Options with { TextIsOptional = true }, context.Cancel);
        TextFieldChooser.Choose([layer], lenient);
        return layer.TextField ?? throw new InputException(
            $"{layer.File}: no field is evidently the labels' text. Call it 'text'. "
            + $"The fields are: {ReadContext.Some(layer.Schema.Names.DefaultIfEmpty("none"), 20)}.");
    }

    private sealed record Row(FinishedLabel Label, Shape Shape, double? Angle, (double Width, double Height) Extent);

    private sealed record Sheet(string File, CoordinateSystem? System, List<Row> Rows);
}
