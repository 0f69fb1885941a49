namespace MapLabel.Orchestrations.Jobs;

/// <summary>The job has failed for good or was canceled, and its record says so. Trying again cannot help.</summary>
internal sealed class JobEndedException(string message) : Exception(message);
