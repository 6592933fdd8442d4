using System.Collections;
using System.Net.Sockets;
using System.Text;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using nanoFramework.M2Mqtt.Exceptions;
using nanoFramework.M2Mqtt.Messages;
using RampNode.Messaging;
using RampNode.VirtualBoard;
using RampNode.VirtualBoard.Machine;
using RampNode.VirtualBoard.Mqtt;

namespace nanoFramework.M2Mqtt;

internal enum MqttSslProtocols
{
    None = 0,
    TLSv1_2 = 4,
}

/// <summary>M2Mqtt's client, with its faults, on a real socket.</summary>
internal sealed class MqttClient : IDisposable
{
    private const int AnswerTimeoutMs = 30_000;
    private const int CalmMs = 5000;
    private const int RetriesMs = 3000;
    private const int CloseMs = 200;
    private const int ThreadsBytes = 6000;

    private readonly Interpreter _interpreter = Interpreter.Current;
    private readonly string _host;
    private readonly int _port;
    private readonly NativeTls? _tls;
    private MqttConnection? _connection;
    private ushort _lastMessageId;
    private int _keepAliveMs;
    private int _heldBytes;

    public MqttClient(
        string brokerHostName,
        int brokerPort,
        bool secure,
        X509Certificate? caCert,
        X509Certificate? clientCert,
        MqttSslProtocols sslProtocol)
    {
        if (clientCert is not null || secure != (sslProtocol == MqttSslProtocols.TLSv1_2))
        {
            throw new NotSupportedException("The virtual board has plain TCP, and TLS 1.2 with no client certificate.");
        }

        Dns.Ask(brokerHostName);
        (_host, _port, _tls) = (brokerHostName, brokerPort, secure ? new NativeTls(_interpreter, caCert) : null);
    }

    public event MqttMsgPublishEventHandler? MqttMsgPublishReceived;

    public event MqttMsgPublishedEventHandler? MqttMsgPublished;

    public event MqttMsgSubscribedEventHandler? MqttMsgSubscribed;

    public event MqttMsgUnsubscribedEventHandler? MqttMsgUnsubscribed;

    public event ConnectionOpenedEventHandler? ConnectionOpened;

    public event ConnectionClosedEventHandler? ConnectionClosed;

    public bool IsConnected { get; private set; }

    private VirtualNetwork Network => _interpreter.Board.Network;

    /// <summary>Blocks. Whether it succeeds or not, the client holds memory until it is disposed of.</summary>
    public MqttReasonCode Connect(
        string clientId,
        string? username,
        string? password,
        bool willRetain,
        MqttQoSLevel willQosLevel,
        bool willFlag,
        string? willTopic,
        string? willMessage,
        bool cleanSession,
        ushort keepAlivePeriod)
    {
        HoldMemory(ThreadsBytes);
        var connection = Open();
        if ((Network.BrokerFault, _tls) is (BrokerFault.SilentAtConnect, _) or (BrokerFault.SilentAtAccept, null))
        {
            Thread.Sleep(AnswerTimeoutMs);
            throw new MqttCommunicationException();
        }

        var code = connection.Connect(new MqttConnectPacket
        {
            ClientId = clientId,
            Username = username,
            Password = password is null ? null : Encoding.UTF8.GetBytes(password),
            WillFlag = willFlag,
            WillRetain = willRetain,
            WillQoS = (MqttQualityOfServiceLevel)willQosLevel,
            WillTopic = willTopic,
            WillMessage = Encoding.UTF8.GetBytes(willMessage ?? ""),
            CleanSession = cleanSession,
        });
        _keepAliveMs = keepAlivePeriod * 1000;
        IsConnected = code == MqttConnectReturnCode.ConnectionAccepted;
        ConnectionOpened?.Invoke(this, new(new((MqttReasonCode)(code ?? throw new MqttCommunicationException()))));
        Raise(Misbehave, CalmMs);

        // After a refusal the real client's receiving thread sees the broker hang up before this one has looked at the answer.
        return IsConnected ? MqttReasonCode.Success : throw new MqttCommunicationException();
    }

    /// <summary>Only enqueues, and fails in silence.</summary>
    public ushort Subscribe(string[] topics, MqttQoSLevel[] qosLevels) => Enqueue(id =>
    {
        if (_connection?.Subscribe(topics, [.. qosLevels.Select(level => (MqttQualityOfServiceLevel)level)]) is { } granted)
        {
            Raise(() => MqttMsgSubscribed?.Invoke(this, new(id, [.. granted.Select(code => (MqttQoSLevel)code)])));
        }
    });

    public ushort Unsubscribe(string[] topics) => Enqueue(id =>
    {
        if (_connection?.Unsubscribe(topics) == true)
        {
            Raise(() => MqttMsgUnsubscribed?.Invoke(this, new(id)));
        }
    });

    /// <summary>Only enqueues, even with no connection.</summary>
    public ushort Publish(
        string topic, byte[] message, string? contentType, ArrayList? userProperties, MqttQoSLevel qosLevel, bool retain)
    {
        if (contentType is not null || userProperties is not null)
        {
            throw new NotSupportedException();
        }

        return Enqueue(id =>
        {
            bool published = _connection?.Publish(topic, message, retain) == true;
            if (published)
            {
                Network.NotePublished(new BrokerMessage(topic, message, retain));
            }

            if (qosLevel != MqttQoSLevel.AtMostOnce)
            {
                Raise(() => MqttMsgPublished?.Invoke(this, new(id, published)), published ? 0 : RetriesMs);
            }
        });
    }

    /// <summary>Closes the socket without a DISCONNECT, so the broker sends the last will.</summary>
    public void Dispose()
    {
        Close();
        HoldMemory(0);
        _tls?.Free();
        Thread.Sleep(CloseMs);
    }

    private MqttConnection Open()
    {
        bool hangs = Network.ConnectsThatHang > 0;
        Network.ConnectsThatHang -= hangs ? 1 : 0;
        Thread.Sleep(hangs ? Timeout.Infinite : 2 * MqttConnection.LatencyMs);
        try
        {
            _connection = Network.HasAddress
                ? new MqttConnection(_interpreter.Board.Clock, Network.ForwardTo?.Host ?? _host, Network.ForwardTo?.Port ?? _port)
                : throw new SocketException((int)SocketError.NetworkUnreachable);
            _connection.Received += OnReceived;
            _connection.Lost += () => Raise(Close);
            Network.Unplugged += OnUnplugged;
            Network.Delivered += OnDelivered;
            _interpreter.Ended += Release;
            var connection = _connection;
            _tls?.ShakeHands(connection, _host);
            return connection;
        }
        catch (SocketException error)
        {
            throw new MqttConnectionException($"Socket exception connecting to the broker: {error.ErrorCode}", error);
        }
        catch (RampNode.VirtualBoard.Api.CryptographicException error)
        {
            throw new MqttConnectionException("Exception connecting to the broker", error);
        }
    }

    private void Misbehave()
    {
        if (Network.BrokerFault == BrokerFault.Flood)
        {
            HoldMemory(VirtualEsp32.HeapBytes);
        }
        else if (Network.BrokerFault == BrokerFault.SilentInRecord && _tls is not null)
        {
            Raise(Misbehave, _tls.ReadHalfARecord() + CalmMs);
        }
    }

    private ushort Enqueue(Action<ushort> send)
    {
        ushort id = _lastMessageId = (ushort)((_lastMessageId % ushort.MaxValue) + 1);
        _interpreter.Post(MqttConnection.LatencyMs, () => send(id));
        return id;
    }

    /// <summary>
    /// The library allocates whatever size a message declares; one that the heap cannot hold ends the connection.
    /// </summary>
    private void OnReceived(BrokerMessage message) => Raise(
        message.Payload.Length > VirtualEsp32.HeapBytes - _interpreter.LeakedBytes
            ? Close
            : () => MqttMsgPublishReceived?.Invoke(this, new(message.Topic, message.Payload, message.IsRetained)));

    private void OnDelivered(BrokerMessage message)
    {
        if (_connection?.Wants(message.Topic) == true)
        {
            OnReceived(message);
        }
    }

    /// <summary>The client pings after one silent keep-alive period, and gives up after another.</summary>
    private void OnUnplugged()
    {
        Release();
        if (_keepAliveMs > 0)
        {
            Raise(Close, 2 * _keepAliveMs);
        }
    }

    private void Raise(Action handler, long delayMs = 0) => _interpreter.Post(delayMs, () =>
    {
        if (IsConnected)
        {
            handler();
        }
    });

    private void Close()
    {
        Release();
        if (IsConnected)
        {
            IsConnected = false;
            ConnectionClosed?.Invoke(this, EventArgs.Empty);
        }
    }

    private void Release()
    {
        Network.Unplugged -= OnUnplugged;
        Network.Delivered -= OnDelivered;
        _interpreter.Ended -= Release;
        _connection?.Dispose();
        _connection = null;
    }

    private void HoldMemory(int bytes)
    {
        _interpreter.LeakedBytes += bytes - _heldBytes;
        _heldBytes = bytes;
    }
}
