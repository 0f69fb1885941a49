using System.Text.Json.Nodes;

namespace MapLabel.Engine.Expressions;

/// <summary>A checked expression of the MapLibre style specification. Many threads may evaluate it at once.</summary>
internal sealed class Expression
{
    private readonly Term term;

    private Expression(Term term, Findings findings)
    {
        this.term = term;
        Fields = findings.ReadsAnyField ? null : findings.Fields;
        ZoomStops = [.. findings.ZoomStops];
        Constants = findings.Constants;
    }

    public DataType Type => term.Type;

    public bool UsesZoom => term.ZoomReads > 0;

    public bool UsesFeature => term.Needs.HasFlag(Needs.Feature);

    /// <summary>Whether it calls <see cref="ExpressionInput.Degrees"/>.</summary>
    public bool UsesGeometry => term.Needs.HasFlag(Needs.Geometry);

    /// <summary>Whether it reads what only a running map knows, such as <c>feature-state</c>.</summary>
    public bool UsesLiveState => term.Needs.HasFlag(Needs.LiveState);

    /// <summary>The properties that it reads. Null if it may read any.</summary>
    public IReadOnlySet<string>? Fields { get; }

    /// <summary>
    /// In rising order, the stops of its curves over the zoom, and the zooms at which a comparison changes.
    /// </summary>
    public IReadOnlyList<double> ZoomStops { get; }

    /// <summary>The numbers, texts and colours that stand in it, or that parts of it always give.</summary>
    public IReadOnlySet<object> Constants { get; }

    /// <summary>Reads a literal or an expression. As in a filter, <c>zoom</c> may stand anywhere in it.</summary>
    /// <param name="place">The file and key, with which every message about it starts.</param>
    public static Expression Parse(JsonNode? json, ValueKind expected, string place) =>
        Parse(json, DataType.Of(expected), place, new Findings { IsMixedType = expected == ValueKind.MixedType });

    public static Expression Parse(JsonNode? json, DataType? expected, string place) =>
        Parse(json, expected, place, new Findings());

    private static Expression Parse(JsonNode? json, DataType? expected, string place, Findings findings)
    {
        var site = new Site(place, "", Scope: null, findings);

        // A property that takes a text also takes a number, where an operator would refuse it.
        var fit = expected == DataType.Text ? Fit.Convert : Fit.Usual;
        return new Expression(Parser.Parse(PlainJson.Read(json, place), expected, site, fit), findings);
    }

    /// <summary>Reads a layout or paint value, in which MapLibre allows just one curve over the zoom.</summary>
    public static Expression ParseProperty(JsonNode? json, DataType? expected, string place)
    {
        var expression = Parse(json, expected, place);
        if (expression.term is { ZoomReads: 0 } or { ZoomReads: 1, IsZoomCurve: true })
            return expression;
        throw new InputException(
            $"{place}: [\"zoom\"] may be used only once here, as the input of an outermost step or interpolate.");
    }

    /// <summary>False if it fails for this input, as when a number is expected and the field is missing.</summary>
    /// <exception cref="InputException">It would build a text or list beyond <see cref="Limits.Length"/>.</exception>
    public bool TryEvaluate(ExpressionInput input, out object? value)
    {
        value = term.Evaluate(input);
        if (value is not Failure)
            return true;
        value = null;
        return false;
    }
}
