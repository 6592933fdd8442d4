using System.CommandLine;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Provisioning.Nodes;

namespace RampNode.Cli.Commands;

internal sealed class PushCommand : CliCommand
{
    private const int DefaultTimeoutSeconds = 30;

    private readonly SiteOption _site;
    private readonly BrokerOptions _broker;
    private readonly Option<int?> _timeout =
        Flags.Whole("--timeout", $"How long to wait for the node (default: {DefaultTimeoutSeconds}).", 1, 3600, "SECONDS");
    private readonly Option<bool> _forget = Flags.Switch(
        "--forget", "Also clear what the node has learnt of its ramp, as after a repair. It then learns afresh.");
    private readonly Option<bool> _json = Flags.Json();

    public PushCommand()
        : base(
            "push",
            "Send a site file's tuning and output settings to its running node, and wait for the answer. "
                + "Pins, layout, cycle, detectors and network need 'rampnode flash'.",
            "rampnode push --site i80-main-st.json --user engineer",
            "rampnode push --site i80-main-st.json --user engineer --forget")
    {
        _site = new SiteOption(this, "The site file (default: site.json). It must have \"allowPush\": true.");
        _broker = new BrokerOptions(this);
        this.AddAll(_forget, _timeout, _json);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var site = _site.ReadForNode(arguments, terminal);
        if (!site.AllowPush)
        {
            throw new InputException(
                $"Push is off for {site.Name}. To turn it on, set \"allowPush\": true in the site file " +
                "and run 'rampnode flash --config-only'.");
        }

        var broker = _broker.Read(arguments, terminal, site.Broker)!;
        var patience = TimeSpan.FromSeconds(arguments.GetValue(_timeout) ?? DefaultTimeoutSeconds);
        terminal.Error.WriteLine($"Looking for {site.Name} on {broker}.");
        bool forget = arguments.GetValue(_forget);
        var result = await RemoteNode.PushAsync(site, broker, patience, forget, cancellation);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(new { Site = site.Name, result.Changed, result.Checksum, result.Revision, Forgot = forget });
        }
        else
        {
            terminal.Out.WriteLine(
                forget ? $"{site.Name} has forgotten what it had learnt, and runs config {result.Checksum}."
                : result.Changed ? $"{site.Name} has stored the new tuning and now runs config {result.Checksum}."
                : $"{site.Name} already runs config {result.Checksum}. Nothing was sent.");
        }

        return 0;
    }
}
