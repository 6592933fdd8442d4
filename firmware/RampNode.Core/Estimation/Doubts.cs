using System;

namespace RampNode.Core.Estimation
{
    /// <summary>The sources that <c>matching</c> has come to doubt. The numbers are published and never change.</summary>
    [Flags]
    public enum Doubts
    {
        None = 0,

        /// <summary>The entrance's occupancy fits neither its counts nor the queue, as with a card in pulse mode.</summary>
        EntryOccupancy = 1,

        /// <summary>The same at the mid-ramp loops.</summary>
        MidOccupancy = 2,

        /// <summary>The RSU's vehicles do not fit the loops' counts, as when one is parked on the ramp.</summary>
        Cvs = 4,

        /// <summary>The loops' counts keep giving a queue that cannot be.</summary>
        Counts = 8,
    }
}
