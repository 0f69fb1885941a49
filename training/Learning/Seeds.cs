using System.Security.Cryptography;

namespace MapLabel.Training.Learning;

internal static class Seeds
{
    /// <summary>Near seeds give related sequences, so the two numbers are hashed.</summary>
    public static Random For(int seed, int step) =>
        new(BitConverter.ToInt32(SHA256.HashData(BitConverter.GetBytes(((long)seed << 32) + step))));
}
