using Microsoft.ML.OnnxRuntime;

namespace MapLabel.Advisors.Onnx;

internal sealed class OnnxUnavailableException(Exception cause) : Exception("ONNX Runtime cannot be loaded on this system.", cause);

/// <summary>The only door to ONNX Runtime, whose official builds send telemetry unless they are told not to before they start.</summary>
internal static class OnnxRuntime
{
    private const OrtLoggingLevel Quiet = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL;

    private static readonly Lazy<OrtEnv> Started = new(Start);

    /// <summary>Whether this build of the runtime can use CUDA. It may still find no GPU.</summary>
    public static bool KnowsCuda => Started.Value.GetAvailableProviders().Contains("CUDAExecutionProvider");

    /// <summary>
    /// Options for a session that computes on its caller's thread. Callers bring their own parallelism, so no idle threads
    /// spin and no sum depends on how work was split. Get these before touching any other type of the runtime.
    /// </summary>
    public static SessionOptions NewSessionOptions()
    {
        _ = Started.Value;
        return new SessionOptions { IntraOpNumThreads = 1, InterOpNumThreads = 1, LogSeverityLevel = Quiet };
    }

    private static OrtEnv Start()
    {
        try
        {
            return StartQuietly();
        }
        catch (Exception error)
            when (error.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new OnnxUnavailableException(error);
        }
    }

    private static OrtEnv StartQuietly()
    {
        NativeEnvironment.Set("ORT_DISABLE_TELEMETRY", "1");

        // Failures come back as exceptions, so the runtime's own log would only repeat them.
        var options = new EnvironmentCreationOptions { logId = "maplabel", logLevel = Quiet };
        var environment = OrtEnv.IsCreated ? OrtEnv.Instance() : OrtEnv.CreateInstanceWithOptions(ref options);

        // Windows builds report through event tracing, which has this switch of its own.
        environment.DisableTelemetryEvents();
        return environment;
    }
}
