using System.Numerics;

namespace MapLabel.Training.Network;

/// <summary>The operations that the network is made of: computed by TorchSharp, or written down as ONNX nodes.</summary>
internal interface ILayers<T>
{
    /// <summary>A convolution that divides the size by <paramref name="stride"/>, and batch normalisation.</summary>
    T Convolve(string name, T input, int channels, int kernel, int stride = 1);

    /// <summary>One channel of heat, before its sigmoid.</summary>
    T Head(string name, T input);

    T Relu(T input);

    T Add(T left, T right);

    /// <summary>Doubles the size, by spreading every four channels over 2 × 2 pixels.</summary>
    T Spread(T input);
}

/// <summary>
/// Stacked hourglasses (Newell, Yang and Deng 2016). A stem quarters the image. Each hourglass halves it down to 4 × 4, where it
/// sees a whole cell, and doubles it again, adding back the detail of each size. Each ends in a heat map, so that each is supervised.
/// </summary>
/// <param name="Width">Channels at the heat map's size. The smaller sizes have up to twice as many.</param>
internal sealed record Hourglass(int Stacks, int Width, int CellSize)
{
    /// <summary>Each stack's heat before its sigmoid. The last is the answer.</summary>
    public List<T> Apply<T>(ILayers<T> layers, T image)
    {
        var features = Residual(layers, "stem.block", layers.Relu(layers.Convolve("stem", image, Width, kernel: 8, stride: 4)), level: 0);
        var heats = new List<T>();
        for (var stack = 0; stack < Stacks; stack++)
        {
            features = DownAndUp(layers, $"stack{stack}", features, level: 0);
            heats.Add(layers.Head($"stack{stack}.head", features));
        }

        return heats;
    }

    private T DownAndUp<T>(ILayers<T> layers, string stack, T input, int level)
    {
        var name = $"{stack}.level{level}";
        if (level == BitOperations.Log2((uint)CellSize / 16))
            return Residual(layers, name + ".waist", input, level);

        var smaller = layers.Relu(layers.Convolve(name + ".down", input, WidthAt(level + 1), kernel: 2, stride: 2));
        smaller = DownAndUp(layers, stack, Residual(layers, name + ".before", smaller, level + 1), level + 1);
        var restored = layers.Spread(layers.Convolve(name + ".up", smaller, 4 * WidthAt(level), kernel: 1));
        return Residual(layers, name + ".after", layers.Relu(layers.Add(input, restored)), level);
    }

    private T Residual<T>(ILayers<T> layers, string name, T input, int level)
    {
        var inner = layers.Relu(layers.Convolve(name + ".first", input, WidthAt(level), kernel: 3));
        return layers.Relu(layers.Add(input, layers.Convolve(name + ".second", inner, WidthAt(level), kernel: 3)));
    }

    private int WidthAt(int level) => Width * Math.Min(2 + level, 4) / 2;
}
