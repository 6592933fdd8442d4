using System.Text.RegularExpressions;
using RampNode.Cli.Shell;
using RampNode.Tests.Manual;

namespace RampNode.Tests.Shell;

public sealed class HelpTests
{
    public static TheoryData<string> Commands => [.. CommandList.Create().Select(entry => entry.Command.Name)];

    [Fact]
    public void NoCommandIsLeftOffTheList() => Assert.Equivalent(
        typeof(CliCommand).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(CliCommand))).Select(type => type.Name),
        CommandList.Create().Select(entry => entry.Command.GetType().Name),
        strict: true);

    [Theory]
    [InlineData]
    [InlineData("help")]
    [InlineData("--help")]
    public async Task TheListKeepsItsOrderAndFitsANarrowTerminal(params string[] args)
    {
        string list = (await CliRun.Of(args)).Out.Split("Commands:")[1].Split("Examples:")[0];

        string[] lines = list.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(CommandList.Create().Select(entry => entry.Command.Name), lines.Select(line => line.Trim().Split(' ')[0]));
        Assert.All(lines, line => Assert.InRange(line.Length, 20, 79));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task EveryCommandShowsExamplesThatParse(string name)
    {
        var help = await CliRun.Of(name, "--help");

        string[] examples = help.Out.Split("Examples:")[1].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(examples);
        Assert.All(examples.SelectMany(ShellText.Commands), CommandCheck.Whole);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task EveryValueHasANameInCapitalsOrAListOfChoices(string name)
    {
        var help = await CliRun.Of("help", name);

        var options = Regex.Matches(help.Out, "^  --[a-z-]+ <[^>]*>", RegexOptions.Multiline);
        Assert.NotEmpty(options);
        Assert.All(options, option => Assert.Matches(@"<([^a-z]+|.+\|.+)>", option.Value));
    }
}
