using MapLabel.Advisors.Areas.Images;
using MapLabel.Advisors.Areas.Models;
using Onnx;

namespace MapLabel.Training.Network;

/// <summary>A value in the graph, each of whose pixels spans <paramref name="Step"/> of the image's.</summary>
internal readonly record struct OnnxValue(string Name, int Step);

/// <summary>
/// Writes the network as ONNX nodes that compute a whole <see cref="Sheet"/>. The gutters are blanked before every convolution that
/// reads its neighbours, so each cell meets the same zeros as the padding that it had in training.
/// </summary>
internal sealed class OnnxLayers(GraphProto graph) : ILayers<OnnxValue>
{
    private readonly Dictionary<int, string> _cellsByStep = new() { [Sheet.HeatStep] = ModelFacts.CellsInput };

    public void Write(Hourglass network)
    {
        var heat = network.Apply(this, new OnnxValue(ModelFacts.ImageInput, 1))[^1];
        Node("Mul", [Node("Sigmoid", [heat.Name]), ModelFacts.CellsInput]);
        graph.Node[^1].Output[0] = ModelFacts.HeatOutput;
    }

    public OnnxValue Convolve(string name, OnnxValue input, int channels, int kernel, int stride = 1)
    {
        var padding = (kernel - stride) / 2;
        var blanked = padding > 0 && input.Step > 1 ? Node("Mul", [input.Name, CellsAt(input.Step)]) : input.Name;
        var convolved = Node("Conv", [blanked, name + ".filters"], Numbers("strides", stride, 2), Numbers("pads", padding, 4));
        var normalised = Node("BatchNormalization", [convolved, name + ".scale", name + ".shift", name + ".mean", name + ".variance"]);
        return new(normalised, input.Step * stride);
    }

    public OnnxValue Head(string name, OnnxValue input) =>
        input with { Name = Node("Conv", [input.Name, name + ".filters", name + ".shift"]) };

    public OnnxValue Relu(OnnxValue input) => input with { Name = Node("Relu", [input.Name]) };

    public OnnxValue Add(OnnxValue left, OnnxValue right) => left with { Name = Node("Add", [left.Name, right.Name]) };

    public OnnxValue Spread(OnnxValue input)
    {
        var size = new AttributeProto { Name = "blocksize", Type = AttributeProto.Types.AttributeType.Int, I = 2 };
        var order = new AttributeProto
        {
            Name = "mode",
            Type = AttributeProto.Types.AttributeType.String,
            S = Google.Protobuf.ByteString.CopyFromUtf8("CRD"),
        };
        return new(Node("DepthToSpace", [input.Name], size, order), input.Step / 2);
    }

    private string CellsAt(int step)
    {
        if (!_cellsByStep.TryGetValue(step, out var cells))
            _cellsByStep[step] = cells = Node("MaxPool", [CellsAt(step / 2)], Numbers("kernel_shape", 2, 2), Numbers("strides", 2, 2));
        return cells;
    }

    private string Node(string operation, string[] inputs, params AttributeProto[] attributes)
    {
        var output = $"{operation}{graph.Node.Count}";
        graph.Node.Add(new NodeProto { OpType = operation, Input = { inputs }, Output = { output }, Attribute = { attributes } });
        return output;
    }

    private static AttributeProto Numbers(string name, long value, int count) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Ints, Ints = { Enumerable.Repeat(value, count) } };
}
