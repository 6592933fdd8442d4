namespace RampNode.Tests.Manual;

/// <summary>Every command, snippet and link of the manual. <see cref="SnippetCheck"/> lists the kinds of block.</summary>
public sealed class ManualTests
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task EveryCommandSnippetAndLinkWorks(string name)
    {
        var faults = await FaultsAsync(Page.Load(name));

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("```yaml\na: 1\n```", "Nothing checks")]
    [InlineData("```output\nRamp\n```", "Nothing checks")]
    [InlineData("```\nsome words\n```", "not a known program")]
    [InlineData("```text\nrampnode demo\n```", "must not hold commands")]
    [InlineData("1. Run:\n\n       rampnode flush", "flush")]
    [InlineData("```sh\nrampnode replay log.csv \\\n  --capacty 3\n```", "no flag --capacty")]
    [InlineData("```sh\nmosquitto_sub -t a | rampnode rsu --speed fast\n```", "--speed")]
    [InlineData("```sh\nrampnode replay \"log.csv\n```", "not closed")]
    [InlineData("```sh\nrampnode init --board esp8266\n```", "esp8266")]
    [InlineData("```sh\nrampnode replay tests/data/logs/lanes-udot.csv --entry a --stop-bar b\n```", "no column")]
    [InlineData("```sh\nfor p in Core Gone; do\n    msbuild firmware/RampNode.$p\ndone\n```", "no firmware/RampNode.Gone")]
    [InlineData("```sh\ndotnet run --project host-tools/RampNode.Cli -- demo --quick\n```", "no flag --quick")]
    [InlineData("```sh\ndotnet run --project tests/RampNode.Scorecard -- rank\n```", "no rank")]
    [InlineData("```sh\ndotnet test --filter \"Manual|Absent.Tests\"\n```", "No test matches Absent.Tests")]
    [InlineData("```sh\nsystemctl enable rampnode-bridge@a\n```", "rampnode-bridge@.service")]
    [InlineData("```console\n$ rampnode rsu --write-example a\nWrote nothing.\n```", "does not print")]
    [InlineData("```csv\ntime,in,out,cv_queu\n30,1,1,0\n60,1,1,0\n```", "cv_queu")]
    [InlineData("```json\n{\"v\":1,\"run\":1,\"seq\":1,\"in\":1,\"out\":1,\"onRamp\":0,\"age\":5}\n```", "not a known message")]
    [InlineData("```json\n\"queueHigh\": { \"of\": 20 }\n```", "queueHigh.of")]
    [InlineData("```json\n{ \"type\": \"Feature\", \"geometry\": { \"type\": \"Point\" } }\n```", "no LineString")]
    [InlineData("```ini\nRSU_OPTIONS=--web\n```", "no flag --web")]
    [InlineData("```ini\nRAMPNODE_PASSWORD=a\n```", "No unit knows")]
    [InlineData("Run `rampnode flash --port COM3 --fast`.", "no flag --fast")]
    [InlineData("Run `rampnode flush`.", "flush")]
    [InlineData("Run `calibrate --forget`.", "no flag --forget")]
    [InlineData("Add `--fast`.", "no flag --fast")]
    [InlineData("See `tests/data/gone`.", "no tests/data/gone")]
    [InlineData("See [this](gone.md).", "no docs/gone.md")]
    [InlineData("| A |\n|---|\n| [this](../README.md#gone) |", "no heading #gone")]
    public async Task AMistakeIsFound(string markdown, string fault) =>
        Assert.Contains(fault, Assert.Single(await FaultsAsync(new Page("docs/sample.md", markdown))));

    private static async Task<List<string>> FaultsAsync(Page page)
    {
        List<string> faults = [];
        void Note(int line, Exception? fault) => faults.AddRange(fault is null ? [] : [$"{page.Name}:{line}: {fault.Message}"]);

        foreach (var snippet in page.Snippets)
        {
            using var desk = new Desk();
            Note(snippet.Line, await Record.ExceptionAsync(() => SnippetCheck.RunAsync(page, snippet, desk)));
        }

        foreach (var (line, code) in page.InlineCode)
        {
            Note(line, Record.Exception(() => CommandCheck.InSentence(code)));
        }

        foreach (var (line, link) in page.Links.Where(link => !link.Target.StartsWith("https://", StringComparison.Ordinal)))
        {
            Note(line, Record.Exception(() => CheckLink(page.Follow(link))));
        }

        return faults;
    }

    private static void CheckLink((string Name, string? Anchor) target)
    {
        Assert.True(Path.Exists(Repository.File(target.Name)), $"There is no {target.Name}.");
        Assert.True(
            target.Anchor is null || Page.Load(target.Name).Anchors.Contains(target.Anchor),
            $"{target.Name} has no heading #{target.Anchor}.");
    }
}
