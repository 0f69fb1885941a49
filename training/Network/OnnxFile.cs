using System.Runtime.InteropServices;
using Google.Protobuf;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine;
using Onnx;
using static TorchSharp.torch;

namespace MapLabel.Training.Network;

/// <summary>Weights to and from ONNX. They keep the trainer's names and are not folded, so any model can be trained further.</summary>
internal static class OnnxFile
{
    private const string SameShape = "Use the --stacks, --width, --cell-size and --boundaries-only that it was trained with.";

    public static ModelProto Export(Hourglass network, ModelFacts facts, IEnumerable<KeyValuePair<string, Tensor>> weights)
    {
        var graph = new GraphProto
        {
            Name = "hourglass",
            Input = { Image(ModelFacts.ImageInput, facts.Planes, ""), Image(ModelFacts.CellsInput, 1, "heat_") },
            Output = { Image(ModelFacts.HeatOutput, 1, "heat_") },
            Initializer = { weights.Select(weight => ToProto(weight.Key, weight.Value)) },
        };
        new OnnxLayers(graph).Write(network);
        var model = new ModelProto { IrVersion = 8, ProducerName = "MapLabel", Graph = graph };
        model.OpsetImport.Add(new OperatorSetIdProto { Version = 17 });
        foreach (var (key, value) in facts.ToMetadata())
            model.Note(key, value);
        return model;
    }

    public static void Note(this ModelProto model, string key, string value) =>
        model.MetadataProps.Add(new StringStringEntryProto { Key = key, Value = value });

    public static string? NoteOn(this ModelProto model, string key) => model.MetadataProps.FirstOrDefault(note => note.Key == key)?.Value;

    public static ModelProto Parse(ModelFile file)
    {
        try
        {
            var model = ModelProto.Parser.ParseFrom(file.Bytes);
            ModelFacts.Read(model.MetadataProps.DistinctBy(note => note.Key).ToDictionary(note => note.Key, note => note.Value), file.Name);
            return model;
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InputException($"{file.Name}: not an ONNX model. {error.Message}", error);
        }
    }

    /// <summary>Overwrites each of <paramref name="weights"/> with the model's tensor of the same name.</summary>
    public static void Import(ModelProto model, string file, IEnumerable<KeyValuePair<string, Tensor>> weights)
    {
        foreach (var (name, weight) in weights)
        {
            var stored = model.Graph?.Initializer.FirstOrDefault(tensor => tensor.Name == name);
            if (stored is null || !stored.Dims.SequenceEqual(weight.shape) || stored.RawData.Length != weight.numel() * sizeof(float))
                throw new InputException($"{file}: '{name}' is missing or has another shape. {SameShape}");

            using var gradients = no_grad();
            using var values = tensor(MemoryMarshal.Cast<byte, float>(stored.RawData.Span).ToArray(), weight.shape);
            weight.copy_(values);
        }
    }

    /// <summary>Writes beside the file and then renames, so that a run that is killed leaves the earlier file whole.</summary>
    public static void Save(this ModelProto model, string path)
    {
        File.WriteAllBytes(path + ".partial", model.ToByteArray());
        File.Move(path + ".partial", path, overwrite: true);
    }

    private static TensorProto ToProto(string name, Tensor weight) => new()
    {
        Name = name,
        DataType = (int)TensorProto.Types.DataType.Float,
        Dims = { weight.shape },
        RawData = ByteString.CopyFrom(MemoryMarshal.AsBytes(weight.data<float>().ToArray().AsSpan())),
    };

    private static ValueInfoProto Image(string name, int planes, string prefix)
    {
        TensorShapeProto.Types.Dimension[] sides =
        [
            new() { DimValue = 1 }, new() { DimValue = planes },
            new() { DimParam = prefix + "height" }, new() { DimParam = prefix + "width" },
        ];
        var type = new TypeProto.Types.Tensor { ElemType = (int)TensorProto.Types.DataType.Float, Shape = new() { Dim = { sides } } };
        return new() { Name = name, Type = new() { TensorType = type } };
    }
}
