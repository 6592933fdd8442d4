using System.CommandLine;
using System.Globalization;
using System.Net;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Files.Packing;

namespace RampNode.Cli.Rsu;

/// <summary>Where the messages come from: files, a topic, a UDP port, or else standard input.</summary>
internal sealed record Feed(IReadOnlyList<string> Files, string? Topic, IPEndPoint? Udp, bool IsLive, double? Speed);

/// <summary>The arguments that name the <see cref="Feed"/>.</summary>
internal sealed class FeedOptions
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Recorded messages: files or folders, in any order, as JSON, XER, UPER or a table. "
            + "Without any, or as -, standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _udp = Flags.Text(
        "--udp",
        "PORT",
        "Receive the messages that a radio forwards, until Ctrl-C. PORT alone listens on 127.0.0.1; for a radio on the network, "
        + "give ADDRESS:PORT with this computer's address.");

    private readonly Option<string> _topic =
        Flags.Text("--topic", "TOPIC", "Read the messages from this topic of the broker, until Ctrl-C.");

    private readonly Option<bool> _live = Flags.Switch(
        "--live", "For a service: exit with code 3 if the feed ends, or is silent for as long as --silence.");

    private readonly Option<double?> _speed =
        Flags.Number("--speed", "Play a recording at this many times real time. A node needs 1.", 0.1, 10_000);

    public FeedOptions(Command command)
    {
        Flags.AddPaths(command, _files);
        command.AddAll(_udp, _topic, _live, _speed);
    }

    public Feed Read(ParseResult arguments, Terminal terminal)
    {
        string[] names = arguments.GetValue(_files) ?? [];
        var (topic, udp) = (arguments.GetValue(_topic), arguments.GetValue(_udp));
        var (isLive, speed) = (arguments.GetValue(_live), arguments.GetValue(_speed));
        string? refusal = (topic ?? udp) switch
        {
            not null when names.Length > 0 || speed is not null => $"{(topic is null ? _udp : _topic).Name} is a live feed, "
                + "so it goes with neither a file nor --speed. Leave one of them out.",
            _ when topic is not null && udp is not null => "Give either --topic or --udp, not both.",
            _ when topic is not null && !IsTopicFilter(topic.Split('/')) =>
                $"{UserText.Quote(topic)} is not an MQTT topic. A + must fill a whole level, and a # the last one.",
            _ when isLive && speed is not null => "--live is for a feed and --speed for a recording. Leave one of them out.",
            _ when names.Length > 1 && names.Contains("-") => "Standard input (-) cannot be read together with files.",
            _ => null,
        };
        return refusal is not null
            ? throw new InputException(refusal)
            : new Feed([.. names.Except(["-"]).SelectMany(name => Expand(name, terminal))], topic, Address(udp), isLive, speed);
    }

    private static IEnumerable<string> Expand(string name, Terminal terminal)
    {
        if (!Directory.Exists(name))
        {
            return InputFile.Expand(name, "");
        }

        foreach (string inner in Directory.GetDirectories(name))
        {
            terminal.Warn($"{inner} is a folder within a folder, and was left out. Name it too if it holds messages.");
        }

        return InputFile.Expand(name, "").Where(path => !Archive.IsLitter(path));
    }

    private static IPEndPoint? Address(string? text) => text switch
    {
        null => null,
        _ when ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) =>
            new IPEndPoint(IPAddress.Loopback, port),
        _ when text.StartsWith("localhost:", StringComparison.OrdinalIgnoreCase) => Address(text["localhost:".Length..]),
        _ when IPEndPoint.TryParse(text, out var address) && text.EndsWith($":{address.Port}", StringComparison.Ordinal) =>
            address,
        _ => throw new InputException(
            $"--udp must be a port such as 46800, or an address and a port such as 10.0.0.5:46800, not {UserText.Quote(text)}."),
    };

    private static bool IsTopicFilter(string[] levels) => levels is not [""]
        && levels.Index().All(level => level.Item is "+" || (level.Item is "#" && level.Index == levels.Length - 1)
            || !level.Item.Any(character => character is '+' or '#' || char.IsControl(character)));
}
