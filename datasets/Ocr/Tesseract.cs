using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using MapLabel.Engine;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets.Ocr;

/// <param name="Box">In the map's pixels, with y down.</param>
internal sealed record Word(string Text, Envelope Box);

/// <summary>Reads the words of a map with the <c>tesseract</c> program.</summary>
internal static class Tesseract
{
    /// <param name="mapWidth">The map's width in its own pixels. The picture may have any resolution.</param>
    public static async Task<List<Word>> ReadAsync(string picture, double mapWidth, string language, CancellationToken cancellation)
    {
        var words = new List<Word>();
        foreach (var (page, scale) in InkPages.Of(picture, mapWidth))
            words.AddRange(WordsIn(await RunAsync(page, language, cancellation), scale));
        return words;
    }

    private static async Task<string> RunAsync(byte[] page, string language, CancellationToken cancellation)
    {
        // Mode 11 looks for sparse text in no order. A second try for white on black would double the time.
        string[] arguments =
        [
            "stdin", "stdout", "-l", language, "--psm", "11", "--dpi", "300",
            "-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0",
        ];
        using var process = Start(new ProcessStartInfo("tesseract", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            Environment = { ["OMP_THREAD_LIMIT"] = "1" },
        });
        await using var stop = cancellation.Register(process.Kill);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        try
        {
            await using var input = process.StandardInput.BaseStream;
            await input.WriteAsync(page, cancellation);
        }
        catch (IOException)
        {
            // It has given up before reading the page, and says why below.
        }
        await process.WaitForExitAsync(cancellation);
        return process.ExitCode == 0 ? await output
            : throw new InputException($"Tesseract failed with --ocr-language {language}. {(await errors).ReplaceLineEndings(" ").Trim()}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException("OCR needs the program 'tesseract' on the PATH. On Debian: apt-get install tesseract-ocr.", error);
        }
    }

    // Rows of level 5 are words: columns 6 to 9 hold left, top, width and height, and column 11 the text.
    private static IEnumerable<Word> WordsIn(string table, double scale) =>
        from line in table.Split('\n')
        let cells = line.TrimEnd('\r').Split('\t')
        where cells is ["5", ..] && cells.Length >= 12 && !string.IsNullOrWhiteSpace(cells[11])
        let box = Array.ConvertAll(cells[6..10], cell => int.Parse(cell, CultureInfo.InvariantCulture) / scale)
        select new Word(cells[11], new Envelope(box[0], box[0] + box[2], box[1], box[1] + box[3]));
}
