using System.Text;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// Cuts text into lower-case words without their English plural, so that "Cities" meets
/// <c>place=city</c>.
/// </summary>
internal static class Words
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûüý";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuuy";

    private static readonly HashSet<string> Empty =
    [
        .. "a an and are as at be by do for from how in is it its may of on or s".Split(' '),
        .. "should such that the their to too what where which with".Split(' '),
    ];

    public static string[] In(string text)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        foreach (var letter in Fold(text) + " ")
        {
            if (char.IsLetterOrDigit(letter))
                word.Append(letter);
            else if (word.Length > 0)
            {
                if (!Empty.Contains(word.ToString()))
                    words.Add(Singular(word.ToString()));
                word.Clear();
            }
        }
        return [.. words];
    }

    /// <summary>Lower case, without the usual accents.</summary>
    public static string Fold(string text)
    {
        var lower = text.ToLowerInvariant();
        return Ascii.IsValid(lower) ? lower : string.Concat(lower.Select(WithoutAccent));
    }

    private static char WithoutAccent(char letter)
    {
        var at = Accented.IndexOf(letter);
        return at >= 0 ? Plain[at] : letter;
    }

    private static string Singular(string word) => word switch
    {
        { Length: <= 3 } or [.., 's' or 'u' or 'i', 's'] => word,
        [.. var stem, 'i', 'e', 's'] => stem + "y",
        [.., 'c' or 's', 'h', 'e', 's'] or [.., 's', 's', 'e', 's'] => word[..^2],
        [.., 'x' or 'o', 'e', 's'] => word[..^2],
        [.. var stem, 's'] => stem,
        _ => word,
    };
}
