namespace MapLabel.Cli.Shell;

/// <summary>A failure that is neither the input's fault nor a bug. Its message is all that the user sees.</summary>
internal sealed class CommandFailedException(string message, Exception? inner = null) : Exception(message, inner);
