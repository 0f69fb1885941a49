using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>
/// Finds what a layer's fields say of its labels, under the names that programs and people give them.
/// </summary>
internal sealed class LabelFields
{
    /// <summary>A Shapefile cuts the names of fields to this length.</summary>
    private const int ShortName = 10;

    private const double Point = 96.0 / 72;
    private const double Millimetre = 96 / 25.4;
    private const double LargestType = 500;
    private const double BoldWeight = 600;

    private readonly SourceLayer layer;
    private readonly Dictionary<string, int> columns = [];

    public LabelFields(SourceLayer layer)
    {
        this.layer = layer;
        Source = Has("LabelText") && Has("LabelWidth") && Has("LabelHeight") ? LabelSource.Qgis
            : Has("feature_id") && Has("font_size") && Has("kind") && Has("font") ? LabelSource.MapLabel
            : LabelSource.Other;
    }

    public LabelSource Source { get; }

    /// <summary>Whether they are ours, and were converted to a format that holds no lists.</summary>
    public bool LostLines => Source == LabelSource.MapLabel && layer.Format == "Shapefile" && !Has("lines");

    /// <summary>The field that holds the text, if it has a name that only labels give it.</summary>
    public string? TextField =>
        ColumnOf("text|LabelText|TextString|label_text|label") is >= 0 and var column
            ? layer.Schema.Names[column]
            : null;

    /// <summary>The label without its geometry. Null if it has no text.</summary>
    public FinishedLabel? Read(SourceFeature row)
    {
        if (FieldValue.Text(row.Fields.At(layer.Schema.Find(layer.TextField ?? ""))) is not { } text)
            return null;

        var cut = Text(row, "FontStyle|font_style")?.ToLowerInvariant();
        var label = new FinishedLabel
        {
            Text = text.ReplaceLineEndings("\n").Trim(),
            Box = default(Box),
            Source = Source,
            FeatureId = Text(row, "feature_id"),
            Layer = Text(row, "layer"),
            Size = SizeOf(row),
            CapHeight = Has("width") ? null : Number(row, "height|text_height|TxtHt"),
            Font = Text(row, "font|family|font_family|font_name"),
            Bold = cut?.Contains("bold") == true ? true : Flag(row, "bold|is_bold|font_bold") ?? BoldByWeight(row, cut),
            Italic = Flag(row, "italic|is_italic|font_italic") ?? cut?.Contains("italic"),
            LetterSpacing = Number(row, "letter_spacing|FontLetterSpacing") is { } spacing
                ? Math.Clamp(spacing, 0, 100)
                : null,
            Color = Color(row, "color|colour|font_color|font_colour|text_color|text_colour", "FontOpacity"),
            HaloColor = Color(row, "halo_color|halo_colour|BufferColor", "BufferOpacity"),
            HaloWidth = Number(row, "halo_width"),
        };
        return Source switch
        {
            LabelSource.MapLabel => AsOurs(label, row),
            LabelSource.Qgis => AsExtracted(label, row),
            _ => StyleOf(row)?.Under(label) ?? label,
        };
    }

    /// <summary>In degrees anticlockwise. QGIS counts the other way round.</summary>
    public double? AngleOf(SourceFeature row) =>
        -Number(row, "LabelRotation") ?? Number(row, "angle|rotation|text_angle|label_angle") ?? StyleOf(row)?.Angle;

    /// <summary>The width and height of an extracted label, in the units of the project that it came from.</summary>
    public (double Width, double Height) ExtentOf(SourceFeature row) =>
        (Number(row, "LabelWidth") ?? 0, Number(row, "LabelHeight") ?? 0);

    private DrawingStyle? StyleOf(SourceFeature row) =>
        Text(row, "OGR_STYLE") is ['L', 'A', 'B', 'E', 'L', ..] style ? new DrawingStyle(style) : null;

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Our files leave out what has its default value.</summary>
    private FinishedLabel AsOurs(FinishedLabel label, SourceFeature row)
    {
        var fitting = Fitting.None;
        foreach (var word in List(row, "fitting"))
            fitting |= Enum.TryParse<Fitting>(word, ignoreCase: true, out var step) ? step : Fitting.None;
        return label with
        {
            Name = label.Text,
            Text = List(row, "lines") is [_, ..] lines ? string.Join('\n', lines) : label.Text,
            Kind = Enum.TryParse<FeatureKind>(Text(row, "kind"), ignoreCase: true, out var kind) ? kind : null,
            Role = Enum.TryParse<Role>(Text(row, "role"), ignoreCase: true, out var role) ? role : Role.Name,
            Bold = label.Bold ?? false,
            Italic = label.Italic ?? false,
            LetterSpacing = label.LetterSpacing ?? 0,
            HaloColor = label.HaloColor ?? LabelStyle.Default.HaloColor,
            HaloWidth = label.HaloWidth ?? LabelStyle.Default.HaloWidth,
            ShieldColor = Color(row, "shield_color", opacity: ""),
            Icon = Text(row, "icon") ?? "",
            Fitting = fitting,
        };
    }

    private FinishedLabel AsExtracted(FinishedLabel label, SourceFeature row) => label with
    {
        IsPlaced = Flag(row, "LabelUnplaced") != true,
        HaloWidth = Flag(row, "BufferDraw") == false ? 0 : Number(row, "BufferSize") * Point,
    };

    /// <summary>In px. QGIS and ArcGIS give points. Elsewhere the value or the field's name may give a unit.</summary>
    private double? SizeOf(SourceFeature row)
    {
        var column =
            ColumnOf("font_size|size|text_size|font_size_px|size_px|font_size_pt|size_pt|font_size_mm|size_mm");
        if (FieldValue.IsBlank(row.Fields.At(column)))
            return null;

        var given = FieldValue.Text(row.Fields.At(column))!.Trim().ToLowerInvariant();
        var unit = char.IsLetter(given[^1]) ? given : Bare(layer.Schema.Names[column]);
        var pixels = unit[^Math.Min(2, unit.Length)..] switch
        {
            "px" => 1,
            "pt" => Point,
            "mm" => Millimetre,
            _ => Source == LabelSource.Qgis || Has("TextString") ? Point : 1,
        };
        var size = FieldValue.Parse(given is [.., 'p', 'x' or 't'] or [.., 'm', 'm'] ? given[..^2] : given) * pixels;
        return size switch
        {
            0 => null,
            >= 1 and <= LargestType => size,
            _ => throw Fault(row, column, "a size of type, such as 12, 9pt or 2.5mm"),
        };
    }

    private bool? BoldByWeight(SourceFeature row, string? cut) => Text(row, "font_weight")?.ToLowerInvariant() switch
    {
        null => cut is null ? null : false,
        var weight => weight.Contains("bold") || FieldValue.Parse(weight) >= BoldWeight,
    };

    private string? Color(SourceFeature row, string names, string opacity)
    {
        if (Text(row, names) is not { } text)
            return null;

        // A drawing numbers its colours, and only its plot style says what they are.
        if (text.Length <= 3 && text.All(char.IsAsciiDigit))
            return null;

        // QGIS stores a colour as its channels, and a table may leave out the #.
        var channels = text.Split(',').Take(4).Select(FieldValue.Parse).ToList();
        var color = CssColor.Parse(text) ?? CssColor.Parse($"#{text}")
            ?? Rgba.FromChannels(
                [.. channels.Select((value, index) => (object?)(index == 3 ? value / Rgba.FullChannel : value))])
            ?? throw Fault(row, ColumnOf(names), "a colour, such as #36709e, navy or 54,112,158");
        return (color with { Alpha = color.Alpha * (Number(row, opacity) ?? 100) / 100 }).Clamped().ToHex();
    }

    private bool? Flag(SourceFeature row, string names) => Text(row, names)?.ToLowerInvariant() switch
    {
        null => null,
        "true" or "1" or "-1" or "yes" or "y" or "t" or "x" or "bold" or "italic" => true,
        "false" or "0" or "no" or "n" or "f" or "normal" or "regular" => false,
        _ => throw Fault(row, ColumnOf(names), "true or false"),
    };

    private double? Number(SourceFeature row, string names) => Text(row, names) is null
        ? null
        : FieldValue.Number(row.Fields.At(ColumnOf(names))) ?? throw Fault(row, ColumnOf(names), "a number");

    private string? Text(SourceFeature row, string names) =>
        row.Fields.At(ColumnOf(names)) is var value && FieldValue.IsBlank(value)
            ? null
            : FieldValue.Text(value)?.Trim();

    /// <summary>A GeoPackage holds a list as its JSON, and GeoJSON's reader as lines.</summary>
    private string[] List(SourceFeature row, string name)
    {
        var text = Text(row, name);
        if (text is not ['[', .., ']'])
            return text?.Split('\n') ?? [];
        try
        {
            return [.. JsonElement.Parse(text).EnumerateArray().Select(item => item.ToString())];
        }
        catch (JsonException)
        {
            return text.Split('\n');
        }
    }

    private bool Has(string name) => ColumnOf(name) >= 0;

    /// <param name="names">Parted by <c>|</c>. The first that the layer has counts.</param>
    private int ColumnOf(string names)
    {
        if (columns.TryGetValue(names, out var known))
            return known;
        var own = layer.Schema.Names.Select(Bare).ToList();
        var spellings = names.Split('|', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(name => new[] { Bare(name), Bare(name[..Math.Min(ShortName, name.Length)]) });
        return columns[names] = spellings.Select(name => own.IndexOf(name)).FirstOrDefault(column => column >= 0, -1);
    }

    private InputException Fault(SourceFeature row, int column, string expected) => new(
        $"{layer.File}, label {row.Row + 1}: {ReadContext.Shorten(layer.Schema.Names[column])} is "
        + $"'{ReadContext.Shorten(FieldValue.Text(row.Fields.At(column)) ?? "")}'. It must be {expected}.");
}
