using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Datasets.Ocr;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Png;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace MapLabel.Datasets;

/// <param name="Labels">A file of reference labels.</param>
/// <param name="OcrLanguage">Tesseract's language, if the truth is to be read from the labelled pictures.</param>
/// <param name="Pictures">A folder of labelled pictures that another program drew, to read in place of ours.</param>
internal sealed record DatasetOptions(
    string Input, string Out, double Zoom, int MostMaps, int Seed, string? Labels, string? OcrLanguage, string? Pictures);

/// <summary>Cuts a map into small ones, draws each with and without labels, and records where each landmark's label truly is.</summary>
internal sealed class DatasetMaker(DatasetOptions options, GuidelineAdvisor guidelines, Action<string> report)
{
    private int drawn;
    private int recovered;

    public async Task<Dataset> MakeAsync(CancellationToken cancellation)
    {
        var loading = new LoadOptions { Zoom = options.Zoom };
        var map = MapLoader.Load([InputFile.FromPath(options.Input)], loading, cancellation);
        var reference = options.Labels is null ? null : new ReferenceLabels(options.Labels, map, loading, cancellation);
        var classes = await guidelines.StyleClassesAsync(new SceneStore(map.Scene), cancellation);
        if (classes.Outcome.Status == StageStatus.Degraded)
            report(classes.Outcome.Reason);
        var styles = new StyleResolver(map.Scene.Zoom, classes.For, preferred: null, StyleSheet.FromJson("""{"minZoom": 0}"""));
        map = map with { Scene = map.Scene with { Features = [.. map.Scene.Features.Select(styles.Apply)] } };

        // A hash shuffles the same way in every release of .NET.
        var cuttings = MapCutter.Cut(map.Scene)
            .OrderBy(cutting => TextHash.Of($"{options.Seed}", cutting.Landmarks[0].Id), StringComparer.Ordinal)
            .Take(options.MostMaps).ToList();
        if (cuttings.Count == 0)
        {
            throw new InputException(
                $"{options.Input}: nowhere are {MapCutter.Fewest} named landmarks ({string.Join(", ", MapCutter.Classes)}) "
                + "close enough for a small map. Try a lower --zoom.");
        }

        Directory.CreateDirectory(options.Out);
        File.Delete(Path.Combine(options.Out, Dataset.FileName));
        var maps = new DatasetMap[cuttings.Count];
        await Parallel.ForAsync(0, maps.Length, cancellation, async (i, token) =>
            maps[i] = await MakeMapAsync($"map-{i + 1:0000}", SplitOf(i), cuttings[i], map, reference, token));
        if (options is { OcrLanguage: not null, Pictures: null })
            report($"OCR recovered {recovered} of the {drawn} labels that were drawn ({100.0 * recovered / Math.Max(1, drawn):0.0}%).");

        var truth = options.OcrLanguage is not null ? TruthSource.Ocr : reference is null ? TruthSource.Engine : TruthSource.Reference;
        var dataset = new Dataset(
            Dataset.Version, Path.GetFileName(options.Input), map.Scene.Zoom, truth, map.Catalog.Credits, maps)
        {
            Backdrop = Backdrop.Of(map.Scene, cuttings),
        };
        await File.WriteAllTextAsync(
            Path.Combine(options.Out, Dataset.FileName), JsonSerializer.Serialize(dataset, Dataset.Json), cancellation);
        return dataset;
    }

    // Seven, one and two maps in ten, in an order that gives even three maps one of each.
    private static Split SplitOf(int index) => (index % 10) switch { 1 or 7 => Split.Test, 2 => Split.Validation, _ => Split.Train };

    private async Task<DatasetMap> MakeMapAsync(
        string name, Split split, Cutting cutting, LoadedMap map, ReferenceLabels? reference, CancellationToken cancellation)
    {
        var frame = cutting.Frame;
        var scene = cutting.SceneFrom(map.Scene);
        var given = cutting.Landmarks.Select(landmark => reference?.Of(landmark)?.Copy()).ToList();
        given.ForEach(box => box?.Translate(-frame.MinX, -frame.MinY));

        var alone = Label(scene, cancellation);
        var shown = reference is null ? alone : Label(Pinned(scene, given), cancellation);
        var labelled = Path.Combine(options.Out, $"{name}-labelled.png");
        Draw(shown, map.Catalog.Credits, withLabels: true, labelled);
        Draw(shown, map.Catalog.Credits, withLabels: false, Path.Combine(options.Out, $"{name}-unlabelled.png"));

        var toPicture = AffineTransformation.ScaleInstance(1, -1).Translate(0, scene.Height);
        PictureBox? InPicture(Envelope? box) =>
            box is null ? null : PictureBox.Of(new Envelope(box.MinX, box.MaxX, scene.Height - box.MaxY, scene.Height - box.MinY));
        var writer = new WKTWriter { PrecisionModel = new PrecisionModel(10) };
        var landmarks = scene.Features.Take(given.Count).Select((feature, i) => new DatasetLandmark(
            feature.Id, feature.Text!, feature.Class, feature.Type, feature.Style.Guideline,
            writer.Write(toPicture.Transform(feature.Geometry)),
            InPicture(reference is null ? BoxOf(alone, i) : given[i]), InPicture(BoxOf(alone, i)))
        {
            Rank = DatasetRank.Of(cutting.Landmarks[i]),
        }).ToList();

        if (options.OcrLanguage is { } language)
        {
            var picture = options.Pictures is null ? labelled : Path.Combine(options.Pictures, Path.GetFileName(labelled));
            var words = await Tesseract.ReadAsync(picture, scene.Width, language, cancellation);
            var found = WordAssignment.Assign([.. landmarks.Select(each => (each.Name, new WKTReader().Read(each.Geometry)))], words);
            for (var i = 0; i < landmarks.Count; i++)
            {
                Score(InPicture(BoxOf(shown, i)), found[i]);
                landmarks[i] = landmarks[i] with { Label = found[i] is { } box ? PictureBox.Of(box) : null };
            }
            if (options.Pictures is not null)
                File.Copy(picture, labelled, overwrite: true);
        }

        var ((west, south), (east, north)) = (map.View.ToOutput(frame.MinX, frame.MinY), map.View.ToOutput(frame.MaxX, frame.MaxY));
        return new DatasetMap(name, split, (int)frame.Width, (int)frame.Height, [west, south, east, north], landmarks)
        {
            Frame = new PictureBox(
                frame.MinX, map.Scene.Height - frame.MaxY, frame.MaxX, map.Scene.Height - frame.MinY),
        };
    }

    // A box whose centre lies on some other text has recovered nothing.
    private void Score(PictureBox? truth, Envelope? found)
    {
        if (truth is null)
            return;
        Interlocked.Increment(ref drawn);
        if (found is not null && truth.Envelope.Contains(found.Centre))
            Interlocked.Increment(ref recovered);
    }

    private static Scene Pinned(Scene scene, List<Envelope?> given) => scene with
    {
        Features = [.. scene.Features.Select((feature, i) => i >= given.Count ? feature
            : given[i]?.Centre is { } centre ? feature with { Pin = new Pin(centre.X, centre.Y) }
            : feature with { Hidden = true })],
    };

    // The maps are made side by side, so each takes one thread.
    private static LabeledMap Label(Scene scene, CancellationToken cancellation) =>
        InProcess.Label(scene, new SolveOptions(), SystemFonts.Library, threads: 1, cancellation);

    private static Envelope? BoxOf(LabeledMap map, int feature) =>
        map.Labels.FirstOrDefault(label => ReferenceEquals(label.Feature, map.Scene.Features[feature])) is { } found
            ? new Envelope(found.Placement.Boxes.SelectMany(box => Enumerable.Range(0, 4).Select(box.Corner))
                .Select(at => new Coordinate(at.X, at.Y)))
            : null;

    private static void Draw(LabeledMap map, IReadOnlyList<string> credits, bool withLabels, string path)
    {
        var picture = Picture.Of(map, SystemFonts.Library, credits, "Map");
        using var file = File.Create(path);
        PngWriter.Write(withLabels ? picture : picture with { Labels = [] }, new InputLimits(), file);
    }
}
