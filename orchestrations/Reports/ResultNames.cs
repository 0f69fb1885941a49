using MapLabel.Rendering.Results;
using MapLabel.Rendering.Web;

namespace MapLabel.Orchestrations.Reports;

/// <summary>The names that the files of a sheet, a series or a web map may have.</summary>
internal static class ResultNames
{
    public static bool IsOne(string name) =>
        name == Report.FileName || OutputFiles.All.Any(file => file.Name == name) || WebFile.IsOne(name)
        || PageFiles.ContentTypeOf(name) is not null;
}
