using System.Globalization;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Api;

/// <summary>Checks a caller's features and turns them into the engine's, and leads the engine's result back to them.</summary>
internal sealed class GivenFeatures
{
    private const int LongestText = 1000;

    private readonly List<LabelFeature> sources = [];
    private readonly List<OmittedLabel> shapeless = [];

    public GivenFeatures(LabelFeature[] features, double width, double height, CancellationToken cancellation)
    {
        foreach (var (row, feature) in features.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (FaultOf(feature) is { } fault)
                throw new ArgumentException($"Feature {row}: {fault}", nameof(features));

            if (GivenGeometry.Prepare(feature.Geometry, width, height) is { } geometry)
            {
                sources.Add(feature);
                Usable.Add(Translate(feature, row, geometry));
            }
            else if (!Names.IsBlank(feature.Text))
                shapeless.Add(new(feature, "no-geometry", "Its geometry is empty, or has no length or area."));
        }
    }

    public List<MapFeature> Usable { get; } = [];

    /// <param name="map">Of a <see cref="SceneStore"/> of <see cref="Usable"/>, whose keys are indexes.</param>
    public LabelResult ResultOf(LabeledMap map)
    {
        LabelFeature SourceOf(FeatureCard feature) => sources[(int)FieldValues.SourceKeyOf(feature)];
        var labels = map.Labels.Select(label => new PlacedLabel(SourceOf(label.Feature), label.Placement));
        var omissions = map.Omissions.Select(left => new OmittedLabel(SourceOf(left.Feature), left.Reason.Code(), Explain(left.Reason)));
        return new([.. labels], [.. omissions, .. shapeless]);
    }

    private static string Explain(OmissionReason reason) => reason == OmissionReason.MissingGlyph
        ? "No font has all of its characters. Give one in Fonts, and name it in the style's fallbackFonts."
        : reason.Explanation();

    private static string? FaultOf(LabelFeature? feature) => feature switch
    {
        null => "it is null.",
        { Text.Length: > LongestText } => $"its Text has more than {LongestText} characters.",
        { Pin: null, PinAngle: not null } => "it has a PinAngle but no Pin.",
        { Pin: { } pin } when !GivenGeometry.IsSound(pin) => "its Pin is not a finite number of pixels.",
        _ when !feature.Geometry.Coordinates.All(GivenGeometry.IsSound) => "a coordinate of its Geometry is not a finite number of pixels.",
        _ when feature.Fields?.FirstOrDefault(field => field.Value is not null && Plain(field.Value) is null) is { Value: { } odd } field =>
            $"its field '{Spelling.Shorten(field.Key)}' is a {odd.GetType().Name}. Give a string, a number, a boolean or null.",
        _ => null,
    };

    private static object? Plain(object? value) => value switch
    {
        string or bool or double => value,
        // A double would round an identifier of more than 15 digits, and turn 0.1f into 0.10000000149.
        long or ulong or float or decimal or int or uint or short or ushort or byte or sbyte
            when Convert.ToString(value, CultureInfo.InvariantCulture) is { } text =>
            value is long or ulong && text.Length > 15 ? text : double.Parse(text, CultureInfo.InvariantCulture),
        _ => null,
    };

    private static MapFeature Translate(LabelFeature feature, int row, Geometry geometry)
    {
        var fields = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, value) in feature.Fields ?? Enumerable.Empty<KeyValuePair<string, object?>>())
        {
            if (Plain(value) is { } plain)
                fields.TryAdd(key, plain);
        }

        string Word(string key) => TextTemplate.TextOf(fields.GetValueOrDefault(key))?.Trim().ToLowerInvariant() ?? "";
        return new MapFeature
        {
            Layer = feature.Layer ?? "",
            Id = feature.Id ?? row.ToString(CultureInfo.InvariantCulture),
            Text = TextTemplate.TextOf(feature.Text),
            Kind = geometry switch { IPuntal => FeatureKind.Point, ILineal => FeatureKind.Line, _ => FeatureKind.Area },
            Geometry = geometry,
            Class = Word("class"),
            Type = Word("type"),
            Priority = feature.Priority,
            Importance = feature.Importance,
            Weight = feature.Importance,
            Pin = feature.Pin is { } pin ? new Pin(pin.X, pin.Y, feature.PinAngle) : null,
            LabelWidth = feature.LabelWidth,
            LabelHeight = feature.LabelHeight,
            Fields = fields,
        };
    }
}
