using System.CommandLine;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Shell;

/// <summary><c>--site FILE</c>, by which a site file stands in for a command's flags. A flag that is given wins.</summary>
internal sealed class SiteOption
{
    private readonly Option<string> _site;

    public SiteOption(Command command, string description = "A site file, to stand in for the flags that are not given.")
    {
        _site = Flags.Text("--site", "FILE", description);
        command.Add(_site);
    }

    /// <summary>The file that was named, or null.</summary>
    public string? Path(ParseResult arguments) => arguments.GetValue(_site);

    /// <summary>The site, or null when the flag is absent.</summary>
    /// <param name="redesignGains">See <see cref="SiteFile.Load"/>.</param>
    public Site? Read(ParseResult arguments, bool redesignGains = false) =>
        Path(arguments) is { } path ? Load(path, redesignGains) : null;

    /// <summary>
    /// The site that is to go onto a node: that of the flag, or else site.json. Warns of gains that are out of date, and
    /// of other likely mistakes.
    /// </summary>
    public Site ReadForNode(ParseResult arguments, Terminal terminal)
    {
        string path = Path(arguments) ?? SiteFile.DefaultPath;
        var site = Load(path, redesignGains: false);
        foreach (var estimator in site.GainsOutOfDate())
        {
            terminal.Warn(
                $"The {Tuning.NameOf(estimator)} gain is not the one designed for this ramp. " +
                $"Unless you chose it, run: rampnode design --site \"{path}\" --write");
        }

        terminal.WarnOfEach(SiteWarnings.Of(site));
        return site;
    }

    private static Site Load(string path, bool redesignGains) => System.IO.Path.Exists(path)
        ? SiteFile.Load(path, redesignGains)
        : throw new InputException(
            $"There is no site file {UserText.Quote(path)}. Name one with --site, or write one with 'rampnode init'.");
}
