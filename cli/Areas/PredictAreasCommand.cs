using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;
using NetTopologySuite.Geometries;

namespace MapLabel.Cli.Areas;

internal static class PredictAreasCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("INPUT") { Description = "A map file with areas." };
        var output =
            new Option<string>("--out") { Description = "The points, in the input's system.", HelpName = "FILE.geojson", Required = true };
        var command = new Command("predict", "Writes one label point for each area.") { input, output };
        var options = new AreaOptions(command);
        AreaOptions.SetAction(command, async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(input);
            var file = new OutputFile(parsed.GetRequiredValue(output), [path]);
            var method = options.Method(parsed);
            var map = options.Load(parsed, path, cancellation);
            var areas = map.Scene.Features.Where(feature => feature.Kind == FeatureKind.Area).ToList();
            if (areas.Count == 0)
                throw new InputException($"{path}: there are no areas in it.");

            var points = await method.PlaceAsync([.. areas.Select(LabelledArea.MainPartOf)], cancellation);
            file.Write(stream =>
                Write(stream, map.View, areas.Zip(points, (area, point) => Feature(area, point.Point, point.Score, map.View))));
            var fallbacks = points.Count(point => point.Score is null);
            Console.Error.WriteLine(
                $"{areas.Count:N0} areas: {areas.Count - fallbacks:N0} placed by the network and {fallbacks:N0} by geometry.");
            if (map.Catalog.Skipped.Count > 0)
                Console.Error.WriteLine($"{map.Catalog.Skipped.Count:N0} features had no usable geometry or no name to show.");
        });
        return command.WithExample("maplabel areas predict lots.geojson --out numbers.geojson --placement upper-left");
    }

    private static void Write(Stream stream, MapView view, IEnumerable<JsonObject> features)
    {
        using var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (view.GeoJsonCrsName is { } crs)
        {
            json.WritePropertyName("crs");
            new JsonObject { ["type"] = "name", ["properties"] = new JsonObject { ["name"] = crs } }.WriteTo(json);
        }

        json.WriteStartArray("features");
        foreach (var feature in features)
            feature.WriteTo(json);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    // The point is not rounded, since that could push it out of a narrow area.
    private static JsonObject Feature(MapFeature area, Coordinate point, double? score, MapView view)
    {
        var (x, y) = view.ToOutput(point.X, point.Y);
        return new()
        {
            ["type"] = "Feature",
            ["properties"] = new JsonObject
            {
                ["feature_id"] = area.IdIsNumber ? JsonNode.Parse(area.Id) : area.Id,
                ["layer"] = area.Layer,
                ["text"] = area.Text,
                ["source"] = score is null ? "geometry" : "network",
                ["score"] = score,
            },
            ["geometry"] = new JsonObject { ["type"] = "Point", ["coordinates"] = new JsonArray(x, y) },
        };
    }
}
