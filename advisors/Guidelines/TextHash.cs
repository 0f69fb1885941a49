using System.Security.Cryptography;
using System.Text;

namespace MapLabel.Advisors.Guidelines;

internal static class TextHash
{
    /// <summary>32 hexadecimal digits, safe in a path or as a document's key.</summary>
    public static string Of(params IEnumerable<string?> parts)
    {
        var joined = string.Concat(parts.Select(part => $"{part?.Length ?? -1}:{part}"));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(joined)).AsSpan(0, 16));
    }
}
