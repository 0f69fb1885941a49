using System.Globalization;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Reads the fields that mean something to the engine. A value that makes no sense is left out, with a note.</summary>
internal sealed class FieldMeanings(SourceLayer layer, MapView view, ReadContext context)
{
    private const double LargestLabel = 10_000;
    private const double LeastImportance = 1e-6;

    private readonly FeatureSorter sorter = new(layer);
    private readonly ImportanceReader importances = new(layer.Schema, view);
    private readonly int priority = layer.Schema.Find("priority");
    private readonly int importance = layer.Schema.Find("importance");
    private readonly int population = RankFields.Population(layer.Schema);
    private readonly int pinAngle = layer.Schema.Find("pin_angle");
    private readonly int labelWidth = layer.Schema.Find("label_width");
    private readonly int labelHeight = layer.Schema.Find("label_height");
    private readonly HashSet<string> noted = [];
    private bool hasBlankImportance;
    private bool hasFractionalImportance;

    /// <summary>Adds the step that settles what projection and the choice of zoom need: each feature's id, text and pin.</summary>
    public static void ReadTextAndPins(SourceLayer layer, ReadContext context)
    {
        var schema = layer.Schema;
        int id = schema.Find("id"), pinX = schema.Find("pin_x"), pinY = schema.Find("pin_y");
        var text = layer.TextField is null ? -1 : schema.Find(layer.TextField);
        if (OvertureSorts.IsOverture(schema))
            context.Credit(OvertureSorts.Credit);
        layer.MayHavePins = pinX >= 0 || pinY >= 0;
        layer.Annotate(feature =>
        {
            if (feature.Id is null)
            {
                var given = FieldValue.Text(feature.Fields.At(id));
                feature.Id = given ?? feature.Row!.Value.ToString(CultureInfo.InvariantCulture);
                feature.IdIsRow = given is null;
                feature.IdIsNumber = given is null || feature.Fields.At(id) is double;
            }

            feature.Text = FieldValue.Text(feature.Fields.At(text));
            if (feature.Text?.Length > context.Limits.MaxTextLength)
                throw InputLimits.Exceeded(
                    layer.PlaceOf(feature), context.Limits.MaxTextLength, "characters in a label", "--max-text-length");
            if (layer.MayHavePins)
                feature.Pin = ReadPin(layer, feature, feature.Fields.At(pinX), feature.Fields.At(pinY), context.Options.SwapXY);
        });
    }

    /// <summary>The feature without its geometry, and with its pin still on the plane.</summary>
    public MapFeature ToFeature(SourceFeature feature, Shape shape)
    {
        var sort = feature.Sort ?? sorter.Of(feature);
        var isTagged = feature.Sort is not null;
        var isDrawnOnly = feature.Text is null && shape.Kind != FeatureKind.Point && !context.Options.TextIsOptional;
        var given = isTagged ? null : Number(feature, importance, LeastImportance, 1e12);

        // Where a layer gives importance on a scale of its own, a feature without it is an ordinary one.
        var hasOwnScale = !isTagged && importance >= 0;
        if (hasOwnScale)
            WarnOfBlanksAboveFractions(feature, given);
        return new MapFeature
        {
            Layer = layer.Name,
            Id = feature.Id!,
            IdIsNumber = feature.IdIsNumber,
            Text = feature.Text,
            Kind = feature.Shape.Kind,
            Class = sort.Class,
            Type = sort.Type,
            Priority = isTagged ? sort.Priority : Number(feature, priority, 0, 10),
            Importance = hasOwnScale ? given ?? 1 : isDrawnOnly ? null : importances.Of(feature, sort, shape),
            Weight = isTagged ? sort.Weight : given ?? WeightOf(feature.Fields.At(population)),
            Pin = feature.Pin is { } pin ? new Pin(pin[0], pin[1], Number(feature, pinAngle, -360, 360)) : null,
            LabelWidth = Number(feature, labelWidth, 0.01, LargestLabel),
            LabelHeight = Number(feature, labelHeight, 0.01, LargestLabel),
            Fields = feature.Fields,
        };
    }

    /// <summary>From 1 for a thousand people or fewer to 4 for a million or more.</summary>
    public static double WeightOf(object? people) =>
        ImportanceReader.PeopleOf(people) is { } count ? Math.Round(Math.Clamp(Math.Log10(count) - 2, 1, 4), 3) : 1;

    private static double[]? ReadPin(SourceLayer layer, SourceFeature feature, object? x, object? y, bool swapXY)
    {
        if (FieldValue.IsBlank(x) && FieldValue.IsBlank(y))
            return null;
        if (FieldValue.Number(x) is not { } pinX || FieldValue.Number(y) is not { } pinY)
        {
            var given = ReadContext.Shorten($"'{FieldValue.Text(x)}' and '{FieldValue.Text(y)}'");
            throw new InputException($"{layer.PlaceOf(feature)}: pin_x and pin_y must both be numbers or both be empty, not {given}.");
        }
        // The fields name their axes, so they are turned here to come out right when the whole layer is.
        return swapXY ? [pinY, pinX] : [pinX, pinY];
    }

    private void WarnOfBlanksAboveFractions(SourceFeature feature, double? given)
    {
        if (hasBlankImportance && hasFractionalImportance)
            return;

        hasBlankImportance |= given is null;
        hasFractionalImportance |= given is > LeastImportance and < 1;
        if (hasBlankImportance && hasFractionalImportance)
        {
            context.Notes.Add(
                $"{layer.PlaceOf(feature)}: importance is below 1 in some features and empty in others. "
                + "An empty one counts as 1, and so ranks above them. Write 0 for the least.");
        }
    }

    private double? Number(SourceFeature feature, int column, double least, double most)
    {
        if (feature.Fields.At(column) is not { } value)
            return null;
        var number = FieldValue.Number(value);
        if (number >= least && number <= most)
            return number;
        if (FieldValue.IsBlank(value))
            return null;

        // A priority or a weight beyond its range still says which end is meant. A size of nothing is how tables say "not set".
        var nearest = number is { } known && (column == priority || column == importance) ? Math.Clamp(known, least, most) : (double?)null;
        if (number != 0 && noted.Add(layer.Schema.Names[column]))
        {
            var given = ReadContext.Shorten(FieldValue.Text(value)!);
            context.Notes.Add(
                $"{layer.PlaceOf(feature)}: {layer.Schema.Names[column]} is '{given}', not a number from {least:N0} to {most:N0}. " +
                $"Such values are {(nearest is null ? "ignored" : "taken as the nearest in that range")}.");
        }
        return nearest;
    }
}
