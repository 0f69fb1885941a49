namespace MapLabel.Engine.Expressions;

/// <summary>A type of the expression language, under the name that <c>typeof</c> gives it.</summary>
/// <param name="Item">Null unless it is an array.</param>
/// <param name="Length">Null unless it is an array of known length.</param>
internal sealed record DataType(string Name, DataType? Item = null, int? Length = null)
{
    /// <summary>Not known until the expression is evaluated.</summary>
    public static readonly DataType Value = new("value");
    public static readonly DataType Null = new("null");
    public static readonly DataType Boolean = new("boolean");
    public static readonly DataType Number = new("number");
    public static readonly DataType Text = new("string");
    public static readonly DataType Object = new("object");
    public static readonly DataType Color = new("color");
    public static readonly DataType Collator = new("collator");
    public static readonly DataType Formatted = new("formatted");
    public static readonly DataType Image = new("resolvedImage");
    public static readonly DataType Padding = new("padding");
    public static readonly DataType AnchorOffsets = new("variableAnchorOffsetCollection");
    public static readonly DataType Projection = new("projectionDefinition");

    /// <summary>One number, or a list of them.</summary>
    public static readonly DataType NumberArray = new("numberArray");

    /// <summary>One colour, or a list of them.</summary>
    public static readonly DataType ColorArray = new("colorArray");

    public static readonly DataType Numbers = ArrayOf(Number);
    public static readonly DataType Texts = ArrayOf(Text);

    public bool IsArray => Item is not null;

    public static DataType ArrayOf(DataType item, int? length = null) => new("array", item, length);

    /// <summary>Null for <see cref="ValueKind.Any"/>.</summary>
    public static DataType? Of(ValueKind kind) => kind switch
    {
        ValueKind.Boolean => Boolean,
        ValueKind.Number => Number,
        ValueKind.Text => Text,
        ValueKind.Color => Color,
        ValueKind.Formatted or ValueKind.MixedType => Formatted,
        ValueKind.Image => Image,
        ValueKind.Numbers => Numbers,
        ValueKind.Texts => Texts,
        ValueKind.Padding => Padding,
        ValueKind.AnchorOffsets => AnchorOffsets,
        _ => null,
    };

    public static DataType Of(object? value) => value switch
    {
        null => Null,
        string => Text,
        double => Number,
        bool => Boolean,
        Rgba => Color,
        FormattedText => Formatted,
        ImageName => Image,
        Collation => Collator,
        IReadOnlyList<object?> items => ArrayOf(Common(items.Select(Of)), items.Count),
        _ => Object,
    };

    /// <summary>The one type that all have, or else <see cref="Value"/>.</summary>
    public static DataType Common(IEnumerable<DataType> types) =>
        types.Distinct().Take(2).ToArray() is [var only] ? only : Value;

    /// <summary>Whether every value of the other type is also one of this.</summary>
    public bool Includes(DataType other)
    {
        if (this == Value)
            return other.Item is { } item ? Includes(item) : other != Collator;
        if (Item is null || other.Item is null)
            return this == other;
        var isEmpty = other.Length == 0 && other.Item == Value;
        return (isEmpty || Item.Includes(other.Item)) && (Length is null || Length == other.Length);
    }

    public override string ToString()
    {
        if (Length is not null)
            return $"array<{Item}, {Length}>";
        return Item is null || Item == Value ? Name : $"array<{Item}>";
    }
}
