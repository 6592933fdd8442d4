// How the page says a ramp's figures.
export const unknown = "–";

const calls = { none: "none", queue: "long queue", wait: "long wait", fallback: "fallback" };
const absences = { offline: "Offline", silent: "Silent", unheard: "Never heard" };

export const callName = call => calls[call] ?? unknown;
export const whole = value => value === undefined ? unknown : Math.round(value).toLocaleString("en");
export const percent = share => share === undefined ? unknown : `${+(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
export const kilobytes = bytes => `${Math.round(bytes / 1024)} KB`;
export const clockTime = seconds =>
  seconds === undefined ? unknown : `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")} min`;

export function duration(seconds) {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} days`;
}

// The word for a ramp's trust, and the tone in which it is shown.
export function trustOf(ramp) {
  if (ramp.trust === "trusted") return ["Trusted", "good"];
  if (ramp.trust === "doubtful") return ["Doubtful", "warn"];
  if (ramp.trust === "untrusted") return ["Not trusted", "bad"];
  return ramp.needsAttention ? [absences[ramp.state] ?? "No data", "bad"] : ["Waiting", "idle"];
}

// The word for a ramp whose node is well, but whose traffic is not.
export function trafficOf({ problems }) {
  const kinds = problems.map(problem => problem.kind);
  return kinds.includes("full") ? "Full" : kinds.includes("longWait") ? "Long wait" : "";
}

// A figure for each station that has one, such as "620 / 610 / 590", and the names of those stations.
export function byStation(figures, format) {
  const stations = [["entry", "entry"], ["mid", "mid"], ["stopBar", "stop bar"]]
    .filter(([key]) => key !== "mid" || figures.mid !== undefined);
  return [stations.map(([key]) => format(figures[key])).join(" / "), stations.map(([, name]) => name).join(" / ")];
}

// Pairs of a heading and a text, for what a technician asks of the node itself.
export function factsOf(ramp) {
  const fact = (heading, value, say = String) => value === undefined ? [] : [[heading, say(value)]];
  const learnt = ramp.learnt ?? {};
  const lanes = Object.values(ramp.detectors);
  const healthy = lanes.filter(health => health === "ok").length;
  return [
    ...fact("Last report", ramp.cycleAgeSeconds, age => `${duration(age)} ago`),
    ["Reports", `${ramp.cycles} cycles received, ${ramp.missingCycles} missing, ${ramp.repeats} repeats dropped`],
    ...fact("Lost in an outage", ramp.droppedCycles || undefined, cycles => `${cycles} cycles, as the node's buffer was full`),
    ...fact("Detectors", ramp.trust !== "noData" && lanes.length || undefined, count => `${healthy} of ${count} healthy`),
    ...fact("Not metered", ramp.bypassLane, lane => `Stop-bar lane ${lane}`),
    ...fact("RSU", ramp.hasRsu === false ? "None at this site" : undefined),
    ...fact("RSU last heard", ramp.rsuAgeSeconds, age => `${duration(age)} before the node's last status`),
    ...fact("Estimator", ramp.estimator, name =>
      (ramp.outputEstimator ?? name) === name ? name : `${name}; the call follows ${ramp.outputEstimator}`),
    ...fact("Firmware", ramp.firmware),
    ...fact("Config checksum", ramp.checksum),
    ...fact("Running for", ramp.uptimeSeconds, duration),
    ...fact("Learning this ramp for", ramp.learntSeconds, duration),
    ...fact("Learnt: entrance counts", learnt.balance, balance => `${whole(100 * balance)} for 100 at the stop bar`
      + (learnt.midBalance ? `, ${whole(100 * learnt.midBalance)} for 100 mid-ramp` : "")),
    ...fact("Learnt: a full ramp", learnt.storage, vehicles => `${whole(vehicles)} vehicles`),
    ...fact("Learnt: the drive with no queue", learnt.driveSeconds, seconds => `${whole(seconds)} s`),
    ...fact("Learnt: a moving vehicle's pulse", learnt.entryPulseSeconds, seconds => `${seconds.toFixed(2)} s at the entrance`
      + (learnt.midPulseSeconds ? `, ${learnt.midPulseSeconds.toFixed(2)} s mid-ramp` : "")),
    ...fact("Estimate begun afresh", ramp.resets, times => ["never", "once"][times] ?? `${times} times`),
    ...fact("Free heap", ramp.freeMemoryBytes, kilobytes),
    ...fact("Free native memory", ramp.nativeFreeBytes, bytes =>
      kilobytes(bytes) + (ramp.nativeLargestBlockBytes ? `, largest block ${kilobytes(ramp.nativeLargestBlockBytes)}` : "")),
    ...fact("Longest recent pass of the main loop", ramp.longestPassMs, ms => `${whole(ms)} ms`),
    ...fact("Why it last restarted itself", ramp.restartReason),
    ...fact("The last message that it refused", ramp.lastRefusal),
  ];
}
