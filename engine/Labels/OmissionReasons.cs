namespace MapLabel.Engine.Labels;

/// <summary>The words for each reason. The codes are stored in reports, so they never change.</summary>
internal static class OmissionReasons
{
    public static string Code(this OmissionReason reason) => Words(reason).Code;

    public static string Explanation(this OmissionReason reason) => Words(reason).Explanation;

    private static (string Code, string Explanation) Words(OmissionReason reason) => reason switch
    {
        OmissionReason.Conflict => ("conflict", "Every position is taken by a label of a like or a higher rank."),
        OmissionReason.CoversSymbol => ("covers-symbol", "Every position would cover a point's symbol."),
        OmissionReason.Ambiguous => ("ambiguous", "Every free position is nearer to another point than to its own."),
        OmissionReason.OutsideFrame => ("outside-frame", "The label would not lie wholly inside the frame."),
        OmissionReason.AreaTooSmall => ("area-too-small", "The name does not fit inside the area."),
        OmissionReason.LineTooShort => ("line-too-short", "The line is shorter than its name."),
        OmissionReason.LineTooCurved => ("line-too-curved", "The line bends too sharply to carry its name."),
        OmissionReason.Duplicate => ("duplicate", "The same name stands within duplicateDistance."),
        OmissionReason.Merged => ("merged", "It is a piece of a longer line, whose label stands on another piece."),
        OmissionReason.MissingGlyph =>
            ("missing-glyph", "No font has all of its characters. Install one, or name it in the style's fallbackFonts."),
        OmissionReason.BelowMinZoom => ("below-min-zoom", "Its style shows it only at a larger scale (minZoom)."),
        OmissionReason.AboveMaxZoom => ("above-max-zoom", "Its style shows it only at a smaller scale (maxZoom)."),
        OmissionReason.SymbolYields => ("symbol-yields", "A label or symbol of higher rank takes the point's room, so it is not drawn."),
        OmissionReason.AlongStreet =>
            ("along-street", "Every free position lies along a street, where it would read as the street's name."),
        OmissionReason.KeepOut => ("keep-out", "Every position meets an area that labels are kept out of."),
        OmissionReason.OverLimit => ("over-limit", "Its layer has as many higher labels as its style allows (maxLabels)."),
        OmissionReason.Relation => ("relation", "No free position keeps the relations that its style requires."),
        OmissionReason.BelowMinLength => ("below-min-length", "The line is shorter than its style's minLength."),
        OmissionReason.Hidden => ("hidden", "A correction hides it."),
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    };
}
