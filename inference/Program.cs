using MapLabel.Advisors.Areas;
using MapLabel.Engine;
using MapLabel.Inference;

try
{
    await using var service = AreaService.Build(args, Environment.GetEnvironmentVariable);
    await service.RunAsync();
    return 0;
}
catch (Exception error) when (error is InputException or IOException or AreaNetworkException)
{
    Console.Error.WriteLine(error.Message);
    return error is InputException ? 2 : 1;
}
