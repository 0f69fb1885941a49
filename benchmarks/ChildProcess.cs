using System.Diagnostics;

namespace MapLabel.Benchmarks;

internal static class ChildProcess
{
    /// <summary>Runs a program to its end, and returns its standard output.</summary>
    public static string Run(string program, string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Result : throw new InvalidOperationException($"{program} exited with {process.ExitCode}.");
    }
}
