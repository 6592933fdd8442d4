using System.Diagnostics;
using RampNode.Files;
using RampNode.Tests.Provisioning;

namespace RampNode.Tests.Manual;

/// <summary>An empty folder in which a page's commands are typed, one after another.</summary>
internal sealed class Desk : IDisposable
{
    private static readonly string[] FlagsForANetwork = ["--site", "--broker", "--udp", "--topic"];

    public TemporaryFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();

    /// <summary>
    /// Checks the command, and runs it unless it needs a board, a network, much time, or a file of the reader's own.
    /// </summary>
    /// <returns>What it printed, or null if it was not run.</returns>
    public async Task<string?> TypeAsync(string[] words)
    {
        CommandCheck.Whole(words);
        if (words is not ["rampnode", .. var typed] || !CanRun(typed))
        {
            return null;
        }

        if (typed[0] != "init" && typed.SkipWhile(word => word != "--site").ElementAtOrDefault(1) is { } site && !Has(site))
        {
            Assert.Equal(0, (await CliRun.Of("init", "--site", Folder.File(site))).ExitCode);
        }

        var (exitCode, printed) = await RunAsync(Workbench.Program("rampnode"), typed.Select(Placed));
        bool onlyListsDetectors = typed is ["replay", _] && printed.Contains("  rampnode replay ");
        Assert.True(exitCode == 0 || onlyListsDetectors, $"{string.Join(' ', words)}\n{printed}");
        return printed;
    }

    public Process Start(string program, IEnumerable<string> arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = Folder.Path,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    public async Task<(int ExitCode, string Printed)> RunAsync(string program, IEnumerable<string> arguments)
    {
        using var process = Start(program, arguments);
        process.StandardInput.Close();
        string[] outputs = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(outputs).ReplaceLineEndings("\n"));
    }

    private static string Placed(string word) => CommandCheck.IsInCheckout(word) ? Repository.File(word) : word;

    private bool Has(string file) => CommandCheck.Exists(Path.Combine(Folder.Path, Placed(file)));

    private bool CanRun(string[] arguments) =>
        (arguments[0] is "init" or "design" or "replay" or "calibrate" or "report"
            || (arguments[0] is "rsu" && !arguments.Intersect(FlagsForANetwork).Any()))
        && CommandCheck.Parse(arguments).CommandResult.Tokens.All(input => Has(input.Value));
}
