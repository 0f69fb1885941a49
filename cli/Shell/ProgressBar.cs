namespace MapLabel.Cli.Shell;

/// <summary>One line on standard error that is redrawn in place. Anything but a terminal gets nothing.</summary>
/// <param name="asLines">Writes each change as a line of its own, whatever reads them.</param>
internal sealed class ProgressBar(bool asLines = false) : IDisposable
{
    private const int Cells = 24;
    private readonly bool visible = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private string shown = "";

    public void Show(string doing, int done, int total)
    {
        var percent = total == 0 ? 0 : (int)(100L * done / total);
        if (asLines)
            WriteLine($"progress: {percent} {doing}");
        else if (visible)
            Draw($"[{new string('#', percent * Cells / 100),-Cells}] {percent,3}% {doing}");
    }

    public void Dispose()
    {
        if (shown.Length > 0 && !asLines)
            Console.Error.Write($"\r{new string(' ', shown.Length)}\r");
        shown = "";
    }

    private void WriteLine(string line)
    {
        if (line != shown)
            Console.Error.WriteLine(line);
        shown = line;
    }

    private void Draw(string line)
    {
        if (line != shown)
            Console.Error.Write($"\r{line.PadRight(shown.Length)}");
        shown = line;
    }
}
