using MapLabel.Advisors.Areas.Images;
using MapLabel.Advisors.Onnx;
using MapLabel.Engine;
using Microsoft.ML.OnnxRuntime;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Models;

/// <summary>A trained hourglass in ONNX Runtime: areas in, each one's best peak out. Safe to share between threads.</summary>
internal sealed class AreaNetwork : IDisposable
{
    /// <summary>
    /// The side of a full sheet, without gutters. A CPU is fastest while a layer fits its cache; a GPU wants all it can get.
    /// </summary>
    private const int CpuSheetSide = 256, GpuSheetSide = 1024;

    private readonly InferenceSession _session;

    /// <param name="preferGpu">Use CUDA if this build of the runtime has it and it starts. Otherwise the CPU computes.</param>
    public AreaNetwork(ModelFile file, bool preferGpu = false)
    {
        var onGpu = preferGpu ? OpenOnGpu(file) : null;
        UsesGpu = onGpu is not null;
        _session = onGpu ?? OpenOnCpu(file);
        Facts = ModelFacts.Read(_session.ModelMetadata.CustomMetadataMap, file.Name);
    }

    public ModelFacts Facts { get; }

    public bool UsesGpu { get; }

    /// <summary>Why a GPU that was asked for is not in use.</summary>
    public string? WhyNoGpu { get; private set; }

    private int AreasPerSheet => (int)Math.Pow(Math.Max(1, (UsesGpu ? GpuSheetSide : CpuSheetSide) / Facts.CellSize), 2);

    /// <param name="threads">How many sheets may be computed at once. The answers do not depend on it.</param>
    public AreaSpot?[] Locate(IReadOnlyList<Polygon> areas, int threads, CancellationToken cancellation)
    {
        var groups = areas.Chunk(AreasPerSheet).ToArray();
        var spots = new AreaSpot?[groups.Length][];
        var workers = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads,
            TaskScheduler = TaskScheduler.Current,
            CancellationToken = cancellation,
        };
        Parallel.For(0, groups.Length, workers, i =>
        {
            var sheet = Draw(groups[i]);
            spots[i] = AreaSpot.BestOf(sheet, HeatOf(sheet), Facts.Sigma);
        });
        return [.. spots.SelectMany(group => group)];
    }

    public Sheet Draw(IReadOnlyList<Polygon> areas) => new(areas, Facts.CellSize, Facts.Planes);

    /// <summary>The sheet's quarter-size heat map, from 0 to 1.</summary>
    public float[] HeatOf(Sheet sheet) => Run(_session, sheet);

    public void Dispose() => _session.Dispose();

    private static float[] Run(InferenceSession session, Sheet sheet)
    {
        var heat = new float[sheet.Cells.Length];
        using var image = OrtValue.CreateTensorValueFromMemory(sheet.Pixels, [1, sheet.Planes, sheet.Height, sheet.Width]);
        using var cells = OrtValue.CreateTensorValueFromMemory(sheet.Cells, [1, 1, sheet.HeatHeight, sheet.HeatWidth]);
        using var output = OrtValue.CreateTensorValueFromMemory(heat, [1, 1, sheet.HeatHeight, sheet.HeatWidth]);
        using var run = new RunOptions();
        session.Run(run, [ModelFacts.ImageInput, ModelFacts.CellsInput], [image, cells], [ModelFacts.HeatOutput], [output]);
        return heat;
    }

    /// <summary>Runs one area through a new session, since a graph that does not fit or a missing library shows only then.</summary>
    private static InferenceSession Open(ModelFile file, SessionOptions options)
    {
        var session = new InferenceSession(file.Bytes, options);
        try
        {
            var facts = ModelFacts.Read(session.ModelMetadata.CustomMetadataMap, file.Name);
            Run(session, new Sheet([Polygon.Empty], facts.CellSize, facts.Planes));
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    private static InferenceSession OpenOnCpu(ModelFile file)
    {
        using var options = OnnxRuntime.NewSessionOptions();
        try
        {
            return Open(file, options);
        }
        catch (Exception error) when (error is OnnxRuntimeException or ArgumentException)
        {
            throw new InputException($"{file.Name}: not an ONNX model that can be run. {error.Message}", error);
        }
    }

    private InferenceSession? OpenOnGpu(ModelFile file)
    {
        if (!OnnxRuntime.KnowsCuda)
        {
            WhyNoGpu = "this build has no CUDA support";
            return null;
        }

        try
        {
            using var options = OnnxRuntime.NewSessionOptions();
            using var cuda = new OrtCUDAProviderOptions();

            // Full precision and no timed search among kernels, so that the answers stay as close to the CPU's as they can.
            cuda.UpdateOptions(new() { ["use_tf32"] = "0", ["cudnn_conv_algo_search"] = "HEURISTIC" });
            options.AppendExecutionProvider_CUDA(cuda);
            return Open(file, options);
        }
        catch (OnnxRuntimeException error)
        {
            WhyNoGpu = "CUDA did not start: " + error.Message.Trim();
            return null;
        }
    }
}
