using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace MapLabel.Engine.StyleSheets;

/// <summary>A length or an area as a style writes it, in px or square px.</summary>
/// <param name="IsOnGround">Whether it is the true size, which the map's scale has yet to reduce.</param>
internal readonly record struct Measure(double Pixels, bool IsOnGround);

/// <summary>Reads numbers with units, such as <c>7pt</c> or <c>25mm2</c>. A map has 96 px to the inch.</summary>
internal static partial class Units
{
    public const string PaperPattern = "^[0-9]*[.]?[0-9]+ ?(px|pt|mm|cm|in)$";

    private const double PerInch = 96;
    private const double PerMillimetre = PerInch / 25.4;
    private const double PerMetre = 1000 * PerMillimetre;

    private static readonly Dictionary<string, Measure> Lengths = new()
    {
        ["px"] = new(1, IsOnGround: false),
        ["pt"] = new(PerInch / 72, IsOnGround: false),
        ["mm"] = new(PerMillimetre, IsOnGround: false),
        ["cm"] = new(10 * PerMillimetre, IsOnGround: false),
        ["in"] = new(PerInch, IsOnGround: false),
        ["m"] = new(PerMetre, IsOnGround: true),
        ["km"] = new(1000 * PerMetre, IsOnGround: true),
    };

    public static string[] OnPaper { get; } = ["px", "pt", "mm", "cm", "in"];

    public static double PixelsPer(string unit) => Lengths[unit].Pixels;

    /// <summary>Null unless it is a number with a unit of the paper.</summary>
    public static double? PixelsOf(string text) =>
        Parse(text, isArea: false) is { IsOnGround: false } length ? Math.Round(length.Pixels, 3) : null;

    /// <summary>A bare number is in px.</summary>
    public static Measure Read(JsonElement json, StyleOrigin at, bool isArea)
    {
        if (json.ValueKind == JsonValueKind.Number)
            return new Measure(json.GetDouble(), IsOnGround: false);
        if (json.ValueKind == JsonValueKind.String && Parse(json.GetString()!, isArea) is { } measure)
            return measure;

        var wanted = isArea
            ? "an area in square px, or one such as \"25mm2\", \"4ha\" or \"10km2\""
            : "a length in px, or one such as \"10mm\", \"7pt\" or \"2km\"";
        throw at.Expected(wanted, json);
    }

    private static Measure? Parse(string text, bool isArea)
    {
        var match = NumberAndUnit().Match(text.Trim().ToLowerInvariant());
        if (!match.Success)
            return null;

        var number = double.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
        var name = match.Groups["unit"].Value;
        var isSquared = match.Groups["squared"].Success;
        if (isArea && name == "ha" && !isSquared)
            return new Measure(number * Math.Pow(100 * PerMetre, 2), IsOnGround: true);
        if (isArea != isSquared || !Lengths.TryGetValue(name, out var unit))
            return null;
        return unit with { Pixels = number * Math.Pow(unit.Pixels, isArea ? 2 : 1) };
    }

    [GeneratedRegex(@"\A(?<number>[0-9]{0,12}\.?[0-9]{1,12}) ?(?<unit>[a-z]{1,2})(?<squared>[2²])?\z")]
    private static partial Regex NumberAndUnit();
}
