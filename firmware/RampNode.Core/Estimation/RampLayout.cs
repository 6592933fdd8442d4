namespace RampNode.Core.Estimation
{
    /// <summary>The shape of a ramp, as far as it is known. Zero stands for unknown.</summary>
    public sealed class RampLayout
    {
        /// <summary>The lanes in which vehicles queue.</summary>
        public int Lanes { get; set; }

        /// <summary>From the entrance loops to the stop bar.</summary>
        public int LengthMetres { get; set; }

        /// <summary>Where the mid-ramp loops lie, as a share of the way from the entrance to the stop bar.</summary>
        public float MidPosition { get; set; }

        /// <summary>
        /// The stop bar's lane, from 1, that is not metered, such as one for carpools. It is not among <see cref="Lanes"/>.
        /// </summary>
        public int BypassLane { get; set; }
    }
}
