using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Text;
using MapLabel.Formats.Publishers;
using MapLabel.Formats.Store;
using MapLabel.Formats.Tiles;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Web;
using MapLabel.Rendering.Web.Glyphs;
using MapLabel.Rendering.Web.Publishers;
using MapLabel.Rendering.Web.Qgis;
using MapLabel.Rendering.Web.Styling;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Orchestrations.Products;

/// <summary>The files of a web map, joined from their parts, and what the report says of each zoom.</summary>
internal sealed record WebFolder(IReadOnlyList<WebFile> Files, IReadOnlyList<ZoomRow> Zooms)
{
    public IReadOnlyList<string?> Notes { get; init; } = [];

    /// <param name="kit">Null if the map is in one of our own styles.</param>
    /// <param name="index">Empty. It must outlive the writing of the files.</param>
    public static async Task<WebFolder> OfAsync(
        MapCatalog catalog,
        string title,
        WebWork work,
        PublisherKit? kit,
        bool isLabelsOnly,
        PmTilesIndex index,
        CancellationToken cancellation)
    {
        var plan = await work.Store.GetAsync<ArchivePlan>(StoredNames.Archive, cancellation);
        await AddRunsAsync(index, work, plan.Parts.Count, cancellation);
        var inQgis = kit is null ? null : new LayersInQgis(kit.Style);
        var style = new WebStyle(catalog, title, plan.Needs, work.Options.Objective)
        {
            HasBaseMap = work.HasBaseMap,
            MoreFields = inQgis?.Fields() ?? [],
        };
        var design = kit is null
            ? OwnDesign(style, plan.Needs, work.Fonts)
            : PublishersDesign(new PublisherStyle(kit, catalog, plan.Needs, style), kit, isLabelsOnly, cancellation);
        var range = catalog.Zooms!;

        async Task WriteArchiveAsync(Stream output)
        {
            index.Write(output, style.TileBounds, style.Metadata().ToJsonString());
            await foreach (var part in StoredParts.AllAsync(work, plan.Parts.Count, StoredNames.Part, cancellation))
                await output.WriteAsync(part, cancellation);
        }

        QgisLettering LetteringAt(int level) => inQgis?.At(level) ?? QgisLettering.Of(plan.Needs);
        byte[] ForQgis() => QgisLayers.Of(plan.Needs, range, catalog.LastLabelLevel(), work.Languages, LetteringAt);

        var search = SearchNames.FileOf(work, catalog.PixelView(), cancellation);
        WebFile[] files =
        [
            new(WebFile.Archive, WriteArchiveAsync),
            .. StyleEditions.Of(design.Style, work.Languages),
            .. design.Files,
            WebFile.Of(WebFile.Qgis, ForQgis),
            .. isLabelsOnly ? [] : WebFile.Page.Prepend(search),
        ];

        ZoomRow RowOf(int zoom) => new(
            plan.Counts.FirstOrDefault(count => count.Zoom == zoom) ?? new ZoomCount(zoom, 0, 0, 0),
            Tiles: index.TilesAt(zoom - 1));
        return new WebFolder(files, [.. Enumerable.Range(range.First, range.Last - range.First + 1).Select(RowOf)])
        {
            Notes = design.Notes,
        };
    }

    private static Design OwnDesign(WebStyle style, StyleNeeds needs, FontLibrary fonts)
    {
        var alphabets = Alphabet.AllOf(needs.Fonts);
        WebFile[] files =
        [
            .. alphabets.SelectMany(alphabet => GlyphFiles.Of(alphabet, fonts)),
            .. WebFonts.Of(alphabets, fonts),
            .. new Sprite(needs).Files,
        ];
        string?[] notes = [.. alphabets.Select(GlyphFiles.NoteOn), QgisLayers.NoteOn(needs, fonts)];
        return new Design(style.Style(), files, notes);
    }

    private static Design PublishersDesign(
        PublisherStyle style, PublisherKit kit, bool isLabelsOnly, CancellationToken cancellation)
    {
        var json = style.Style(keepsAddresses: isLabelsOnly);
        return isLabelsOnly
            ? new Design(json, Files: [], Notes: [])
            : new Design(json, PublisherFiles.Of(kit, cancellation), [style.NoteOnOtherSources()]);
    }

    private static async Task AddRunsAsync(PmTilesIndex index, WebWork work, int parts, CancellationToken cancellation)
    {
        await foreach (var packed in StoredParts.AllAsync(work, parts, StoredNames.Runs, cancellation))
        {
            var start = index.TileBytes;
            foreach (var run in MemoryMarshal.Cast<byte, TileRun>(packed))
                index.Add(run with { Offset = start + run.Offset });
        }
    }

    /// <summary>A style, with the files that it names beside the labels' tiles.</summary>
    private sealed record Design(JsonObject Style, IEnumerable<WebFile> Files, IReadOnlyList<string?> Notes);
}
