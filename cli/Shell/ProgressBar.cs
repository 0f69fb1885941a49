namespace MapLabel.Cli.Shell;

/// <summary>One line on standard error that is redrawn in place. Anything but a terminal gets nothing.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 24;
    private readonly bool visible = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private string shown = "";

    public void Show(string doing, int done, int total)
    {
        if (!visible)
            return;

        var percent = total == 0 ? 0 : (int)(100L * done / total);
        Draw($"[{new string('#', percent * Cells / 100),-Cells}] {percent,3}% {doing}");
    }

    public void Dispose()
    {
        if (shown.Length > 0)
            Console.Error.Write($"\r{new string(' ', shown.Length)}\r");
        shown = "";
    }

    private void Draw(string line)
    {
        if (line != shown)
            Console.Error.Write($"\r{line.PadRight(shown.Length)}");
        shown = line;
    }
}
