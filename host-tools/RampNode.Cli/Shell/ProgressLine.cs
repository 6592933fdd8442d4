namespace RampNode.Cli.Shell;

/// <summary>Progress from 0 to 1 on standard error: one redrawn bar at a terminal, a line per tenth in a log.</summary>
internal sealed class ProgressLine(Terminal terminal, string task) : IProgress<double>
{
    private const int BarWidth = 20;

    private readonly Lock _lock = new();
    private int _shownPercent = -1;

    public void Report(double value)
    {
        int step = terminal.Interactive ? 1 : 10;
        int percent = (int)(Math.Clamp(value, 0, 1) * 100) / step * step;
        lock (_lock)
        {
            if (percent <= _shownPercent)
            {
                return;
            }

            _shownPercent = percent;
            string bar = terminal.Interactive ? $"[{new string('#', percent * BarWidth / 100),-BarWidth}] " : "";
            string end = terminal.Interactive && percent < 100 ? "\r" : terminal.Error.NewLine;
            terminal.Error.Write($"{task} {bar}{percent,3}%{end}");
        }
    }
}
