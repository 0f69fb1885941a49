using System.Text;

namespace MapLabel.Cli.Shell;

/// <summary>Windows would write in the console's old code page, which has only a few of the letters in names and paths.</summary>
internal static class WindowsConsole
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>A file or another program, such as the QGIS plugin, gets UTF-8, as on other systems.</summary>
    public static void WriteUnicode()
    {
        // Unlike UTF-8, this leaves the console's code page as it is for the programs that follow.
        Console.OutputEncoding = Encoding.Unicode;

        if (Console.IsOutputRedirected)
            Console.SetOut(WriterOn(Console.OpenStandardOutput()));
        if (Console.IsErrorRedirected)
            Console.SetError(WriterOn(Console.OpenStandardError()));
    }

    private static StreamWriter WriterOn(Stream stream) => new(stream, Utf8) { AutoFlush = true };
}
