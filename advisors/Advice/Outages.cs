namespace MapLabel.Advisors.Advice;

internal static class Outages
{
    /// <summary>Whether a service that answers so may well do better later. Zero stands for no answer.</summary>
    public static bool MayPass(int status) => status is 0 or 408 or 429 or >= 500;
}
