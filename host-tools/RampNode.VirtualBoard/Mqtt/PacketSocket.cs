using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace RampNode.VirtualBoard.Mqtt;

/// <summary>MQTT 3.1.1 packets, in MQTTnet's encoding, on a blocking socket: no timer or pool thread takes part.</summary>
internal sealed class PacketSocket : IDisposable
{
    public const int WallTimeoutMs = 120_000;

    private readonly TcpClient _tcp;
    private readonly MqttPacketFormatterAdapter _formatter = new(MqttProtocolVersion.V311, new MqttBufferWriter(1024, 65_536));
    private Stream _stream;
    private BinaryReader _reader;

    public PacketSocket(string host, int port)
    {
        _tcp = new TcpClient(host, port) { NoDelay = true, ReceiveTimeout = WallTimeoutMs, SendTimeout = WallTimeoutMs };
        _stream = _tcp.GetStream();
        _reader = new BinaryReader(new BufferedStream(_stream));
    }

    /// <summary>Checks the server's name, and its certificate's dates against <paramref name="timeOfDay"/>.</summary>
    public void Secure(
        string host, X509Certificate2Collection authorities, DateTimeOffset timeOfDay, RemoteCertificateValidationCallback? judge)
    {
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
            VerificationTime = timeOfDay.LocalDateTime,
            VerificationTimeIgnored = false,
        };
        trust.CustomTrustStore.AddRange(authorities);

        var tls = new SslStream(_stream);
        _stream = tls;
#pragma warning disable CA5398 // The version is the one that the firmware asks of the real board.
        tls.AuthenticateAsClient(new SslClientAuthenticationOptions
        {
            TargetHost = host,
            CertificateChainPolicy = trust,
            RemoteCertificateValidationCallback = judge,
            EnabledSslProtocols = SslProtocols.Tls12,
            AllowTlsResume = false,
        });
#pragma warning restore CA5398
        _reader = new BinaryReader(tls);
    }

    public void Send(MqttPacket packet) => _stream.Write(_formatter.Encode(packet).Join());

    public MqttPacket Receive()
    {
        byte header = _reader.ReadByte();

        // MQTT's "remaining length" is the same base-128 number.
        byte[] body = new byte[_reader.Read7BitEncodedInt()];
        _reader.BaseStream.ReadExactly(body);
        return _formatter.Decode(new ReceivedMqttPacket(header, body, body.Length + 2));
    }

    /// <summary>Returns once the broker has closed its side too, and so has dealt with the last will.</summary>
    public void HangUp()
    {
        _tcp.Client.Shutdown(SocketShutdown.Send);
        _stream.CopyTo(Stream.Null);
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
        _tcp.Dispose();
    }
}
