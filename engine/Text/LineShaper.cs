using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using HarfBuzzSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace MapLabel.Engine.Text;

/// <summary>Shapes one line at a time into buffers that it reuses, and groups the glyphs into clusters. One for each thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as its thread, and the buffer has a finalizer.")]
internal sealed class LineShaper
{
    /// <summary>In em. A letter that joins its neighbours reaches about this far beyond its advance.</summary>
    private const double SlightOverhang = 0.015;

    // A ligature could neither bend nor spread: "P a c i fi c". Scripts that need theirs keep them.
    private static readonly Feature[] NoLigatures = [new(Tag.Parse("liga"), 0), new(Tag.Parse("clig"), 0)];

    private static readonly Feature[] LetterByLetter = [.. NoLigatures, new(Tag.Parse("kern"), 0), new(Tag.Parse("calt"), 0)];

    private readonly Buffer buffer = new();
    private readonly RunSplitter splitter = new();
    private readonly List<ShapedGlyph> glyphs = [];
    private readonly List<double> advances = [];
    private readonly List<double> wholeAdvances = [];
    private readonly List<int> starts = [];
    private readonly List<byte> clusterParts = [];
    private bool isMixed;
    private char[] printable = new char[128];

    public TextMetrics Shape(ReadOnlySpan<char> given, Typesetter fonts, byte[]? levels = null)
    {
        byte[]? parts = null;
        isMixed = fonts.Parts.Count > 0 && PartMarks.AreIn(given);
        if (isMixed)
        {
            (var plain, parts) = PartMarks.Read(given);
            given = plain;
        }

        var text = Printable(given);
        clusterParts.Clear();
        glyphs.Clear();
        advances.Clear();
        starts.Clear();
        var (canSpread, missing) = (true, false);
        var mayLeaveLine = false;
        foreach (var run in splitter.Split(text, fonts, levels, parts))
        {
            ShapeRun(text, run, fonts.IsForGlyphRanges);
            missing |= Collect(text, run);
            canSpread &= !Scripts.IsConnected(run.Script);
            mayLeaveLine |= !Scripts.IsPlain(run.Script) && !Scripts.IsSetInSquares(run.Script);
        }

        var ink = mayLeaveLine ? MakeRoomForInk(fonts) : default;
        wholeAdvances.Clear();
        for (var i = 0; fonts.IsForGlyphRanges && i < advances.Count; i++)
            wholeAdvances.Add((double)UnkernedFonts.PixelsOf(advances[i]) / UnkernedFonts.PixelsPerEm);

        var scale = isMixed ? ScaleParts(fonts) : 1;
        var width = 0.0;
        foreach (var advance in fonts.IsForGlyphRanges ? wholeAdvances : advances)
            width += advance;
        return new TextMetrics(width, advances.Count, canSpread, missing) { Scale = scale, Ink = ink };
    }

    /// <summary>A copy of the line that was shaped last.</summary>
    public ShapedText Keep(TextMetrics metrics)
    {
        var line = new ShapedText(metrics, [.. advances], [.. starts], [.. glyphs])
        {
            ClusterParts = isMixed ? [.. clusterParts] : null,
        };
        return wholeAdvances.Count == 0 ? line : line with { ClusterAdvances = [.. wholeAdvances] };
    }

    /// <summary>Whether the letter at this index forms a conjunct with the one before it.</summary>
    private static bool FollowsVirama(ReadOnlySpan<char> text, int index) =>
        text[..index].TrimEnd('\u200D') is [.., var last] && Scripts.IsVirama(last) && char.IsLetter(text[index]);

    /// <summary>
    /// Widens the clusters at the line's ends by what overhangs them, and returns how high and low the ink reaches.
    /// </summary>
    private LineInk MakeRoomForInk(Typesetter fonts)
    {
        double left = 0, bottom = 0, right = 0, top = 0, largest = 0;
        var pen = 0.0;
        var next = 0;
        for (var cluster = 0; cluster < advances.Count; cluster++)
        {
            var scale = fonts.ScaleOf(clusterParts[cluster]);
            for (; next < glyphs.Count && glyphs[next].Cluster == cluster; next++)
            {
                var glyph = glyphs[next];
                if (glyph.Face.InkOf(glyph.Id) is not { } ink)
                    continue;
                left = Math.Min(left, pen + scale * (glyph.X + ink.Left));
                right = Math.Max(right, pen + scale * (glyph.X + ink.Right));
                bottom = Math.Min(bottom, scale * (glyph.Y + ink.Bottom));
                top = Math.Max(top, scale * (glyph.Y + ink.Top));
            }

            pen += scale * advances[cluster];
            largest = Math.Max(largest, scale);
        }

        if (pen == 0)
            return default;
        if (-left > SlightOverhang)
            Indent(-left / fonts.ScaleOf(clusterParts[0]));
        if (right - pen > SlightOverhang)
            advances[^1] += (right - pen) / fonts.ScaleOf(clusterParts[^1]);
        return LineInk.Between(bottom / largest, top / largest);
    }

    private void Indent(double room)
    {
        advances[0] += room;
        for (var i = 0; i < glyphs.Count && glyphs[i].Cluster == 0; i++)
            glyphs[i] = glyphs[i] with { X = glyphs[i].X + room };
    }

    /// <summary>Turns the advances from each part's em into the label's, and returns the largest scale.</summary>
    private double ScaleParts(Typesetter fonts)
    {
        var largest = 0.0;
        for (var i = 0; i < advances.Count; i++)
        {
            var scale = fonts.ScaleOf(clusterParts[i]);
            advances[i] *= scale;
            if (fonts.IsForGlyphRanges)
                wholeAdvances[i] *= scale;
            largest = Math.Max(largest, scale);
        }

        return largest > 0 ? largest : 1;
    }

    private ReadOnlySpan<char> Printable(ReadOnlySpan<char> text)
    {
        if (printable.Length < text.Length)
            printable = new char[text.Length * 2];
        for (var i = 0; i < text.Length; i++)
            printable[i] = Scripts.Printable(text[i]);
        return printable.AsSpan(0, text.Length);
    }

    private unsafe void ShapeRun(ReadOnlySpan<char> text, TextRun run, bool isForGlyphRanges)
    {
        // The language stays unset: HarfBuzz would guess it from the machine's locale.
        buffer.ClearContents();
        buffer.AddUtf16(text, run.Start, run.Length);
        buffer.Script = run.Script;
        buffer.Direction = run.Level % 2 == 0 ? Direction.LeftToRight : Direction.RightToLeft;
        var plain = Scripts.IsPlain(run.Script);
        var isUnkerned = isForGlyphRanges && (plain || Scripts.IsSetInSquares(run.Script));
        var switchedOff = isUnkerned ? LetterByLetter : plain ? NoLigatures : [];
        fixed (Feature* features = switchedOff)
            HarfBuzzImports.Shape(run.Face.Font.Handle, buffer.Handle, features, (uint)switchedOff.Length);
    }

    /// <summary>Appends the shaped run, and returns whether its font lacks a glyph.</summary>
    private bool Collect(ReadOnlySpan<char> text, TextRun run)
    {
        var infos = buffer.GetGlyphInfoSpan();
        var positions = buffer.GetGlyphPositionSpan();
        var em = run.Face.UnitsPerEm;
        var mayConjoin = run.Script != Script.Latin;
        var missing = false;
        for (int first = 0, end; first < infos.Length; first = end)
        {
            var start = (int)infos[first].Cluster;
            var advance = 0;
            for (end = first; end < infos.Length && infos[end].Cluster == start; end++)
                advance += positions[end].XAdvance;

            // What has no width joins the cluster on its left; at the line's left end, the one on its right.
            // A cluster is in one type.
            var conjunct = mayConjoin && first > 0 && FollowsVirama(text, Math.Max(start, (int)infos[first - 1].Cluster));
            if (advances.Count == 0 || (advance > 0 && advances[^1] > 0 && !conjunct) || clusterParts[^1] != run.Part)
            {
                advances.Add(0);
                starts.Add(start);
                clusterParts.Add(run.Part);
            }

            ref var clusterStart = ref CollectionsMarshal.AsSpan(starts)[^1];
            clusterStart = Math.Min(clusterStart, start);
            ref var pen = ref CollectionsMarshal.AsSpan(advances)[^1];
            for (var i = first; i < end; i++)
            {
                var (x, y) = (pen + positions[i].XOffset / em, positions[i].YOffset / em);
                glyphs.Add(new ShapedGlyph(run.Face, infos[i].Codepoint, advances.Count - 1, x, y));
                pen += positions[i].XAdvance / em;
                missing |= infos[i].Codepoint == 0;
            }
        }

        return missing;
    }
}
