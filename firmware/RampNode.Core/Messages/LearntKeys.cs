using RampNode.Core.Estimation;
using RampNode.Core.Json;

namespace RampNode.Core.Messages
{
    /// <summary>What <c>matching</c> has learnt, as a status gives it: to 0.01, with no key for what is not known.</summary>
    internal static class LearntKeys
    {
        public static LearntRamp Read(FlatJsonReader json) => new LearntRamp
        {
            Balance = Read(json, "balance"),
            MidBalance = Read(json, "midBalance"),
            Storage = Read(json, "storage"),
            DriveSeconds = Read(json, "driveSeconds"),
            EntryPulseSeconds = Read(json, "inPulseSeconds"),
            MidPulseSeconds = Read(json, "midPulseSeconds"),
        };

        public static void Write(FlatJsonWriter json, LearntRamp learnt)
        {
            Write(json, "balance", learnt.Balance);
            Write(json, "midBalance", learnt.MidBalance);
            Write(json, "storage", learnt.Storage);
            Write(json, "driveSeconds", learnt.DriveSeconds);
            Write(json, "inPulseSeconds", learnt.EntryPulseSeconds);
            Write(json, "midPulseSeconds", learnt.MidPulseSeconds);
        }

        private static float Read(FlatJsonReader json, string key) => json.Has(key) ? json.Hundredths(key) : 0f;

        private static void Write(FlatJsonWriter json, string key, float value)
        {
            if (Floats.IsWithin(value, 0.005f, float.MaxValue))
            {
                json.Key(key).Hundredths(value);
            }
        }
    }
}
