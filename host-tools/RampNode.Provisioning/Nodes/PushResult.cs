namespace RampNode.Provisioning.Nodes;

/// <summary>The config that a node runs after a push.</summary>
/// <param name="Changed">False when it had this config already.</param>
public sealed record PushResult(bool Changed, string Checksum, long Revision);
