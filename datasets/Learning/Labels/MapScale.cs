using System.Globalization;
using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Finds and checks the scale of a finished map. Every distance that is learnt depends on it.</summary>
internal static class MapScale
{
    private const int NewestReport = 1;
    private const double MetresPerPixel = 0.0254 / 96;

    /// <summary>A measured scale within this share of a round one is that one.</summary>
    private const double Rounding = 0.035;

    // On a map at its true scale, type is of a usual size in px, labels stand near their points, and few overlap.
    private const double SmallestType = 4;
    private const double LargestType = 48;
    private const double WidestGap = 32;
    private const double MostOverlapping = 0.5;

    public static bool IsGiven(LoadOptions options) =>
        (options.Zoom ?? options.Scale ?? options.Width) is not null || options.Paper is not null
        || "pixels".Equals(options.Crs, StringComparison.OrdinalIgnoreCase);

    /// <summary>The view in the report.json beside a result's labels, if there is one.</summary>
    public static MapView? OfReport(LabelFile file, CancellationToken cancellation)
    {
        var path = Path.Combine(Path.GetDirectoryName(file.Path) ?? "", "report.json");
        var isResult = Path.GetFileNameWithoutExtension(file.Path) == "labels"
            && file.Labels.Any(label => label.Source == LabelSource.MapLabel);
        if (!isResult || !File.Exists(path))
            return null;

        MapView? found = null;
        using var context = new ReadContext(new LoadOptions(), cancellation);
        StoredJson.Read(InputFile.FromPath(path), NewestReport, context, root =>
        {
            if (root.TryGetProperty("view", out var view) && view.ValueKind == JsonValueKind.Object)
                found = EarlierLabels.ReadView(view);
        });
        return found;
    }

    /// <summary>The options with the size of a view, changed by a factor on its units per pixel.</summary>
    public static LoadOptions With(LoadOptions options, MapView view, double factor = 1)
    {
        var unsized = options with { Zoom = null, Scale = null, Width = null };
        var scale = (view.Scale ?? view.UnitsPerPixel / MetresPerPixel) * factor;
        var zoom = view.Zoom - Math.Log2(factor);
        var isWebMercator = view.Projection is null && (view.IsLonLat || view.Crs == "EPSG:3857");
        if (factor == 1)
            return isWebMercator ? unsized with { Zoom = zoom } : unsized with { Scale = scale };
        if (isWebMercator && zoom is { } level && Math.Abs(level - level.RoundedTo(0.5)) < Rounding / 2)
            return unsized with { Zoom = level.RoundedTo(0.5) };

        var unit = Math.Pow(10, Math.Floor(Math.Log10(scale)));
        var round = scale.RoundedTo(unit / 2);
        return unsized with { Scale = Math.Abs(round / scale - 1) < Rounding ? round : scale.RoundedTo(unit / 100) };
    }

    /// <summary>
    /// How many times wider the labels' boxes are than their texts. Null unless they have both boxes and sizes.
    /// </summary>
    public static double? Misfit(IEnumerable<FinishedLabel> labels) => labels
        .Where(label => label is { HasBox: true, Size: not null, Letters: null, Role: Role.Name }
            && !label.Used(Fitting.Key))
        .Select(label => label.Box.Width / label.Measure(label.Text, LabelStyle.Default)?.Width)
        .OfType<double>()
        .Median();

    /// <summary>As the option that would set it.</summary>
    public static string Option(LoadOptions options) => options.Zoom is { } zoom
        ? string.Create(CultureInfo.InvariantCulture, $"--zoom {zoom}")
        : string.Create(CultureInfo.InvariantCulture, $"--scale {options.Scale:0.###}");

    /// <summary>Refuses a scale at which the labels make no sense.</summary>
    public static void Check(List<Match> matches, string file)
    {
        var placed = matches.FindAll(match => match.Label.IsPlaced);
        var size = placed.Where(match => match.Label.IsSizeMeasured).Select(match => match.Label.Size!.Value).Median();
        var gap = placed.Select(Beside.Of).OfType<Beside>().Select(beside => beside.Gap).Median();
        var crowd = new Crowd(placed.Select(match => match.Label));
        var overlapping = placed.Count(match => crowd.Meets(Core(match.Box), 0, match.Label));
        var sign = size is < SmallestType or > LargestType ? $"the type would be {size:0.#} px high"
            : gap > WidestGap ? $"the labels would stand {gap:0} px from their points"
            : overlapping > MostOverlapping * placed.Count
                ? $"{overlapping:N0} of the {placed.Count:N0} labels would overlap"
            : null;
        if (sign is not null)
            throw new InputException($"{file}: at this scale {sign}. Give the finished map's own --scale or --zoom.");

        if (placed.Select(match => match.Label.Size).OfType<double>().Median() is < SmallestType and var given)
        {
            throw new InputException(
                $"{file}: its type would be {given:0.#} px high. If the sizes are in mm, call their field size_mm.");
        }
    }

    private static Box Core(Box box) => box with { Width = 0.8 * box.Width, Height = box.Height / 2 };
}
