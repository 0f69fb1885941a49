namespace MapLabel.Engine.Expressions;

/// <summary>What a style property expects. A value of unknown type is converted to it, or checked against it.</summary>
internal enum ValueKind
{
    Any,
    Boolean,
    Number,
    Text,
    Color,
    Formatted,

    /// <summary>Formatted text in one of our own styles, whose sections have other options than MapLibre's.</summary>
    MixedType,
    Image,
    Numbers,
    Texts,

    /// <summary>Four numbers: top, right, bottom and left.</summary>
    Padding,

    /// <summary>An anchor, a pair of numbers, the next anchor, and so on.</summary>
    AnchorOffsets,
}
