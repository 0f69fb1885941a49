using Azure;
using MapLabel.Advisors.Advice;
using MapLabel.Engine;
using MapLabel.Formats.Scratch;

namespace MapLabel.Orchestrations.Durable;

internal static class Faults
{
    /// <summary>Whether the same call may well succeed later.</summary>
    public static bool IsPassing(Exception exception) => exception switch
    {
        InputException or FileNotFoundException or DirectoryNotFoundException => false,
        _ when ScratchFile.IsDiskFull(exception) => false,
        RequestFailedException request => Outages.MayPass(request.Status),
        IOException or HttpRequestException or TimeoutException or OperationCanceledException => true,
        _ => exception.InnerException is { } inner && IsPassing(inner),
    };

    /// <summary>Whether the worker ran out of memory or disk.</summary>
    public static bool IsShortage(Exception exception) =>
        exception is OutOfMemoryException || ScratchFile.IsDiskFull(exception)
            || (exception.InnerException is { } inner && IsShortage(inner));

    /// <summary>One line for records, histories and clients. It leaves out addresses and headers, which may hold a signature.</summary>
    public static string Describe(Exception exception) => exception switch
    {
        InputException or InvalidDataException or WorkerLostException or TryAloneException => exception.Message,
        RequestFailedException { Status: > 0 } request => $"Storage answered {request.Status} {request.ErrorCode}.",
        RequestFailedException or HttpRequestException => "Storage could not be reached.",
        OperationCanceledException or TimeoutException => "The work timed out, or its worker was stopped.",
        _ when ScratchFile.IsDiskFull(exception) => "The worker's disk is full, so this map's scratch files do not fit.",
        OutOfMemoryException => "The worker has too little memory for this map.",
        { InnerException: { } inner } => Describe(inner),
        _ => $"The service met an error ({exception.GetType().Name}). Its log has the details.",
    };
}
