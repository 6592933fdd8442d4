using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using RampNode.Cli.Commands;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Provisioning.Serial;

namespace RampNode.Tests.Provisioning;

public sealed class ConsoleTests : IDisposable
{
    private readonly Lines _out = new();
    private readonly Lines _error = new();

    public void Dispose()
    {
        _out.Dispose();
        _error.Dispose();
    }

    [FactNeeding(Need.Unix)]
    public async Task ItShowsABoardsLinesAtTheRuntimesSpeedUntilStopped()
    {
        using var board = new PseudoTerminal();
        using var stop = new CancellationTokenSource();
        var console = await StartAsync(board.Port, stop.Token);

        board.Send([.. "booted\r\n"u8, .. Packet("NFPKTV1", command: 1, "after nanoff\r\n")]);
        await Wait.UntilAsync(() => _out.Seen.Count == 2);
        string speed = await SpeedOfAsync(board.Port);
        await stop.CancelAsync();

        Assert.Equal(0, await console);
        Assert.Equal(["booted", "after nanoff"], _out.Seen);
        Assert.Equal("921600", speed);
    }

    [TheoryNeeding(Need.Unix)]
    [InlineData(1)]
    [InlineData(3, "--verbose")]
    public async Task TheRuntimesStackTracesAreShownOnlyWhenAskedFor(int lines, params string[] flags)
    {
        using var board = new PseudoTerminal();
        using var stop = new CancellationTokenSource();
        var console = await StartAsync(board.Port, stop.Token, flags);

        board.Send("    ++++ Exception System.Exception - CLR_E_FAIL (4) ++++\r\n    ++++ Message: \r\nno connection\r\n"u8);
        await Wait.UntilAsync(() => _out.Seen.Contains("no connection"));
        await stop.CancelAsync();

        Assert.Equal((0, lines), (await console, _out.Seen.Count));
        Assert.Equal(1 - flags.Length, _error.Seen.Count(line => line.Contains("--verbose shows them")));
    }

    [FactNeeding(Need.Unix)]
    public async Task APortThatAResetTakesAwayForAMomentIsOpenedAgain()
    {
        using var folder = new TemporaryFolder();
        using var before = new PseudoTerminal();
        using var after = new PseudoTerminal();
        using var stop = new CancellationTokenSource();
        string port = File.CreateSymbolicLink(folder.File("port"), before.Port).FullName;
        var console = await StartAsync(port, stop.Token);

        File.Delete(port);
        File.CreateSymbolicLink(port, after.Port);
        before.Dispose();
        await Wait.UntilAsync(() =>
        {
            after.Send("booted\r\n"u8);
            return console.IsCompleted || _out.Seen.Contains("booted");
        });
        await stop.CancelAsync();

        Assert.Equal(0, await console);
    }

    [FactNeeding(Need.Unix)]
    public async Task APulledCableEndsIt()
    {
        var board = new PseudoTerminal();
        var console = await StartAsync(board.Port, CancellationToken.None);

        board.Dispose();

        var error = await Assert.ThrowsAsync<InputException>(() => console.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Contains("has gone", error.Message);
    }

    [Theory]
    [InlineData("", "Name the board's serial port")]
    [InlineData("no-such-port", "Cannot open 'no-such-port'")]
    public async Task AWrongPortIsNamed(string port, string message) => Assert.Contains(
        message, (await Assert.ThrowsAsync<InputException>(() => RunAsync(port, CancellationToken.None))).Message);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(10_000)]
    public void TextIsFoundAmongPacketsAndNoiseHoweverTheBytesArrive(int bytesPerRead)
    {
        byte[] damagedPacket = [.. "NFPKTV1\0"u8, .. Enumerable.Repeat((byte)0xFF, 24)];
        byte[] stream =
        [
            0x00, 0xE0, 0x80, .. Packet("NFDBGV1", command: 0, "a ping"), .. "NFP is text\u001b[2J\r\nN"u8,
            .. Packet("NFPKTV1", command: 1, "one "), .. Packet("NFPKTV1", command: 0x11, "a reply\n"),
            .. Packet("NFPKTV1", command: 1, "line\r\n"), .. damagedPacket, .. "\nunfinished"u8,
        ];
        var lines = new List<string>();
        var decoder = new ConsoleDecoder(lines.Add);

        stream.Chunk(bytesPerRead).ToList().ForEach(bytes => decoder.Add(bytes));
        decoder.Flush();

        Assert.Equal(["NFP is text[2J", "None line", "NFPKTV1", "unfinished"], lines);
    }

    private static byte[] Packet(string marker, int command, string payload) =>
    [
        .. Encoding.ASCII.GetBytes(marker + "\0CRC1CRC2"), .. BitConverter.GetBytes(command), .. new byte[8],
        .. BitConverter.GetBytes(payload.Length), .. Encoding.ASCII.GetBytes(payload),
    ];

    private static async Task<string> SpeedOfAsync(string port)
    {
        string[] arguments = [OperatingSystem.IsLinux() ? "-F" : "-f", port, "speed"];
        using var stty = Process.Start(new ProcessStartInfo("stty", arguments) { RedirectStandardOutput = true })!;
        return (await stty.StandardOutput.ReadToEndAsync()).Trim();
    }

    private async Task<Task<int>> StartAsync(string port, CancellationToken cancellation, params string[] flags)
    {
        var console = RunAsync(port, cancellation, flags);
        await Wait.UntilAsync(() => console.IsCompleted || !_error.Seen.IsEmpty);
        return console.IsFaulted ? throw console.Exception : console;
    }

    private Task<int> RunAsync(string port, CancellationToken cancellation, params string[] flags)
    {
        var command = new ConsoleCommand();
        var terminal = new Terminal(_out, _error, () => Stream.Null, _ => null, Interactive: false);
        return command.RunAsync(command.Parse(["--port", port, .. flags]), terminal, cancellation);
    }

    private sealed class Lines : TextWriter
    {
        private readonly StringBuilder _line = new();

        public ConcurrentQueue<string> Seen { get; } = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            if (value == '\n')
            {
                Seen.Enqueue(_line.ToString());
                _line.Clear();
            }
            else
            {
                _line.Append(value);
            }
        }
    }
}
