using RampNode.Core.Estimation;
using RampNode.Core.Json;

namespace RampNode.Core.Configuration
{
    /// <summary>A ramp's layout in a config or a status. What is not known has no key.</summary>
    internal static class LayoutKeys
    {
        private const int MaxLanes = 8;
        private const int MaxLengthMetres = 5000;
        private const int Thousandths = 1000;

        public static string? Problem(RampLayout layout, int stopBarLanes) =>
            Limits.Range("lanes", layout.Lanes, 0, MaxLanes)
            ?? Limits.Range("lengthMetres", layout.LengthMetres, 0, MaxLengthMetres)
            ?? Limits.Range("bypassLane", layout.BypassLane, 0, stopBarLanes > 1 ? stopBarLanes : 0)
            ?? Limits.Require(Floats.IsWithin(layout.MidPosition, 0f, 1f), "midPosition must be from 0 to 1");

        public static RampLayout Read(FlatJsonReader json) => new RampLayout
        {
            Lanes = json.Has("lanes") ? json.Whole("lanes", 0, MaxLanes) : 0,
            LengthMetres = json.Has("lengthMetres") ? json.Whole("lengthMetres", 0, MaxLengthMetres) : 0,
            MidPosition = json.Has("midPosition") ? (int)json.Scaled("midPosition", 3, 0, Thousandths) / (float)Thousandths : 0f,
            BypassLane = json.Has("bypassLane") ? json.Whole("bypassLane", 0, Lanes.MaxPerEnd) : 0,
        };

        public static void Write(FlatJsonWriter json, RampLayout layout)
        {
            if (layout.Lanes != 0)
            {
                json.Whole("lanes", layout.Lanes);
            }

            if (layout.LengthMetres != 0)
            {
                json.Whole("lengthMetres", layout.LengthMetres);
            }

            int midPosition = Floats.Scaled(layout.MidPosition, Thousandths);
            if (midPosition != 0)
            {
                json.Scaled("midPosition", midPosition, 3);
            }

            if (layout.BypassLane != 0)
            {
                json.Whole("bypassLane", layout.BypassLane);
            }
        }
    }
}
