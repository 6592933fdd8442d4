using System.IO.Ports;
using RampNode.Files;

namespace RampNode.Provisioning.Serial;

/// <summary>Listens to what a board prints on its serial port. It sends nothing.</summary>
public sealed class BoardConsole : IDisposable
{
    /// <summary>The speed of nanoFramework's stock ESP32 runtimes.</summary>
    public const int DefaultBaud = 921_600;

    private const int ReadTimeoutMs = 200;

    /// <summary>A chip that is its own USB device leaves the bus when it is reset. This many time-outs are 3 s.</summary>
    private const int ReopenAttempts = 15;

    private SerialPort _port;

    private BoardConsole(SerialPort port) => _port = port;

    /// <summary>A sentence that names this computer's serial ports.</summary>
    public static string DescribePorts() => DescribePorts([.. SerialPort.GetPortNames().Order()]);

    public static string DescribePorts(IReadOnlyList<string> ports) => ports.Count > 0
        ? $"This computer has: {string.Join(", ", ports)}."
        : "This computer shows none: check the cable, and the driver for the board's USB chip.";

    public static BoardConsole Open(string name, int baud)
    {
        try
        {
            // A board resets while RTS is on and DTR is off. Unix turns both on as it opens a port, so there they stay on.
            return new BoardConsole(Open(name, baud, areLinesOn: !OperatingSystem.IsWindows()));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot open {UserText.Quote(name)} as a serial port at {baud} baud. Check --port, and close whatever else " +
                $"uses it, such as 'rampnode flash'. On Linux, join the group dialout. {DescribePorts()}",
                error);
        }
    }

    /// <summary>Passes on each line until it is cancelled.</summary>
    /// <exception cref="InputException">The port has gone.</exception>
    public void Listen(Action<string> onLine, CancellationToken cancellation)
    {
        var decoder = new ConsoleDecoder(onLine);
        byte[] buffer = new byte[4096];
        try
        {
            while (!cancellation.IsCancellationRequested)
            {
                decoder.Add(buffer.AsSpan(0, Read(buffer, cancellation)));
            }
        }
        finally
        {
            decoder.Flush();
        }
    }

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The cable is out already.
        }
    }

    private static SerialPort Open(string name, int baud, bool areLinesOn)
    {
        var port = new SerialPort(name, baud) { ReadTimeout = ReadTimeoutMs, DtrEnable = areLinesOn, RtsEnable = areLinesOn };
        try
        {
            port.Open();
            return port;
        }
        catch (IOException) when (areLinesOn)
        {
            // A virtual port has no such lines.
            port.Dispose();
            return Open(name, baud, areLinesOn: false);
        }
    }

    private int Read(byte[] buffer, CancellationToken cancellation)
    {
        try
        {
            // On Unix a port that has gone only times out, until it is asked for its state.
            return _port.Read(buffer, 0, Math.Clamp(_port.BytesToRead, 1, buffer.Length));
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidOperationException or OperationCanceledException)
        {
            return Reopen(cancellation)
                ? 0
                : throw new InputException($"{_port.PortName} has gone. Check the cable, and run the command again.", error);
        }
    }

    /// <summary>False if the port stays away.</summary>
    private bool Reopen(CancellationToken cancellation)
    {
        Dispose();
        for (int attempt = 0; attempt < ReopenAttempts && !cancellation.WaitHandle.WaitOne(ReadTimeoutMs); attempt++)
        {
            try
            {
                _port = Open(_port.PortName, _port.BaudRate)._port;
                return true;
            }
            catch (InputException)
            {
                // It is not back yet.
            }
        }

        return cancellation.IsCancellationRequested;
    }
}
