using System;
using System.Device.Gpio;
using System.Threading;
using RampNode.Core.Configuration;
using RampNode.Core.Learning;
using RampNode.Core.Running;
using RampNode.Esp32.Networking;

namespace RampNode.Esp32
{
    /// <summary>The main thread, which never waits for the network. It advances the node and watches the rest.</summary>
    internal sealed class CycleLoop
    {
        private const int PassMs = 100;

        private readonly ReportSpool _spool = new ReportSpool();
        private readonly ConfigWatch _configWatch;
        private readonly Node _node;
        private readonly LoopInputs _inputs;
        private readonly CabinetOutputs _outputs;
        private readonly LearntStore _learnt;
        private readonly ResetGuard _guard;
        private readonly NodeConversation _conversation;
        private readonly BrokerLink _link;
        private readonly RestartPolicy _restarts;
        private long _passMs;

        public CycleLoop(NodeConfig config, ConfigFiles files)
        {
            RestartNote lastRun = RestartNote.Take();
            _guard = new ResetGuard(files.IsNewlyFlashed, Environment.TickCount64);
            var gpio = new GpioController();
            long run = new Random().Next(int.MaxValue);
            _outputs = new CabinetOutputs(gpio, config.Pins);
            _inputs = new LoopInputs(gpio, config);
            _node = _inputs.StartNode(config, run);
            _node.Outbox.CountDropped(lastRun.Dropped);
            _learnt = new LearntStore(new FlashStorage(), _node, _inputs.StartMs);
            Print(_learnt.Load());
            _configWatch = new ConfigWatch(files);
            string cause = lastRun.Reason + (lastRun.Reason.Length > 0 && _guard.Rest.Length > 0 ? "; " : "") + _guard.Rest;
            var heaps = new Heaps(config.Network.TimeServer);
            _conversation = new NodeConversation(_node, files.Store, _learnt, _spool, heaps, cause);
            _link = new BrokerLink(config.Site, config.Network, run, _conversation, _guard);
            _restarts = new RestartPolicy(_link, _inputs, heaps, lastRun.Reason);
        }

        /// <summary>Returns when the board should restart, with all that the next run needs saved in flash.</summary>
        public void Run()
        {
            try
            {
                string reason = RunUntilRestart(out bool isForAFault);
                Console.WriteLine("restarting: " + reason);
                _guard.BeforeRestart(isForAFault, Environment.TickCount64);
                Print(_learnt.SaveBeforeRestart(Environment.TickCount64));
                int lost = SaveUnsentReports();
                new RestartNote(reason, _node.Outbox.Dropped + lost).Save();
            }
            finally
            {
                _outputs.SwitchOff();
            }
        }

        private static void Print(string? note)
        {
            if (note != null)
            {
                Console.WriteLine(note);
            }
        }

        private string RunUntilRestart(out bool isForAFault)
        {
            _link.Start();
            _passMs = Environment.TickCount64;
            try
            {
                string? reason;
                while ((reason = Pass(Environment.TickCount64)) == null)
                {
                    Thread.Sleep(PassMs);
                }

                _link.Stop();
                isForAFault = RestartPolicy.IsAFault(reason);
                return reason;
            }
            catch (Exception error)
            {
                // The likeliest error is a heap filled by incoming messages, which the link lets go of during the pause.
                _link.Stop();
                Thread.Sleep(Boot.RetryMs);
                isForAFault = true;
                return "an error: " + error.Message;
            }
        }

        private string? Pass(long nowMs)
        {
            _node.Advance(nowMs, _inputs.Reconcile(nowMs));
            _outputs.Show(_node, _link.IsReporting, nowMs);
            _conversation.NotePass(nowMs - _passMs);
            _passMs = nowMs;
            if (_link.IsConnected && (_node.Outbox.Count > 0 || _conversation.IsStatusDue(nowMs)))
            {
                _link.Wake();
            }

            _link.Supervise(nowMs);
            Print(_learnt.SaveIfDue(nowMs));
            return _configWatch.IsReplaced(nowMs) ? ConfigWatch.Reason : _restarts.Reason(nowMs);
        }

        /// <summary>Returns how many are lost. A full buffer may take a minute, so the watchdog is fed meanwhile.</summary>
        private int SaveUnsentReports()
        {
            int unsaved = _node.Outbox.Count;
            try
            {
                unsaved -= unsaved == 0 ? 0 : _spool.Save(() =>
                {
                    _outputs.Beat();
                    return _conversation.TakeUnsentReport();
                });
            }
            catch (Exception error)
            {
                Console.WriteLine("the flash cannot be written: " + error.Message);
            }

            if (unsaved > 0)
            {
                Console.WriteLine(unsaved + " unsent reports are lost");
            }

            return unsaved;
        }
    }
}
