using System.Text.Json;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>A key's value that is given as <c>{"expression": […]}</c>.</summary>
internal sealed class ComputedValue
{
    private const string Member = "expression";
    private const string UnitMember = "unit";

    private readonly Computation computation;
    private readonly HashSet<object> written;
    private readonly double pixelsPerUnit;

    /// <summary>For a label's text, the field that the result is kept in, and the key's value that reads it.</summary>
    private readonly (string Name, object? Value) label;

    private ComputedValue(StyleKey key, JsonElement json, StyleExpression expression, double pixelsPerUnit)
    {
        this.pixelsPerUnit = pixelsPerUnit;
        computation = key.Value.Computation!;
        Json = json;
        Expression = expression;

        var constants = expression.Parsed.Constants;
        var colours = constants.OfType<string>().Select(CssColor.Parse).OfType<object>();
        written = [.. constants.Select(InPixels).OfType<object>(), .. colours];
        if (computation.IsLabel)
        {
            label.Name = ComputedFields.NameFor(key);
            label.Value = computation.Settle(label.Name, written);
            Template = new TextTemplate([label.Name]) { Source = expression.Parsed };
        }
    }

    public JsonElement Json { get; }

    public StyleExpression Expression { get; }

    /// <summary>Null unless it is the text of a label.</summary>
    public TextTemplate? Template { get; }

    public object? Utmost => computation.Utmost;

    /// <summary>Null if the key is given a plain value.</summary>
    public static ComputedValue? Read(StyleKey key, JsonElement json, StyleOrigin at)
    {
        if (key.Value.Computation is not { } computation || json.ValueKind != JsonValueKind.Object)
            return null;
        var unit = 1.0;
        var hasUnit = key.Value.IsLength && json.TryGetProperty(UnitMember, out _);
        if (hasUnit)
        {
            var name = StyleValue.Choice(Units.OnPaper).Read(json.GetProperty(UnitMember), at.At(UnitMember));
            unit = Units.PixelsPer((string)name!);
        }

        if (!json.TryGetProperty(Member, out var body) || json.GetPropertyCount() > (hasUnit ? 2 : 1))
            throw at.Expected($"a plain value, or an object with nothing but \"{Member}\"", json);

        at = at.At(Member);
        var expression = key.Name == StyleKeys.Text ? MixedText.Read(body, at) : ReadExpression(body, computation, at);
        var computed = new ComputedValue(key, json, expression, unit);
        computed.RefuseFiles(at);
        computed.RefuseUselessConstant(at);
        return computed;
    }

    /// <summary>What the key is set to for one feature. Null leaves it as it was.</summary>
    /// <param name="fields">
    /// Gains the result if it is a label's text. The key is then set to read it from there.
    /// </param>
    public object? For(MapFeature feature, StyleView view, ref ComputedFields? fields)
    {
        var result = Expression.ValueFor(feature, view);
        if (result is null)
            return null;
        if (!computation.IsLabel)
            return computation.Settle(InPixels(result), written);

        fields ??= new ComputedFields(feature.Fields);
        if (result is FormattedText formatted)
            return MixedText.Settle(formatted, (string[])label.Value!, written, fields);
        fields.Set(label.Name, (string)result);
        return label.Value;
    }

    private static StyleExpression ReadExpression(JsonElement json, Computation computation, StyleOrigin at)
    {
        try
        {
            return StyleExpression.ReadValue(json, computation.TakesList ? ValueKind.Any : computation.Kind, at);
        }
        catch (InputException) when (computation.TakesList)
        {
            // Lists of different lengths have one type only where a list is expected.
            return StyleExpression.ReadValue(json, ValueKind.Texts, at);
        }
    }

    private object? InPixels(object? result) =>
        pixelsPerUnit != 1 && result is double number ? Math.Round(number * pixelsPerUnit, 3) : result;

    private void RefuseFiles(StyleOrigin at)
    {
        if (written.OfType<string>().FirstOrDefault(IsFile) is { } file)
        {
            throw at.Error($"an expression cannot name a file, as '{Spelling.Shorten(file)}' does. "
                + "Give the file as a plain value, in a rule with a filter.");
        }

        bool IsFile(string text) =>
            computation.FileEndings.Any(ending => text.TrimEnd().EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    private void RefuseUselessConstant(StyleOrigin at)
    {
        var parsed = Expression.Parsed;
        if (parsed.UsesFeature || parsed.UsesZoom || parsed.Type == DataType.Formatted)
            return;
        if (!parsed.TryEvaluate(new ExpressionInput(), out var result) || computation.Settle(result, written) is null)
            throw at.Error($"it always gives {Parser.Quote(result)}, which this key cannot take from an expression.");
    }
}
