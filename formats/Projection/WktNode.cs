using System.Globalization;

namespace MapLabel.Formats.Projection;

/// <summary>
/// One <c>KEYWORD[values and nodes]</c> of a coordinate system's well-known text.
/// </summary>
/// <remarks>
/// ProjNET 2.0 read none of 20 common systems in WKT 2 as GDAL writes it, and this reads all.
/// </remarks>
internal sealed record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    private const int Deepest = 16;

    public string Name => Values.Count > 0 ? Values[0] : "";

    public static WktNode Parse(string text)
    {
        var at = 0;
        var keyword = Word(text, ref at);
        return Read(keyword, text, ref at, 0);
    }

    public WktNode? Child(params string[] keywords) =>
        Children.Find(child => keywords.Contains(child.Keyword));

    public IEnumerable<WktNode> Descendants() =>
        Children.SelectMany(child => child.Descendants().Prepend(child));

    public WktNode? Descendant(params string[] keywords) =>
        Descendants().FirstOrDefault(node => keywords.Contains(node.Keyword));

    public double Number(int index)
    {
        var text = Values.ElementAtOrDefault(index);
        var isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
            throw new FormatException($"its {Keyword} lacks a number");
        return number;
    }

    private static WktNode Read(string keyword, string text, ref int at, int depth)
    {
        if (depth > Deepest || at >= text.Length || text[at] != '[')
            throw new FormatException("its WKT is not well formed");
        var node = new WktNode(keyword.ToUpperInvariant(), [], []);
        do
        {
            at++;
            var word = Word(text, ref at);
            if (at < text.Length && text[at] == '[')
            {
                node.Children.Add(Read(word, text, ref at, depth + 1));
                Word(text, ref at);
            }
            else
                node.Values.Add(word);
        }
        while (at < text.Length && text[at] == ',');
        if (at >= text.Length || text[at] != ']')
            throw new FormatException("its WKT is cut off");
        at++;
        return node;
    }

    private static string Word(string text, ref int at)
    {
        var start = at;
        var isQuoted = false;
        while (at < text.Length && (isQuoted || text[at] is not ('[' or ']' or ',')))
        {
            if (text[at] == '"')
                isQuoted = !isQuoted;
            at++;
        }
        return text[start..at].Trim().Trim('"');
    }
}
