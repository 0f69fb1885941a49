using MapLabel.Engine.Settings;
using static System.FormattableString;

namespace MapLabel.Engine.Expressions;

/// <summary>The options of a section of <c>format</c>, in the order of <see cref="Names"/>.</summary>
internal static class PartOptions
{
    public const double LeastScale = 0.25;
    public const double MostScale = 4;

    /// <summary>The sections of one <c>format</c> that may have options, in one of our own styles.</summary>
    public const int MostSections = 16;

    private const string Scale = "font-scale";
    private const string Font = "text-font";
    private const string Color = "text-color";
    private const string Align = "vertical-align";

    private static readonly string[] Switches = ["bold", "italic", "uppercase"];
    private static readonly string[] Names = [Scale, Font, Color, Align, .. Switches];

    public static Term?[] None => new Term?[Names.Length];

    public static Term?[] Read(Call call, int index) =>
        call.Site.Findings.IsMixedType ? OfOwnStyle(call, index) : OfMapLibre(call, index);

    /// <param name="values">What the terms gave.</param>
    public static TextSection Section(string text, ImageName? image, object?[] values)
    {
        var fonts =
            values[1] is string font ? [font] : (values[1] as IReadOnlyList<object?>)?.OfType<string>().ToArray();
        return new TextSection(text, image, values[0] as double?, fonts, values[2] as Rgba?)
        {
            VerticalAlign = values[3] as string,
            Bold = values[4] as bool?,
            Italic = values[5] as bool?,
            Uppercase = values[6] as bool?,
        };
    }

    /// <summary>MapLibre passes over what it does not know.</summary>
    private static Term?[] OfMapLibre(Call call, int index)
    {
        var align = call.Option(index, Align, DataType.Text);
        if (align?.Constant is not (null or "bottom" or "center" or "top"))
            throw call.Site.At(index).Error("vertical-align must be bottom, center or top.");
        return
        [
            call.Option(index, Scale, DataType.Number),
            call.Option(index, Font, DataType.Texts),
            call.Option(index, Color, DataType.Color),
            align,
            .. new Term?[Switches.Length],
        ];
    }

    private static Term?[] OfOwnStyle(Call call, int index)
    {
        var site = call.Site.At(index);
        var options = (IReadOnlyDictionary<string, object?>)call[index]!;
        var known = Names.Where(name => name != Align).ToList();
        if (options.ContainsKey(Align))
            throw site.At(Align).Error("the parts of a line always share its baseline.");
        if (options.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
            throw site.Error(
                $"'{Spelling.Shorten(unknown)}' is not an option. A part takes {string.Join(", ", known)}.");

        var scale = call.Option(index, Scale, DataType.Number);
        if (scale?.Constant is double and (< LeastScale or > MostScale))
            throw site.At(Scale).Error(
                Invariant($"expected a share of the label's size from {LeastScale} to {MostScale}."));
        return
        [
            scale,
            FontOf(call, options.GetValueOrDefault(Font), site.At(Font)),
            call.Option(index, Color, DataType.Color),
            null,
            .. Switches.Select(name => call.Option(index, name, DataType.Boolean)),
        ];
    }

    /// <summary>One name, or a list of them with or without <c>literal</c>.</summary>
    private static Term? FontOf(Call call, object? json, Site site)
    {
        if (json is null)
            return null;
        if (json is object?[] and [string first, ..] names
            && names.All(name => name is string) && !Parser.IsOperator(first))
            json = first;

        try
        {
            return call.Include(Parser.Parse(json, DataType.Text, site));
        }
        catch (InputException) when (json is object?[])
        {
            return call.Include(Parser.Parse(json, DataType.Texts, site));
        }
    }
}
