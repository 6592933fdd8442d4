using RampNode.VirtualBoard.Machine;

namespace nanoFramework.Networking;

internal static class Sntp
{
    public static string? Server1
    {
        get => Interpreter.Current.TimeServer;
        set => Interpreter.Current.TimeServer = value;
    }

    public static void UpdateNow() => Interpreter.Current.Board.Network.AskTimeServer(Interpreter.Current);
}
