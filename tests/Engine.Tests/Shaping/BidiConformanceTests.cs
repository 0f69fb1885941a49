using System.Globalization;
using MapLabel.Engine.Text.Bidi;

namespace MapLabel.Engine.Tests.Shaping;

/// <summary>Unicode's own test files, from Debian's unicode-data.</summary>
public class BidiConformanceTests
{
    private const string Folder = "/usr/share/unicode";

    private static readonly Dictionary<string, char> Samples = new()
    {
        ["L"] = 'a',
        ["R"] = '\u05D0',
        ["AL"] = '\u0627',
        ["EN"] = '1',
        ["ES"] = '+',
        ["ET"] = '%',
        ["AN"] = '\u0660',
        ["CS"] = ',',
        ["NSM"] = '\u0301',
        ["BN"] = '\u200B',
        ["B"] = '\u2029',
        ["S"] = '\t',
        ["WS"] = ' ',
        ["ON"] = '!',
        ["LRE"] = '\u202A',
        ["RLE"] = '\u202B',
        ["PDF"] = '\u202C',
        ["LRO"] = '\u202D',
        ["RLO"] = '\u202E',
        ["LRI"] = '\u2066',
        ["RLI"] = '\u2067',
        ["FSI"] = '\u2068',
        ["PDI"] = '\u2069',
    };

    [Fact]
    public void Every_sequence_of_classes_gets_its_levels_and_order()
    {
        var (levels, order, cases) = ("", "", 0);
        foreach (var line in LinesOf("BidiTest.txt"))
        {
            if (line.Split(':') is ["@Levels", var ofLevels])
                levels = ofLevels;
            else if (line.Split(':') is ["@Reorder", var ofOrder])
                order = ofOrder;
            if (line.Split(';') is not [var classes, var directions])
                continue;

            var text = string.Concat(Words(classes).Select(name => Samples[name]));
            foreach (var (bit, isRightToLeft) in new (int, bool?)[] { (1, null), (2, false), (4, true) })
                cases += (Number(directions) & bit) == 0 ? 0 : Check(text, isRightToLeft, levels, order, line);
        }

        Assert.True(cases > 700_000);
    }

    [Fact]
    public void Every_text_with_brackets_gets_its_levels_and_order()
    {
        var cases = 0;
        foreach (var line in LinesOf("BidiCharacterTest.txt"))
        {
            var fields = line.Split(';');
            var text = string.Concat(Words(fields[0]).Select(hex => char.ConvertFromUtf32(Convert.ToInt32(hex, 16))));
            cases += Check(text, fields[1] == "2" ? null : fields[1] == "1", fields[3], fields[4], line);
        }

        Assert.True(cases > 90_000);
    }

    private static IEnumerable<string> LinesOf(string file) =>
        File.ReadLines(Path.Combine(Folder, file)).Where(line => line is [not '#', ..]);

    private static string[] Words(string text) => text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>An x stands for a character that the algorithm removes.</summary>
    private static int Check(string text, bool? isRightToLeft, string levels, string order, string line)
    {
        var expected = Words(levels);
        var found = BidiLevels.Of(text, isRightToLeft);
        int[] kept = [.. Enumerable.Range(0, expected.Length).Where(i => expected[i] != "x")];
        var hasLevels = kept.All(i => found[i] == Number(expected[i]));

        BidiLevels.Reorder<int>(kept, i => found[i]);
        if (!hasLevels || !kept.SequenceEqual(Words(order).Select(Number)))
            Assert.Fail($"{line} ({isRightToLeft}) has the levels {string.Join(' ', found)}, not {levels}.");
        return 1;
    }
}
