using RampNode.Core.Messages;
using RampNode.Messaging;
using RampNode.VirtualBoard;
using RampNode.VirtualBoard.Ramp;

namespace RampNode.Tests.Provisioning;

/// <summary>The firmware on a virtual board, which takes over what the nanoff stand-in was given.</summary>
internal sealed class Cabinet : IDisposable
{
    private const double Speed = 40;

    private readonly VirtualClock _clock = new(DateTimeOffset.UtcNow);
    private readonly Workbench _bench;

    public Cabinet(Workbench bench, BrokerSettings observer)
    {
        _bench = bench;
        Board = VirtualNode.BoardWithoutConfig(_clock);
        Observer = new NodeObserver(_clock, observer, Workbench.Name);
        Board.PowerOn();
    }

    public VirtualEsp32 Board { get; }

    public NodeObserver Observer { get; }

    /// <summary>Keeps the board running until the command has ended.</summary>
    public Task<CliRun> DuringAsync(Task<CliRun> command) => OnOwnThread(() =>
    {
        _clock.Speed = Speed;
        while (!command.IsCompleted)
        {
            if (Happened("deployed"))
            {
                _bench.Files.ToList().ForEach(file => Board.Flash.Deploy(file.Path, file.Content));
            }

            if (Happened("restarted"))
            {
                Board.PowerOn();
            }

            _clock.RunFor(TimeSpan.FromSeconds(1));
        }

        return command;
    }).Unwrap();

    public Task RunAsync(TimeSpan duration) => OnOwnThread(() =>
    {
        _clock.Speed = null;
        _clock.RunFor(duration);
        return true;
    });

    /// <summary>The report of a cycle that lies wholly in the future.</summary>
    public Task<QueueMessage> NextReportAsync() => NextAsync(Observer.Reports, skip: 1);

    /// <summary>Publishes a push as some other program might, and returns the node's answer.</summary>
    public Task<PushAck> AnswerToAsync(byte[] push) =>
        NextAsync(Observer.Answers, skip: 0, () => Observer.Client.Publish(Topics.Config(Workbench.Name), push));

    public void Dispose() => _clock.Dispose();

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private Task<T> NextAsync<T>(IReadOnlyList<T> messages, int skip, Action? first = null) => OnOwnThread(() =>
    {
        _clock.Speed = null;
        _clock.RunFor(TimeSpan.FromSeconds(1));
        int wanted = messages.Count + skip;
        first?.Invoke();
        Assert.True(
            _clock.RunUntil(() => messages.Count > wanted, TimeSpan.FromMinutes(10)), string.Join('\n', Board.ConsoleLines));
        return messages[wanted];
    });

    private bool Happened(string what)
    {
        bool happened = File.Exists(_bench.OnBoard(what));
        if (happened)
        {
            File.Move(_bench.OnBoard(what), _bench.OnBoard(Path.GetRandomFileName()));
        }

        return happened;
    }
}
