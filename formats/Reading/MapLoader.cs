using MapLabel.Engine;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Formats.Reading.Scenes;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading;

/// <summary>The one path from files, uploads and request bodies to a scene in pixels.</summary>
internal static class MapLoader
{
    /// <exception cref="InputException">An input or an option is at fault.</exception>
    public static LoadedMap Load(
        IReadOnlyList<InputFile> inputs,
        LoadOptions options,
        CancellationToken cancel,
        InputFile? pins = null,
        PreviousResult? previous = null)
    {
        options.Validate();
        var context = new ReadContext(options, cancel);
        var layers = LayerReader.Read(inputs, context);
        var earlier = previous?.Read(context);

        TextFieldChooser.Choose(layers, context);
        foreach (var layer in layers)
            FieldMeanings.ReadTextAndPins(layer, context);

        var system = CommonPlane.Project(layers, context);
        var view = ViewChooser.Choose(layers, system, earlier?.View, context);
        var builder = new SceneBuilder(view, context);
        foreach (var layer in layers)
            builder.Add(layer);

        if (pins is not null)
            PinsFile.Apply(pins, builder.Features, view, context);
        earlier?.Apply(builder.Features, view, context);
        return builder.Build();
    }
}
