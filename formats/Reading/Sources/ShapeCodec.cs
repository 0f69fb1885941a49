using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// Packs shapes without losing a bit. A path whose vertices all lie on a grid is stored as steps from one to the next,
/// in about a third of the bytes. Any other is stored as it is.
/// </summary>
/// <param name="stepsPerUnit">The grid.</param>
internal sealed class ShapeCodec(double stepsPerUnit)
{
    /// <summary>Every whole number up to this is a double.</summary>
    private const double MostSteps = 1L << 52;

    /// <summary>For degrees with up to seven decimals, as OpenStreetMap's are.</summary>
    public static ShapeCodec Decimal { get; } = new(1e7);

    /// <summary>For metres, to a quarter of a millimetre.</summary>
    public static ShapeCodec Binary { get; } = new(4096);

    /// <summary>Moves a path's vertices onto the grid.</summary>
    public void Snap(double[] path)
    {
        for (var i = 0; i < path.Length; i++)
            path[i] = Math.Round(path[i] * stepsPerUnit) / stepsPerUnit;
    }

    public void Write(ByteWriter writer, Shape shape)
    {
        writer.Byte((int)shape.Kind);
        writer.Count(shape.Parts.Length);
        foreach (var part in shape.Parts)
        {
            writer.Count(part.Length);
            foreach (var path in part)
                WritePath(writer, path);
        }
    }

    public Shape Read(ByteReader reader)
    {
        var kind = (FeatureKind)reader.Byte();
        var parts = new double[reader.Count()][][];
        for (var i = 0; i < parts.Length; i++)
        {
            var part = parts[i] = new double[reader.Count()][];
            for (var j = 0; j < part.Length; j++)
                part[j] = ReadPath(reader);
        }

        return new Shape(kind, parts);
    }

    /// <summary>Reads a shape that is one point, without making its arrays. False for any other.</summary>
    public bool TryReadPoint(ByteReader reader, Span<double> spot)
    {
        var isOnePath = (FeatureKind)reader.Byte() == FeatureKind.Point && reader.Count() == 1 && reader.Count() == 1;
        if (!isOnePath)
            return false;

        var isOnGrid = reader.Flag();
        if (reader.Count() != (isOnGrid ? 2 : 2 * sizeof(double)))
            return false;
        spot[0] = isOnGrid ? reader.Signed() / stepsPerUnit : reader.Number();
        spot[1] = isOnGrid ? reader.Signed() / stepsPerUnit : reader.Number();
        return true;
    }

    /// <summary>One path of a shape, as its vertices.</summary>
    public (double X, double Y)[] ReadSpots(ByteReader reader)
    {
        if (!reader.Flag())
            return reader.Structs<(double, double)>();
        var spots = new (double X, double Y)[reader.Count() / 2];
        ReadSteps(reader, MemoryMarshal.Cast<(double, double), double>(spots.AsSpan()));
        return spots;
    }

    public void WritePath(ByteWriter writer, ReadOnlySpan<double> path)
    {
        var start = writer.Length;
        writer.Flag(true);
        if (TryWriteSteps(writer, path))
            return;

        writer.Length = start;
        writer.Flag(false);
        writer.Structs(path);
    }

    private bool TryWriteSteps(ByteWriter writer, ReadOnlySpan<double> path)
    {
        writer.Count(path.Length);
        long lastX = 0, lastY = 0;
        for (var i = 0; i < path.Length; i += 2)
        {
            var x = Math.Round(path[i] * stepsPerUnit);
            var y = Math.Round(path[i + 1] * stepsPerUnit);
            var isOnGrid = x / stepsPerUnit == path[i] && y / stepsPerUnit == path[i + 1];
            if (!isOnGrid || Math.Abs(x) + Math.Abs(y) > MostSteps)
                return false;

            writer.Signed((long)x - lastX);
            writer.Signed((long)y - lastY);
            (lastX, lastY) = ((long)x, (long)y);
        }

        return true;
    }

    private double[] ReadPath(ByteReader reader)
    {
        if (!reader.Flag())
            return reader.Structs<double>();
        var path = new double[reader.Count()];
        ReadSteps(reader, path);
        return path;
    }

    private void ReadSteps(ByteReader reader, Span<double> path)
    {
        long x = 0, y = 0;
        for (var i = 0; i < path.Length; i += 2)
        {
            path[i] = (x += reader.Signed()) / stepsPerUnit;
            path[i + 1] = (y += reader.Signed()) / stepsPerUnit;
        }
    }
}
