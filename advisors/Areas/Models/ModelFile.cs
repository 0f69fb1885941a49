using System.Security.Cryptography;
using MapLabel.Engine;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Areas.Models;

/// <summary>The bytes of an ONNX model, and the name that messages call it by.</summary>
internal sealed record ModelFile(string Name, byte[] Bytes)
{
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Bytes), 0, 8);

    public static ModelFile BuiltIn(AreaPlacement style)
    {
        var name = AreaStyles.NameOf(style) + ".onnx";
        using var stream = typeof(ModelFile).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"This build lacks the model {name}.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new(name, bytes);
    }

    public static ModelFile Read(string path)
    {
        try
        {
            return new(path, File.ReadAllBytes(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the area model cannot be read. {error.Message}", error);
        }
    }
}
