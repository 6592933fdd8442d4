using System.Net.NetworkInformation;
using RampNode.VirtualBoard.Machine;

// nanoFramework.System.Net.
namespace RampNode.VirtualBoard.Api;

/// <summary>With a fixed address it reports what is stored, whether or not that is in use and the cable is in.</summary>
internal sealed record NetworkInterface(NetworkInterfaceType NetworkInterfaceType, string IPv4Address, bool IsDhcpEnabled)
{
    private const string Address = "127.0.0.1";
    private const int ReloadMs = 100;

    public string IPv4SubnetMask { get; } = "255.0.0.0";

    public string IPv4GatewayAddress { get; } = "127.0.0.254";

    private static VirtualNetwork Network => Interpreter.Current.Board.Network;

    /// <summary>Like the real chip, the board lists its access point too, which has an address but leads nowhere.</summary>
    public static NetworkInterface[] GetAllNetworkInterfaces() =>
    [
        Describe(NetworkInterfaceType.Wireless80211, isWired: Network.Wifi),
        new(NetworkInterfaceType.Unknown, "192.168.4.1", IsDhcpEnabled: false),
        Describe(NetworkInterfaceType.Ethernet, isWired: !Network.Wifi),
    ];

    public static bool GetIsNetworkAvailable() => Network.PluggedIn;

    /// <summary>Writes the settings to flash, even if they are the same, and only then tries to apply them.</summary>
    public void EnableStaticIPv4(string ipv4Address, string ipv4SubnetMask, string ipv4GatewayAddress)
    {
        Interpreter.Current.Board.Flash.Commit();
        if (Network.AdapterIsMissing)
        {
            throw new InvalidOperationException(string.Empty);
        }

        if ((ipv4Address, ipv4SubnetMask, ipv4GatewayAddress) == (Address, IPv4SubnetMask, IPv4GatewayAddress))
        {
            Network.ApplyFixedAddress();
        }

        Thread.Sleep(ReloadMs);
    }

    private static NetworkInterface Describe(NetworkInterfaceType type, bool isWired) => new(
        type,
        isWired && (Network.FixedAddress || Network.HasAddress) ? Address : "0.0.0.0",
        IsDhcpEnabled: !(isWired && Network.FixedAddress));
}
