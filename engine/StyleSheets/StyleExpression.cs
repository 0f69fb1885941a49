using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.StyleSheets;

/// <summary>An expression in one of our own styles: a rule's filter, or the value of a key.</summary>
internal sealed class StyleExpression
{
    private readonly Expression expression;
    private readonly StyleOrigin at;

    private StyleExpression(JsonNode? json, ValueKind kind, StyleOrigin at)
    {
        this.at = at;
        expression = Expression.Parse(json, kind, at.Where);
        if (expression.UsesLiveState)
            throw at.Error("this reads the state of a running map, which is not known while labels are placed.");
    }

    public Expression Parsed => expression;

    public static StyleExpression ReadValue(JsonElement json, ValueKind kind, StyleOrigin at) =>
        json.ValueKind == JsonValueKind.Array
            ? new(JsonArray.Create(json), kind, at)
            : throw at.Expected("an expression such as [\"get\", \"name\"]", json);

    public static StyleExpression ReadFilter(JsonElement json, StyleOrigin at)
    {
        JsonNode? filter = json.ValueKind switch
        {
            JsonValueKind.Array => JsonArray.Create(json),
            JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
            _ => throw at.Expected("an expression such as [\">\", [\"get\", \"population\"], 5000]", json),
        };
        return new(Legacy.Filter(filter, at.Where), ValueKind.Boolean, at);
    }

    /// <summary>The zoom that it sees. On a web map that moves on only at whole zooms and at its own stops.</summary>
    public double? ZoomIn(StyleView view)
    {
        if (!expression.UsesZoom)
            return 0;
        if (view is not { IsStep: true, Zoom: { } zoom })
            return view.Zoom;

        var held = Math.Floor(zoom);
        foreach (var stop in expression.ZoomStops)
        {
            if (stop > held && stop <= zoom)
                held = stop;
        }
        return held;
    }

    /// <summary>Null if it fails, as it does where it needs the zoom of a map that has none.</summary>
    public object? ValueFor(MapFeature feature, StyleView view)
    {
        if (ZoomIn(view) is not { } zoom)
            return null;
        var input = new ExpressionInput
        {
            Zoom = zoom,
            Properties = feature.Fields,
            Id = IdOf(feature),
            GeometryType = ExpressionInput.GeometryTypeOf(feature.Kind),
            Degrees = expression.UsesGeometry ? DegreesOf(feature, view) : null,
        };
        return expression.TryEvaluate(input, out var value) ? value : null;
    }

    private static object IdOf(MapFeature feature) =>
        feature.IdIsNumber && FieldValues.NumberOf(feature.Id) is { } number ? number : feature.Id;

    private Func<Geometry> DegreesOf(MapFeature feature, StyleView view) =>
        () => view.ToDegrees?.Invoke(feature.Geometry)
            ?? throw at.Error("'within' and 'distance' need a map that has a place on the Earth.");
}
