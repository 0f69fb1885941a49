using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Web;

/// <summary>search.json: each name that is ever shown, as its text, its sort, its longitude and latitude, and its first zoom.</summary>
internal static class SearchIndex
{
    private const int FormatVersion = 1;
    private const int Decimals = 6;

    /// <summary>Some names' lines, each led by a comma and a line break.</summary>
    /// <param name="ground">The view whose pixels are ground units.</param>
    public static byte[] PartOf(IReadOnlyList<WebLabel> labels, MapView ground)
    {
        using var part = new MemoryStream();
        using (var json = new Utf8Output(part))
        {
            foreach (var (feature, label) in Listed(labels))
            {
                var (pose, slot) = (label.Ranges[^1].Pose, label.Slot);
                var (longitude, latitude) = ground.ToOutput(pose.X, pose.Y);
                var last = Math.Min(label.Ranges[^1].Until - 1, ZoomRange.StartOf((int)ground.Zoom!));
                json.Write(",\n["u8).JsonString(feature.Text!).Write(',').JsonString(slot.Type.Length > 0 ? slot.Type : feature.Layer)
                    .Write(',');
                json.Numbers(
                    [longitude, latitude, ZoomRange.ZoomOf(label.Ranges[0].From), ZoomRange.ZoomOf(last)],
                    ',', Decimals)
                    .Write(']');
            }
        }

        return part.ToArray();
    }

    /// <summary>
    /// A repeat is listed only if its line has no other label here, as when the first has had to give way.
    /// </summary>
    private static IEnumerable<WebLabel> Listed(IReadOnlyList<WebLabel> labels)
    {
        var listed = labels.Where(each => !each.Label.IsRepeat).ToList();
        var roots = listed.Select(each => each.Label.Root).ToHashSet();
        var repeats = labels.Where(each => each.Label.IsRepeat).OrderBy(each => each.Label.Ranges[0].From);
        return listed.Concat(repeats.Where(each => roots.Add(each.Label.Root)));
    }

    public static async Task JoinAsync(IAsyncEnumerable<byte[]> parts, Stream output)
    {
        using var json = new Utf8Output(output);
        json.Write("{\"formatVersion\":"u8).Number(FormatVersion).Write(",\"names\":["u8);
        await json.WriteJoinedAsync(parts);
        json.Write("\n]}\n"u8);
    }
}
