/// <summary>
/// The runtime calls this in a process whose DOTNET_STARTUP_HOOKS names the tests. It lists the assemblies that were loaded.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        Console.WriteLine(string.Join('\n', AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName().Name)));
}
