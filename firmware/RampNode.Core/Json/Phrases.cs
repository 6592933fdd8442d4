using System;

namespace RampNode.Core.Json
{
    /// <summary>
    /// Each <see cref="Phrase"/> as bytes, ready for one native copy. nanoCLR takes some twenty instructions for each character
    /// that is copied from a string, and most of a report is keys.
    /// </summary>
    internal static class Phrases
    {
        /// <summary>The most bytes in any one.</summary>
        public const int MaxLength = 13;

        private static readonly byte[] Text = Ascii.ToBytes(
            "run seq timeMs cycleMs queue flags queueHigh callReason leastRate leastLaneRate robust tuned matching matchingSd "
            + "wait in out cvIn cvOut cvQueue cvAgeMs cvQueueStart mid midLanes suspect dropped checksum estimator capacity "
            + "alphaBits robustL1Bits robustL2Bits tunedL1Bits tunedL2Bits balanceBits queueHighOn queueHighOff "
            + "robustAllBits robustCvBits tunedAllBits tunedCvBits Occupancy Health true false ok noHits chatter "
            + "lockedOn fallback ");

        private static readonly ushort[] Starts = FindStarts();

        /// <summary>Returns the position after the phrase.</summary>
        public static int Copy(Phrase phrase, byte[] target, int position)
        {
            int start = Starts[(int)phrase];
            int length = Starts[(int)phrase + 1] - start - 1;
            Array.Copy(Text, start, target, position, length);
            return position + length;
        }

        private static ushort[] FindStarts()
        {
            ushort[] starts = new ushort[(int)Phrase.Fallback + 2];
            for (int i = 0, phrase = 0; i < Text.Length; i++)
            {
                if (Text[i] == ' ')
                {
                    starts[++phrase] = (ushort)(i + 1);
                }
            }

            return starts;
        }
    }
}
