using System.Globalization;
using MapLabel.Engine;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Areas.Models;

/// <summary>What a model's ONNX metadata says about its use.</summary>
/// <param name="CellSize">The side of one area's cell, in pixels.</param>
/// <param name="Planes">1 if it sees only boundaries, 2 if also interiors.</param>
/// <param name="Sigma">The width of its peaks, in heat-map pixels.</param>
internal sealed record ModelFacts(AreaPlacement Style, int CellSize, int Planes, double Sigma)
{
    public const int FormatVersion = 1;
    public const string ImageInput = "image";
    public const string CellsInput = "cells";
    public const string HeatOutput = "heat";

    public static IReadOnlyList<int> CellSizes { get; } = [32, 64, 128, 256, 512];

    public Dictionary<string, string> ToMetadata() => new()
    {
        ["maplabel.formatVersion"] = FormatVersion.ToString(CultureInfo.InvariantCulture),
        ["maplabel.style"] = AreaStyles.NameOf(Style),
        ["maplabel.cellSize"] = CellSize.ToString(CultureInfo.InvariantCulture),
        ["maplabel.planes"] = Planes.ToString(CultureInfo.InvariantCulture),
        ["maplabel.sigma"] = Sigma.ToString(CultureInfo.InvariantCulture),
    };

    public static ModelFacts Read(IReadOnlyDictionary<string, string> metadata, string file)
    {
        var version = Number("formatVersion", value => value >= 1);
        if (version > FormatVersion)
            throw new InputException(
                $"{file}: the model has format {version}, and this release reads up to {FormatVersion}. Update MapLabel.");

        return new(
            AreaStyles.Parse(metadata.GetValueOrDefault("maplabel.style")) ?? throw Lacks("style"),
            (int)Number("cellSize", value => CellSizes.Any(size => size == value)),
            (int)Number("planes", value => value is 1 or 2),
            Number("sigma", value => value is > 0 and <= 16));

        double Number(string key, Func<double, bool> isValid) =>
            double.TryParse(metadata.GetValueOrDefault("maplabel." + key), CultureInfo.InvariantCulture, out var value) && isValid(value)
                ? value
                : throw Lacks(key);

        InputException Lacks(string key) =>
            new($"{file}: not an area model from MapLabel's trainer (no valid 'maplabel.{key}' in its metadata).");
    }
}
