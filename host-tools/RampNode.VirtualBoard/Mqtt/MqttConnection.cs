using System.Buffers;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using RampNode.Messaging;

namespace RampNode.VirtualBoard.Mqtt;

/// <summary>
/// A connection to a real broker in step with a virtual clock. Each exchange is over before virtual time moves on, and
/// incoming messages are handed over only by <see cref="Settle"/>, so when the bytes happened to arrive makes no difference.
/// </summary>
internal sealed class MqttConnection : IDisposable
{
    /// <summary>One way, between a client and the broker.</summary>
    public const int LatencyMs = 10;

    /// <summary>Only one request is ever outstanding.</summary>
    private const ushort PacketId = 1;

    private readonly VirtualClock _clock;
    private readonly PacketSocket _socket;
    private readonly List<string> _filters = [];
    private readonly Queue<MqttPublishPacket> _inbox = new();
    private string? _willTopic;

    public MqttConnection(VirtualClock clock, string host, int port)
    {
        _clock = clock;
        _socket = new PacketSocket(host, port);
    }

    public event Action<BrokerMessage>? Received;

    /// <summary>The broker closed the connection, or died.</summary>
    public event Action? Lost;

    public bool IsOpen { get; private set; }

    public bool WillSettle { get; private set; }

    public void Secure(
        string host,
        X509Certificate2Collection authorities,
        DateTimeOffset timeOfDay,
        RemoteCertificateValidationCallback? judge = null) => _socket.Secure(host, authorities, timeOfDay, judge);

    /// <summary>The broker's answer, or null if it gave none.</summary>
    public MqttConnectReturnCode? Connect(MqttConnectPacket request)
    {
        // The broker measures silence on the wall clock, which must not decide a run's result.
        request.KeepAlivePeriod = ushort.MaxValue;
        IsOpen = true;
        var code = Exchange<MqttConnAckPacket>(request)?.ReturnCode;
        IsOpen = code == MqttConnectReturnCode.ConnectionAccepted;
        if (IsOpen)
        {
            _willTopic = request.WillFlag ? request.WillTopic : null;
            _clock.Connections.Add(this);
        }

        return code;
    }

    /// <summary>What the broker granted, or null if the connection is lost.</summary>
    public List<MqttSubscribeReasonCode>? Subscribe(string[] filters, MqttQualityOfServiceLevel[] levels)
    {
        _filters.AddRange(filters);
        SettleSoon();
        return Exchange<MqttSubAckPacket>(new MqttSubscribePacket
        {
            PacketIdentifier = PacketId,
            TopicFilters =
                [.. filters.Zip(levels, (topic, level) => new MqttTopicFilter { Topic = topic, QualityOfServiceLevel = level })],
        })?.ReasonCodes;
    }

    public bool Unsubscribe(string[] filters)
    {
        _filters.RemoveAll(filters.Contains);
        var request = new MqttUnsubscribePacket { PacketIdentifier = PacketId, TopicFilters = [.. filters] };
        return Exchange<MqttUnsubAckPacket>(request) is not null;
    }

    /// <summary>Whether the broker acknowledged the message, which it does after queueing it for the subscribers.</summary>
    public bool Publish(string topic, byte[] payload, bool retain)
    {
        var answer = Exchange<MqttPubAckPacket>(new MqttPublishPacket
        {
            PacketIdentifier = PacketId,
            Topic = topic,
            PayloadSegment = payload,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
            Retain = retain,
        });
        _clock.Connections.Announce(topic);
        return answer is not null;
    }

    public bool Wants(string topic) =>
        _filters.Exists(filter => MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch);

    public void SettleSoon()
    {
        if (!WillSettle)
        {
            WillSettle = true;
            _clock.At(_clock.NowMs + LatencyMs, () =>
            {
                WillSettle = false;
                Settle();
            });
        }
    }

    /// <summary>
    /// Fetches all that the broker holds for this client. A broker may answer a ping ahead of a waiting message, but not two
    /// in a row: two answers with no message between them mean that none is left.
    /// </summary>
    public void Settle()
    {
        Exchange<MqttPingRespPacket>(MqttPingReqPacket.Instance);
        int fetched;
        do
        {
            fetched = _inbox.Count;
            Exchange<MqttPingRespPacket>(MqttPingReqPacket.Instance);
        }
        while (_inbox.Count > fetched);

        while (_inbox.TryDequeue(out var message))
        {
            Received?.Invoke(new BrokerMessage(message.Topic, message.Payload.ToArray(), message.Retain));
        }
    }

    public void Dispose()
    {
        if (IsOpen)
        {
            TryOnSocket(_socket.HangUp);
            Forget();
        }

        _socket.Dispose();
    }

    private static bool TryOnSocket(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error)
            when (error is IOException or SocketException or FormatException or MqttProtocolViolationException)
        {
            return false;
        }
    }

    private T? Exchange<T>(MqttPacket request)
        where T : MqttPacket
    {
        T? answer = null;
        if (IsOpen && !TryOnSocket(() => answer = SendAndAwait<T>(request)))
        {
            Forget();
            Lost?.Invoke();
        }

        return answer;
    }

    private T SendAndAwait<T>(MqttPacket request)
        where T : MqttPacket
    {
        _socket.Send(request);
        while (true)
        {
            switch (_socket.Receive())
            {
                case T answer:
                    return answer;
                case MqttPublishPacket message:
                    _inbox.Enqueue(message);
                    if (message.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtLeastOnce)
                    {
                        _socket.Send(new MqttPubAckPacket { PacketIdentifier = message.PacketIdentifier });
                    }

                    break;
            }
        }
    }

    private void Forget()
    {
        IsOpen = false;
        _clock.Connections.Remove(this);
        if (_willTopic is not null)
        {
            _clock.Connections.Announce(_willTopic);
        }
    }
}
