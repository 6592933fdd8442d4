using System;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using nanoFramework.M2Mqtt.Exceptions;
using RampNode.Core.Configuration;
using RampNode.Core.Running;

namespace RampNode.Esp32.Networking
{
    /// <summary>
    /// The thread that keeps a conversation going: it waits for the network, connects with a fresh client, subscribes, sends,
    /// and backs off. <see cref="TlsProbe"/>, <see cref="StallBudget"/> and <see cref="ResetGuard"/> limit what a broken
    /// broker can cost the rest of the firmware.
    /// </summary>
    internal sealed class BrokerLink
    {
        private const int NetworkPollMs = 1000;
        private const int RestPollMs = 10000;
        private const int IdleMs = 15000;

        /// <summary>
        /// A shorter session does not reset the back-off, so a broker that drops the node at once is not hammered.
        /// </summary>
        private const int SteadySessionMs = 60000;

        /// <summary>
        /// Well over the longest proper wait:
        /// a minute of back-off, or a TCP time-out and 30 s for the broker's answer.
        /// </summary>
        private const int HungAfterMs = 180000;

        /// <summary>Time for an aborted thread to close its client: a small heap has no room for two.</summary>
        private const int HandOverMs = 3000;

        /// <summary>Well over what the slowest part of a conversation takes, which is storing a push.</summary>
        private const int MostFinishMs = 5000;
        private const int FinishPollMs = 50;

        private readonly AutoResetEvent _wake = new AutoResetEvent(false);
        private readonly BrokerTrust _trust = new BrokerTrust();
        private readonly StallBudget _stalls = new StallBudget();
        private readonly ResetGuard? _guard;
        private readonly NetworkAdapter _adapter;
        private readonly string _site;
        private readonly NetworkSettings _settings;
        private readonly IConversation _conversation;
        private readonly TimeOfDay _timeOfDay;
        private readonly Backoff _backoff;
        private Thread? _thread;
        private int _generation;
        private long _progressMs;
        private string? _clientId;
        private string? _lastSaid;
        private bool _isIgnored;
        private bool _speaksFirst;
        private bool _isConversing;

        /// <param name="run">A number that differs from board to board.</param>
        /// <param name="guard">Null on a board that no watchdog resets.</param>
        public BrokerLink(string site, NetworkSettings settings, long run, IConversation conversation, ResetGuard? guard)
        {
            _guard = guard;
            _adapter = new NetworkAdapter(settings);
            _site = site;
            _settings = settings;
            _conversation = conversation;
            _timeOfDay = new TimeOfDay(settings.TimeServer);
            _backoff = new Backoff(run);
            LastHeardMs = Environment.TickCount64;
        }

        public bool IsConnected { get; private set; }

        /// <summary>Connected, to a broker that is not known to drop what the node sends.</summary>
        public bool IsReporting => IsConnected && !_isIgnored;

        /// <summary>Whether the broker has answered in this run, if only to refuse.</summary>
        public bool HasHeard { get; private set; }

        /// <summary>When it last did, or else when the run began.</summary>
        public long LastHeardMs { get; private set; }

        private string Broker => "the broker at " + _settings.BrokerHost + ":" + _settings.BrokerPort;

        /// <summary>Attempts that have hung since one last came to an end or connected.</summary>
        public int HangsInARow { get; private set; }

        public void Start()
        {
            int generation = _generation;
            _progressMs = Environment.TickCount64;
            _thread = new Thread(() => Run(generation));
            _thread.Start();
        }

        /// <summary>Should the thread outlive its abort, it finds its generation over and ends.</summary>
        public void Stop()
        {
            _generation++;
            IsConnected = false;

            // An abort strikes wherever the thread was pre-empted, and could leave the outbox or a push half changed.
            for (int waitedMs = 0; _isConversing && waitedMs < MostFinishMs; waitedMs += FinishPollMs)
            {
                Thread.Sleep(FinishPollMs);
            }

            // Abort throws once the runtime has disposed of a thread that died.
            if (_thread != null && _thread.IsAlive)
            {
                _thread.Abort();
            }
        }

        /// <summary>The conversation has something to send.</summary>
        public void Wake() => _wake.Set();

        /// <summary>
        /// Call it from another thread, at least once a second. It replaces the link's thread if that has hung or died.
        /// </summary>
        public void Supervise(long nowMs)
        {
            _guard?.Forgive(nowMs);
            if (_stalls.Pass(nowMs))
            {
                Wake();
            }

            if (nowMs - _progressMs > HungAfterMs)
            {
                HangsInARow++;
                Say("the MQTT client hung; starting a new one");
                Stop();
                Start();
            }
        }

        private void Run(int generation)
        {
            Thread.Sleep(generation == 0 ? 0 : HandOverMs);
            while (generation == _generation)
            {
                _progressMs = Environment.TickCount64;
                int waitMs = WaitBeforeAttemptMs(_progressMs);
                if (waitMs == 0)
                {
                    Say(Attempt(generation));
                    waitMs = _backoff.NextDelayMs();
                }

                _progressMs = Environment.TickCount64;
                HangsInARow = generation == _generation ? 0 : HangsInARow;
                Thread.Sleep(waitMs);
            }
        }

        /// <summary>Zero when an attempt may be made now.</summary>
        private int WaitBeforeAttemptMs(long nowMs)
        {
            string? obstacle = _adapter.Obstacle(nowMs);
            if (obstacle == null)
            {
                _timeOfDay.Maintain(nowMs);
                obstacle = _settings.Tls && !TimeOfDay.IsSet ? "waiting for a time server: TLS needs the date" : null;
            }

            if (_guard != null && _guard.IsResting(nowMs))
            {
                Say(_guard.Rest);
                return RestPollMs;
            }

            if (obstacle != null)
            {
                Say(obstacle);
                return NetworkPollMs;
            }

            return _stalls.MayConnect(nowMs) ? 0 : RestPollMs;
        }

        /// <summary>Connects and serves for as long as it can, and returns what ended that.</summary>
        private string Attempt(int generation)
        {
            _stalls.Expose();
            try
            {
                X509Certificate? authority = _settings.Tls ? _trust.Authority() : null;
                if (_settings.Tls && !PrepareForTls())
                {
                    return Broker + " accepts the connection but does not answer TLS";
                }

                using var session = new BrokerSession(_site, _settings, authority, _conversation, _wake);
                string? refusal = session.Connect(_clientId ??= ClientId.Of(_site));
                HasHeard = true;
                LastHeardMs = Environment.TickCount64;
                return refusal == null ? Serve(session, generation) : Broker + " " + refusal;
            }
            catch (Exception error)
            {
                string cause = error is SocketException failure ? "socket error " + failure.ErrorCode : error.Message;
                string outcome = "no connection to " + Broker + " (" + cause + ")";
                return _settings.Tls && error is MqttConnectionException ? outcome + "; " + BrokerTrust.Advice(error) : outcome;
            }
            finally
            {
                _stalls.Cover(Environment.TickCount64);
            }
        }

        /// <summary>False if a handshake would freeze the runtime.</summary>
        private bool PrepareForTls()
        {
            bool isAnswered = TlsProbe.IsAnswered(_settings.BrokerHost, _settings.BrokerPort);
            _progressMs = Environment.TickCount64;
            if (isAnswered)
            {
                _guard?.Arm();
            }

            return isAnswered;
        }

        private string Serve(BrokerSession session, int generation)
        {
            long startMs = Environment.TickCount64;
            if (!_settings.Tls)
            {
                _stalls.Cover(startMs);
            }

            HangsInARow = 0;
            IsConnected = true;
            try
            {
                SayHowConnected(isIgnored: false);
                _conversation.Begin();
                bool isUp = Subscribe(session);
                while (isUp && generation == _generation && session.IsConnected && SendOrWait(session))
                {
                    _progressMs = LastHeardMs = Environment.TickCount64;
                    _timeOfDay.Maintain(_progressMs);
                    isUp = _stalls.MayStay(startMs, _progressMs);
                    if (session.IsIgnored != _isIgnored)
                    {
                        SayHowConnected(!_isIgnored);
                    }
                }
            }
            finally
            {
                IsConnected = IsConnected && generation != _generation;
            }

            _speaksFirst = LastHeardMs - startMs < SteadySessionMs;
            if (!_speaksFirst)
            {
                _backoff.Reset();
            }

            return _stalls.MayStay(startMs, Environment.TickCount64)
                ? "lost " + Broker
                : "left " + Broker + " for a while: waiting for it stops the counting";
        }

        private void SayHowConnected(bool isIgnored)
        {
            _isIgnored = isIgnored;
            Say(isIgnored
                ? Broker + " does not pass on the node's status; check its access list for the user '" + _settings.Username + "'"
                : "connected to " + Broker);
        }

        /// <summary>
        /// A message too large for the heap ends the session, and a retained one would end every session at its start.
        /// So after a short session, all that is waiting is sent before the node listens.
        /// </summary>
        private bool Subscribe(BrokerSession session)
        {
            Outgoing? message;
            while (_speaksFirst && (message = Converse(null)) != null)
            {
                if (!Send(session, message))
                {
                    return false;
                }
            }

            return session.Subscribe();
        }

        /// <summary>False when the broker has failed to acknowledge a message.</summary>
        private bool SendOrWait(BrokerSession session)
        {
            Outgoing? message = Converse(null);
            if (message == null)
            {
                _wake.WaitOne(IdleMs, false);
            }

            return message == null || Send(session, message);
        }

        private bool Send(BrokerSession session, Outgoing message)
        {
            if (!session.Publish(message))
            {
                return false;
            }

            _progressMs = Environment.TickCount64;
            Converse(message);
            return true;
        }

        /// <summary>Reports a delivery or, given none, asks for the next message. A stopped link does neither.</summary>
        private Outgoing? Converse(Outgoing? delivered)
        {
            _isConversing = true;
            try
            {
                if (IsConnected)
                {
                    delivered?.Delivered?.Invoke();
                }

                return IsConnected && delivered == null ? _conversation.Next() : null;
            }
            finally
            {
                _isConversing = false;
            }
        }

        /// <summary>Prints a change of state once, however many attempts it lasts.</summary>
        private void Say(string state)
        {
            if (state != _lastSaid)
            {
                _lastSaid = state;
                Console.WriteLine(state);
            }
        }
    }
}
