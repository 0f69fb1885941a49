using MapLabel.Engine;

namespace MapLabel.Benchmarks.Solvers;

internal static class BadInput
{
    /// <summary>Runs a command, and returns its exit code: 2, after a message, if its input was bad.</summary>
    public static int Explained(Action command)
    {
        try
        {
            command();
            return 0;
        }
        catch (InputException error)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }
}
