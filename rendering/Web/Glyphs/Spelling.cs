namespace MapLabel.Rendering.Web.Glyphs;

/// <summary>A font whose name is settled once the whole map is known.</summary>
/// <param name="Face">The id of its first face.</param>
internal readonly record struct FontKey(ulong Face);

/// <summary>A stretch of a label in mixed type. A line break ends the stretch before it.</summary>
internal sealed record SpeltPart(int Part, Spelling Spelling);

/// <summary>A shaped text, from left to right, whose code points are settled once the whole map is known.</summary>
/// <param name="Letters">Each is a character, or the key of a <see cref="Cluster"/>.</param>
internal sealed record Spelling(FontKey Font, ulong[] Letters)
{
    public static bool IsCharacter(ulong letter) => letter <= char.MaxValue;
}
