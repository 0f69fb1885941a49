namespace MapLabel.Engine;

/// <summary>The user's file or setting is at fault. The message names the file, the place and the cause; retrying cannot help.</summary>
internal sealed class InputException(string message, Exception? inner = null) : Exception(message, inner);
