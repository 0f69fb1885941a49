using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace MapLabel.Advisors.Onnx;

/// <summary>The only door to ONNX Runtime, whose official builds send telemetry unless they are told not to before they start.</summary>
internal static partial class OnnxRuntime
{
    private const string TelemetrySwitch = "ORT_DISABLE_TELEMETRY";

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
        return new SessionOptions { IntraOpNumThreads = 1, InterOpNumThreads = 1, LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
    }

    private static OrtEnv Start()
    {
        Environment.SetEnvironmentVariable(TelemetrySwitch, "1");

        // Outside Windows, .NET keeps a private copy of the environment that native code never sees.
        if (!OperatingSystem.IsWindows() && SetNativeVariable(TelemetrySwitch, "1", overwrite: 1) != 0)
            throw new InvalidOperationException($"ONNX Runtime was not started, because {TelemetrySwitch} could not be set.");

        // Failures come back as exceptions, so the runtime's own log would only repeat them.
        var options = new EnvironmentCreationOptions { logId = "maplabel", logLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        var environment = OrtEnv.IsCreated ? OrtEnv.Instance() : OrtEnv.CreateInstanceWithOptions(ref options);

        // Windows builds report through event tracing, which has this switch of its own.
        environment.DisableTelemetryEvents();
        return environment;
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
