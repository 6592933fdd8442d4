using RampNode.Core.Configuration;
using RampNode.Core.Messages;

namespace RampNode.Core.Running
{
    /// <summary>Decides whether a push may change the config.</summary>
    internal static class PushRules
    {
        /// <summary>The config with the pushed settings, or null with the reason.</summary>
        public static NodeConfig? Apply(
            NodeConfig config, byte[]? payload, out long revision, out bool forgets, out string? refusal)
        {
            PushMessage? push = PushMessage.Parse(payload, out revision, out refusal);
            forgets = push != null && push.Forgets;
            refusal = Limits.Require(config.AllowPush, "push is off for this site")
                ?? refusal
                ?? Limits.Require(push!.Site == config.Site, "the push is for another site")
                ?? Limits.Require(
                    revision > config.Revision, "revision " + revision + " is not newer than the node's, " + config.Revision);
            if (refusal != null)
            {
                return null;
            }

            // The message has checked its own values. This is the one limit that ties them to the rest of the config.
            NodeConfig pushed = push!.ApplyTo(config);
            refusal = pushed.InitialQueueProblem();
            return refusal == null ? pushed : null;
        }
    }
}
