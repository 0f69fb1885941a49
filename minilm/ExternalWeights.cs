using Google.Protobuf;
using Onnx;

namespace MapLabel.MiniLm;

/// <summary>
/// Gives a model's matrices a file of their own, as ONNX external data. ONNX Runtime maps such a file, where it would parse and copy
/// 90 MB at every start.
/// </summary>
internal static class ExternalWeights
{
    // Smaller tensors are biases and scales, which are not worth a mapping each.
    private const int SmallestMatrixBytes = 64 * 1024;

    public static void MoveTo(string path, ModelProto model)
    {
        using var file = File.Create(path);
        foreach (var matrix in model.Graph.Initializer.Where(tensor => tensor.RawData.Length >= SmallestMatrixBytes))
        {
            matrix.DataLocation = TensorProto.Types.DataLocation.External;
            matrix.ExternalData.Add(Entry("location", Path.GetFileName(path)));
            matrix.ExternalData.Add(Entry("offset", $"{file.Position}"));
            matrix.ExternalData.Add(Entry("length", $"{matrix.RawData.Length}"));
            matrix.RawData.WriteTo(file);
            matrix.RawData = ByteString.Empty;
        }
    }

    private static StringStringEntryProto Entry(string key, string value) => new() { Key = key, Value = value };
}
