using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using RampNode.VirtualBoard.Api;
using RampNode.VirtualBoard.Machine;

namespace RampNode.VirtualBoard.Mqtt;

/// <summary>
/// The runtime's Mbed TLS. It lives in native memory, and reads without a time-out and without giving way, in the
/// handshake and ever after: a peer that stops in the middle stops every thread.
/// </summary>
internal sealed class NativeTls(Interpreter interpreter, X509Certificate? authority)
{
    private const int HandshakeMs = 2500;
    private const int PeakBytes = 38_000;
    private const int KeptBytes = 18_000;

    // The runtime's code for buffers that could not be had, Mbed TLS's for a broken connection, and its flags for a certificate.
    private const int SetupFailed = 9;
    private const int ConnectionReset = -0x50;
    private const int Expired = 0x01;
    private const int OtherName = 0x04;
    private const int NotTrusted = 0x08;

    private int _heldBytes;

    private VirtualNetwork Network => interpreter.Board.Network;

    private long SilenceMs => (long)Network.BrokerSilence.TotalMilliseconds;

    /// <summary>Trusts the authority that was named and the one in the runtime's store; with neither, nobody.</summary>
    public void ShakeHands(MqttConnection connection, string host)
    {
        if (interpreter.FreeNativeBytes < PeakBytes)
        {
            throw new CryptographicException(SetupFailed);
        }

        interpreter.LeakedNativeBytes += _heldBytes = KeptBytes;
        bool isSilent =
            Network.BrokerFault is BrokerFault.SilentAtAccept or BrokerFault.SilentInHello or BrokerFault.SilentAtFinish;
        interpreter.Block(isSilent ? SilenceMs : HandshakeMs);
        X509Certificate2Collection trusted = [.. authority?.Certificates ?? []];
        if (Network.CaCertificate is { } stored)
        {
            trusted.Add(stored);
        }

        int flags = 0;
        try
        {
            connection.Secure(host, trusted, Network.TimeOfDay, (_, _, chain, errors) => (flags = FlagsOf(chain, errors)) == 0);
        }
        catch (Exception error) when (error is AuthenticationException or IOException or ObjectDisposedException)
        {
            throw new CryptographicException(flags == 0 ? ConnectionReset : flags);
        }
    }

    /// <summary>Returns for how long the interpreter stands still.</summary>
    public long ReadHalfARecord()
    {
        interpreter.Stall(SilenceMs);
        return SilenceMs;
    }

    public void Free()
    {
        interpreter.LeakedNativeBytes -= _heldBytes;
        _heldBytes = 0;
    }

    private static int FlagsOf(X509Chain? chain, SslPolicyErrors errors) => (chain?.ChainStatus ?? []).Aggregate(
        errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? OtherName : chain is null ? NotTrusted : 0,
        (flags, fault) => flags | (fault.Status == X509ChainStatusFlags.NotTimeValid ? Expired : NotTrusted));
}
