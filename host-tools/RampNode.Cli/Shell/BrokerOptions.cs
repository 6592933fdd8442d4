using System.CommandLine;
using RampNode.Messaging;

namespace RampNode.Cli.Shell;

/// <summary>The flags by which a command is told its broker.</summary>
internal sealed class BrokerOptions
{
    public const string UserVariable = "RAMPNODE_MQTT_USER";
    public const string PasswordVariable = "RAMPNODE_MQTT_PASSWORD";

    private readonly Option<string> _broker =
        Flags.Text("--broker", "HOST", "The MQTT broker: HOST, HOST:PORT or, for TLS, mqtts://HOST:PORT.");
    private readonly Option<string> _user = Flags.Text(
        "--user", "NAME", $"Your MQTT user (default: {UserVariable}). The password comes from {PasswordVariable} or a prompt.");
    private readonly Option<string> _caFile = Flags.Text("--ca-file", "FILE", "The broker's CA certificate (PEM). Turns TLS on.");

    public BrokerOptions(Command command)
    {
        command.AddAll(_broker, _user, _caFile);
    }

    /// <summary>The broker of the flags, or else <paramref name="fallback"/> (a site file's), with the user's login.</summary>
    public BrokerSettings? Read(ParseResult arguments, Terminal terminal, BrokerSettings? fallback = null)
    {
        // Another address for a site's broker keeps its TLS, or the password would cross the network as plain text.
        string? caFile = arguments.GetValue(_caFile);
        bool tls = caFile is not null || fallback is { Tls: true };
        var broker = arguments.GetValue(_broker) is { } address ? BrokerSettings.Parse(address, tls) : fallback;
        if (broker is null)
        {
            return null;
        }

        string? user = (arguments.GetValue(_user) ?? terminal.Environment(UserVariable)) is { Length: > 0 } name ? name : null;
        return broker with
        {
            Tls = broker.Tls || caFile is not null,
            CaFile = caFile ?? fallback?.CaFile,
            Username = user,
            Password = user is null ? null : Secrets.Read(terminal, PasswordVariable, $"the MQTT password of {user}"),
        };
    }
}
