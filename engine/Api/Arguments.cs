using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Api;

internal static class Arguments
{
    /// <summary>Null passes, and NaN does not.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static double? InRange(double? value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is null || (value >= least && value <= most)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, FormattableString.Invariant($"{name} must be from {least} to {most}."));
}
