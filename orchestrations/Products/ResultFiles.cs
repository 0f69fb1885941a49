using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Products;

/// <summary>The files that a job writes: those that were asked for, less the pictures of a map too large to draw as one.</summary>
internal sealed class ResultFiles
{
    public ResultFiles(IReadOnlyList<string> formats, MapCatalog map, InputLimits limits)
    {
        var asked = OutputFiles.For(formats);
        var excess = Excess(map.Drawn, limits);
        Chosen = [.. asked.Where(file => excess is null || !file.IsPicture)];
        if (Chosen.Count < asked.Count)
        {
            var pictures = string.Join(", ", asked.Except(Chosen).Select(file => file.Name));
            Note = $"The map is too large for one picture ({pictures}): it has {excess} Or draw a part of it with --bbox.";
        }
    }

    public IReadOnlyList<OutputFile> Chosen { get; }

    /// <summary>Null unless files are left out.</summary>
    public string? Note { get; }

    public bool HasPictures => Chosen.Any(file => file.IsPicture);

    private static string? Excess(DrawnAmount drawn, InputLimits limits)
    {
        static string Over(long count, string unit, long limit) =>
            $"{count:N0} {unit}, over the limit of {limit:N0}. Raise that with --max-picture-{unit}, which takes memory.";

        if (drawn.Features > limits.MaxPictureFeatures)
            return Over(drawn.Features, "features", limits.MaxPictureFeatures);
        return drawn.Vertices > limits.MaxPictureVertices ? Over(drawn.Vertices, "vertices", limits.MaxPictureVertices) : null;
    }
}
