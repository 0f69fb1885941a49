using System.Diagnostics;

namespace MapLabel.Workflow.Tests.Support;

/// <summary>A copy of the built tool that lacks ONNX Runtime's native library.</summary>
public sealed class ToolWithoutOnnxRuntime : IDisposable
{
    private readonly TempFolder copy = new();

    public ToolWithoutOnnxRuntime()
    {
        var built = AppContext.BaseDirectory;

        // .NET follows a link to an assembly, and would find the library beside the original. So assemblies are real copies.
        foreach (var file in Directory.GetFiles(built).Where(file => !IsNativeOnnxRuntime(file)))
            File.Copy(file, copy[Path.GetFileName(file)]);

        Directory.CreateSymbolicLink(copy["models"], Path.Combine(built, "models"));
        var libraries = Directory.GetFiles(Path.Combine(built, "runtimes"), "*", SearchOption.AllDirectories);
        foreach (var library in libraries.Where(file => !IsNativeOnnxRuntime(file)))
        {
            var link = copy[Path.GetRelativePath(built, library)];
            Directory.CreateDirectory(Path.GetDirectoryName(link));
            File.CreateSymbolicLink(link, library);
        }
    }

    public ProcessStartInfo StartInfo(params string[] args)
    {
        var start = MapLabelTool.StartInfo(args);
        start.ArgumentList[0] = copy["maplabel.dll"];
        return start;
    }

    public void Dispose() => copy.Dispose();

    private static bool IsNativeOnnxRuntime(string file) => Path.GetFileNameWithoutExtension(file) is "libonnxruntime" or "onnxruntime";
}
