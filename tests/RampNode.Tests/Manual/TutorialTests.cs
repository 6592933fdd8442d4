using System.Collections.Concurrent;
using System.Diagnostics;
using RampNode.Messaging;
using RampNode.Provisioning.Sites;
using RampNode.Tests.Provisioning;

namespace RampNode.Tests.Manual;

/// <summary>Types the tutorial's commands into an empty folder. Only the ports and the speed differ from the page.</summary>
public sealed class TutorialTests : IDisposable
{
    private const int CyclesInFourHours = 480;

    private readonly Desk _desk = new();
    private readonly int _port = LoopbackPort.FindFree();
    private readonly List<Process> _processes = [];
    private readonly ConcurrentQueue<string> _output = new();

    public void Dispose()
    {
        foreach (var process in Enumerable.Reverse(_processes))
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _desk.Dispose();
    }

    [FactNeeding(Need.Mosquitto)]
    public async Task ThePagesCommandsLeadFromAnEmptyFolderToARetunedNode()
    {
        var commands = new Queue<string>(Blocks("sh").Select(block => block.Text
            .Replace("1884", $"{_port}").Replace("--web", "--web --port 0").Replace("--speed 120", "--speed 3000")));

        await StartAsync(commands.Dequeue(), until: " running");
        await RunAsync(commands.Dequeue());
        await StartAsync(commands.Dequeue(), until: Blocks("output").Single().Lines[0]);
        await StartAsync(commands.Dequeue(), until: "http://127.0.0.1");
        await Wait.UntilAsync(() => RecordedLines().Count > CyclesInFourHours);
        await RunAsync(commands.Dequeue());
        await RunAsync(commands.Dequeue());

        Assert.Empty(commands);
        var site = SiteFile.Load(_desk.Folder.File("site.json"));
        Assert.InRange(site.Ramp.Balance, 0.94, 0.98);
        string checksum = site.ToNodeConfig().Checksum();
        await Wait.UntilAsync(() => HasSaid($"took a push, and now runs config {checksum}"));
        await Wait.UntilAsync(() => RecordedLines().Any(line => line.Contains(checksum)));
        Assert.DoesNotContain(_output, line => line.Contains("warning", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>For <c>init</c> it is the site's setting, but for <c>node</c> it would be the simulated truth.</summary>
    [Fact]
    public void OnlyInitTakesAlpha() => Assert.StartsWith(
        "rampnode init ", Assert.Single(Blocks("sh"), block => block.Text.Contains("--alpha")).Text);

    private static IEnumerable<Snippet> Blocks(string language) =>
        Page.Load("docs/tutorial.md").Snippets.Where(block => block.Language == language);

    private bool HasSaid(string words) => _output.Any(line => line.Contains(words));

    private List<string> RecordedLines() => [.. Directory.GetFiles(_desk.Folder.File("records"), "*.csv").SelectMany(path =>
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().Split('\n');
    })];

    private async Task RunAsync(string command)
    {
        var process = Start(command);
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        var sentences = _output.Where(line => line.EndsWith('.'));
        Assert.True(process.ExitCode == 0, $"{command}\n{string.Join('\n', sentences)}");
    }

    private async Task StartAsync(string command, string until)
    {
        var process = Start(command);
        await Wait.UntilAsync(() => process.HasExited || HasSaid(until));
        Assert.False(process.HasExited, $"{command}\n{string.Join('\n', _output.TakeLast(10))}");
    }

    private Process Start(string command)
    {
        string[] words = command.Split(' ');
        string program = words[0] == "mosquitto" ? Needs.Locate(Need.Mosquitto)! : Workbench.Program(words[0]);
        var process = _desk.Start(program, words[1..]);
        _processes.Add(process);
        process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }
}
