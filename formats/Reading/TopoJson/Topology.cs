using System.Text.Json;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.TopoJson;

/// <summary>A TopoJSON file's arcs and its transform, from which its geometries get their positions.</summary>
internal sealed class Topology(string file, ReadContext context)
{
    /// <summary>A MultiPolygon lists polygons, which list rings, which list arcs.</summary>
    private const int DeepestList = 3;

    private readonly GeoJsonCoordinates coordinates = new(file, context);
    private readonly List<double[]> arcs = [];
    private double[] scale = [1, 1];
    private double[] translation = [0, 0];
    private bool isQuantized;
    private long bytesOfGeometry;

    public void ReadArcs(ref JsonTokens json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
            throw new FormatException("\"arcs\" must be an array.");

        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            var parts = coordinates.Read(ref json, out var depth);
            if (depth is not (0 or 2))
                throw new FormatException("an arc must be a list of positions.");
            arcs.Add(depth == 0 ? [] : parts[0][0]);
        }
    }

    public void ReadTransform(ref JsonTokens json)
    {
        isQuantized = json.TokenType == JsonTokenType.StartObject;
        if (!isQuantized && json.TokenType != JsonTokenType.Null)
            throw new FormatException("\"transform\" must be an object.");

        while (isQuantized && json.NextMember() is { } name)
        {
            if (name == "scale")
                scale = ReadPair(ref json);
            else if (name == "translate")
                translation = ReadPair(ref json);
            else
                json.Skip();
        }
    }

    public double[][][] ReadPoints(ref JsonTokens json)
    {
        var parts = coordinates.Read(ref json, out _);
        foreach (var path in parts.SelectMany(part => part))
        {
            for (var i = 0; i < path.Length; i++)
                path[i] = Transformed(path[i], axis: i % 2);
        }

        return parts;
    }

    /// <summary>Reads the numbers of a geometry's arcs, however they are nested, and gives its parts.</summary>
    public double[][][] ReadPaths(ref JsonTokens json)
    {
        bytesOfGeometry = 0;
        List<double[][]> parts = [];
        if (json.TokenType != JsonTokenType.Null && ReadList(ref json, parts, level: 1) is { } path)
            parts.Add([path]);
        return [.. parts];
    }

    private double[] ReadPair(ref JsonTokens json) =>
        coordinates.Read(ref json, out var depth) is [[var pair]] && depth == 1
            ? pair
            : throw new FormatException("a transform's scale and translate must have two numbers each.");

    /// <summary>Returns the path, if it is a list of numbers. A list of paths is added to the parts.</summary>
    private double[]? ReadList(ref JsonTokens json, List<double[][]> parts, int level)
    {
        if (json.TokenType != JsonTokenType.StartArray || level > DeepestList)
            throw new FormatException("a geometry's \"arcs\" must be lists of the numbers of arcs.");

        List<double> path = [];
        List<double[]> paths = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (json.TokenType == JsonTokenType.Number)
                Append(path, JsonNumber.Read(ref json));
            else if (ReadList(ref json, parts, level + 1) is { } inner)
                paths.Add(inner);
        }

        if (paths.Count > 0)
            parts.Add([.. paths]);
        return path.Count > 0 ? [.. path] : null;
    }

    /// <param name="number">-1 is the first arc backwards, -2 the second, and so on.</param>
    private void Append(List<double> path, double number)
    {
        var index = number < 0 ? -number - 1 : number;
        if (!double.IsInteger(index) || index >= arcs.Count)
            throw new FormatException($"there is no arc {number}. The file has {arcs.Count:N0}.");

        var arc = Decoded(arcs[(int)index]);
        var vertices = arc.Length / 2;

        // Each arc begins where the one before has ended.
        for (var step = path.Count > 0 ? 1 : 0; step < vertices; step++)
        {
            var vertex = number < 0 ? vertices - 1 - step : step;
            path.Add(arc[2 * vertex]);
            path.Add(arc[2 * vertex + 1]);
        }
    }

    private double[] Decoded(double[] arc)
    {
        // A small file can use one long arc without end.
        var bytes = (long)arc.Length * sizeof(double);
        context.Cancel.ThrowIfCancellationRequested();
        context.CountUnpackedBytes(file, bytes);
        LongValues.Check(bytesOfGeometry += bytes, context.Limits.MaxShapeBytes);
        if (!isQuantized)
            return arc;

        // A quantized arc holds the steps from one position to the next.
        var decoded = new double[arc.Length];
        Span<double> sums = [0, 0];
        for (var i = 0; i < arc.Length; i++)
        {
            sums[i % 2] += arc[i];
            decoded[i] = Transformed(sums[i % 2], axis: i % 2);
        }

        return decoded;
    }

    private double Transformed(double ordinate, int axis) => ordinate * scale[axis] + translation[axis];
}
