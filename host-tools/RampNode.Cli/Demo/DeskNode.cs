using System.Net;
using System.Text;
using RampNode.Cli.Shell;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Flashing;
using RampNode.Provisioning.Nodes;
using RampNode.Provisioning.Sites;
using RampNode.Traffic.Logs.Events;
using RampNode.Traffic.Simulation;
using RampNode.VirtualBoard;
using RampNode.VirtualBoard.Ramp;
using static System.FormattableString;

namespace RampNode.Cli.Demo;

/// <summary>What a virtual node's loops see.</summary>
/// <param name="Log">Null for simulated traffic.</param>
/// <param name="Alpha">The share of simulated vehicles that a simulated RSU reports; 0 for no such RSU.</param>
internal sealed record NodeTraffic(double Speed, EventLog? Log, double Alpha, int Seed);

/// <summary>A site's node on a virtual board, set up as <c>flash</c> would leave it, and connected to a real broker.</summary>
/// <param name="broker">Where the site's broker is reached from here, with the node's login.</param>
internal sealed class DeskNode(Site site, BrokerSettings broker, Terminal terminal, bool isQuiet)
{
    /// <summary>Runs until it is stopped, or until a log has been played and reported.</summary>
    public NodeDisplay Run(NodeTraffic traffic, CancellationToken stop)
    {
        var start = DateTimeOffset.UtcNow;
        using var clock = new VirtualClock(start) { Speed = traffic.Speed };
        var node = Install(clock);
        var simulation = traffic.Log is null ? new EndlessTraffic(node, Ramp(), SensorsOf(traffic), traffic.Seed) : null;
        var display = new NodeDisplay(site.Name, terminal, isQuiet, report => report.UnixTimeMs == QueueMessage.Unknown
            ? null
            : simulation?.TruthAt(report.UnixTimeMs - start.ToUnixTimeMilliseconds()));
        node.Board.Network.Published += display.Show;

        // The firmware follows a config's checksum with all its settings, which the site file shows better.
        node.Board.Printed += line => terminal.Error.WriteLine($"firmware: {line.Split(": {")[0]}");
        simulation?.Start();
        long endMs = traffic.Log is { } log ? Play(log, node) : long.MaxValue;
        terminal.Error.WriteLine(Introduction(traffic));
        node.Board.PowerOn();
        try
        {
            clock.RunUntil(endMs, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // This is how a run ends. The board loses its power, and the broker marks it offline.
        }

        return display;
    }

    private static Sensors SensorsOf(NodeTraffic traffic) => Sensors.Field(traffic.Alpha) with { RsuSilence = default };

    private MeteredRamp Ramp() => new(site.Ramp.Capacity, site.Pins.Entry.Length, site.Pins.Mid.Length, site.Pins.StopBar.Length)
    {
        LengthMetres = site.Ramp.LengthMetres,
        MidPosition = site.Ramp.MidPosition ?? 0.5,
    };

    private VirtualNode Install(VirtualClock clock)
    {
        var config = site.ToNodeConfig(RemoteNode.RevisionByClock, broker.Password ?? "");
        if (config.Problem() is { } problem)
        {
            throw new InputException($"The node would refuse its config: {problem}.");
        }

        // The seed stands for the chip's own noise, from which a node takes the number that tells one boot from the next.
        var node = new VirtualNode(clock, config, Random.Shared.Next());
        node.Board.Network.ForwardTo = new DnsEndPoint(broker.Host, broker.Port);
        node.Board.Network.LocalTimeServer = site.Network.TimeServer;
        if (site.Broker.CaFile is { } caFile)
        {
            node.Board.Flash.Deploy(@"I:\ca.pem", Encoding.ASCII.GetBytes(CaCertificate.ReadPem(caFile)));
        }

        return node;
    }

    /// <summary>Returns the time by which the node has reported the log's last cycle.</summary>
    private long Play(EventLog log, VirtualNode node)
    {
        const int ReportingMs = 5000;
        long cycles = log.Rows().LongCount();
        terminal.WarnOfEach(log.Defects.Messages);
        node.Play(log.Calls(Station.Entry), log.Calls(Station.Mid), log.Calls(Station.StopBar));
        return ((cycles + log.Defects.MissingCycles) * site.ToNodeConfig().CycleMs) + ReportingMs;
    }

    private string Introduction(NodeTraffic traffic)
    {
        string source = traffic.Log is null ? "simulated traffic" : "the event log";
        string pace = traffic.Speed == 1 ? "in real time" : Invariant($"at {traffic.Speed} times real time");
        string cvs = traffic.Alpha > 0 ? Invariant($"A simulated RSU reports {traffic.Alpha * 100:0.#}% of the vehicles.")
            : site.Ramp.HasRsu ? $"It takes CV counts from {Topics.Cv(site.Name)}."
            : "It has no RSU.";
        return Invariant($"Running {site.Name} on a virtual board, with {source} {pace}. {cvs}{Environment.NewLine}")
            + Invariant($"It reports to {broker} every {site.Ramp.Conditions.CycleSeconds / traffic.Speed:0.###} s. ")
            + "Ctrl-C stops it.";
    }
}
