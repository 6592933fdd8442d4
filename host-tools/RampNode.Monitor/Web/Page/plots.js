// One ramp's four plots, which share their time axis. Plotly reads markup in its texts, so it is given only our own words.
import { callName, whole } from "./words.js";

const minuteMs = 60000;
const averageMs = 5 * minuteMs;
const narrowestMs = 5 * minuteMs;
// About the most vehicles that one lane carries in an hour.
const laneVolume = 2000;
const colours = { robust: "#d55e00", tuned: "#009e73", matching: "#0072b2", truth: "#17222b", limit: "#8a2f66", soft: "#566470" };
const stations = [
  { name: "Entrance", count: "in", occupancy: "entryOccupancy", line: { color: "#0072b2" } },
  { name: "Mid-ramp", count: "mid", occupancy: "midOccupancy", line: { color: "#009e73", dash: "dot" } },
  { name: "Stop bar", count: "out", occupancy: "stopBarOccupancy", line: { color: "#d55e00", dash: "4px,2px" } },
];

// It zooms by the buttons alone: a drag must scroll the page, and Plotly takes one tap for a double click.
const isTouchScreen = matchMedia("(pointer: coarse)").matches;

let library;
let shown;
let zoom;

// Plotly knows no time zones, so it is given times as this device's clock shows them.
const wallMs = timeMs => timeMs - new Date(timeMs).getTimezoneOffset() * minuteMs;
const stamp = ms => new Date(ms).toISOString().slice(0, 23).replace("T", " ");
const msOf = text => Date.parse(`${text.replace(" ", "T")}${text.length > 10 ? "" : "T00:00"}Z`);

// It is large, so the corridor is shown without waiting for it.
function loadPlotly() {
  return library ??= new Promise((resolve, reject) => document.head.append(
    Object.assign(document.createElement("script"), { src: "plotly.js", onload: resolve, onerror: reject })))
    .catch(error => { library = undefined; throw error; });
}

// Runs of cycles that follow each other and for which `keyOf` gives the same.
function runs(points, keyOf = () => true) {
  const found = [];
  points.forEach((point, i) => {
    const before = points[i - 1];
    const followsOn = before && !point.gap && point.ms > before.ms && keyOf(point) === keyOf(before);
    followsOn ? found.at(-1).push(point) : found.push([point]);
  });
  return found.filter(run => keyOf(run[0]));
}

// A line that is broken at gaps. A cycle that stands alone would be invisible, so it gets a dot.
function line(points, name, valueOf, style, format = ".1f", more = {}) {
  const parts = runs(points, point => valueOf(point) !== undefined);
  const cells = read => parts.flatMap(run => [...run.map(point => read(point, run)), null]);
  const hasDots = parts.some(run => run.length === 1);
  return parts.length === 0 ? [] : [{
    name, uid: name.replace(/\W/g, ""), x: cells(point => point.x), y: cells(valueOf), mode: hasDots ? "lines+markers" : "lines",
    marker: hasDots ? { size: cells((_, run) => run.length === 1 ? 5 : 0), color: style.color } : {},
    line: { width: 1.6, ...style }, hovertemplate: `%{y:${format}}`, ...more,
  }];
}

function area(name, outlines, fillcolor, more = {}) {
  const corners = outlines.flatMap(outline => [...outline, [null, null]]);
  return outlines.length === 0 ? [] : [{
    name, uid: name.replace(/\W/g, ""), x: corners.map(([x]) => x), y: corners.map(([, y]) => y),
    mode: "none", fill: "toself", fillcolor, hoverinfo: "skip", ...more,
  }];
}

// Boxes over the cycles that match, between two heights given as shares of the plot.
function stretches(points, name, matches, fillcolor, [bottom, top], more) {
  const box = run => {
    const [start, end] = [stamp(run[0].ms - run[0].cycleMs), run.at(-1).x];
    return [[start, bottom], [start, top], [end, top], [end, bottom]];
  };
  return area(name, runs(points, matches).map(box), fillcolor, { yaxis: "y2", ...more });
}

// Words that appear only on hover.
function remark(points, name, textOf) {
  return line(points, name, point => textOf(point) ? 0 : undefined, { color: "rgba(0,0,0,0)" }).map(trace => ({
    ...trace, uid: `remark${trace.uid}`, showlegend: false, hovertemplate: "%{text}",
    text: runs(points, point => !!textOf(point)).flatMap(run => [...run.map(textOf), null]),
  }));
}

function doubts(points, showlegend) {
  return [
    ...stretches(points, "Doubtful", point => point.trust === "doubtful", "rgba(230,159,0,0.2)", [0, 1], { showlegend }),
    ...stretches(points, "Not trusted", point => point.trust === "untrusted", "rgba(179,38,30,0.16)", [0, 1], { showlegend }),
    ...remark(points, "Doubt", point => point.doubt),
  ];
}

// Level lines, each given as its value, its name, its colour, its dashes, and the edge of its label that touches it.
function limits(...all) {
  const known = all.filter(([value]) => value !== undefined);
  return {
    shapes: known.map(([y, , color, dash]) =>
      ({ type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line: { color, width: 1, dash } })),
    annotations: known.map(([y, name, color, , yanchor]) => ({
      text: `${name} ${y}`, xref: "paper", x: 0, xanchor: "left", y, yanchor, showarrow: false,
      font: { size: 11, color }, bgcolor: "rgba(255,255,255,0.85)", borderpad: 0,
    })),
  };
}

// The node looks ahead and watches its loops, so no level line says where it calls. These marks show where it did.
function callStarts(points, reason, valueOf) {
  const starts = points.filter((point, i) => point.call === reason && i > 0 && !point.gap && points[i - 1].call !== reason);
  return starts.length === 0 ? [] : [{
    name: "Call begins", uid: "starts", x: starts.map(point => point.x), y: starts.map(valueOf), mode: "markers",
    marker: { symbol: "triangle-up", size: 10, color: colours.limit, line: { color: "#fff", width: 1 } }, hoverinfo: "skip",
  }];
}

function queuePlot(points, ramp) {
  // A record of version 1 does not name its headline.
  const headline = ramp.estimator
    ?? ["robust", "tuned", "matching"].find(name => points.every(point => point[name] === point.queue)) ?? "robust";
  const edge = (run, sigmas) =>
    run.map(point => [point.x, Math.max(0, Math.min(ramp.capacity, point.matching + sigmas * point.matchingSd))]);
  const band = runs(points).map(run => [...edge(run, 2), ...edge(run, -2).reverse()]);
  const others = ["matching", "robust", "tuned"].filter(name => name !== headline);
  const isCalling = point => (point.call ?? "none") !== "none";
  const top = points.reduce((most, point) => Math.max(most, point.trueQueue ?? 0, point.queue), ramp.capacity ?? 1);
  return {
    traces: [
      ...doubts(points, true),
      ...area("Error band (±2σ)", band, "rgba(0,114,178,0.18)", { legendgroup: "matching", showlegend: false }),
      ...line(points, "True queue", point => point.trueQueue, { color: colours.truth, width: 1.2 }, ".0f", { legendrank: 2 }),
      ...others.flatMap(name => line(
        points, name, point => point[name], { color: colours[name], width: 1.3 }, ".1f",
        { legendgroup: name, legendrank: 3, visible: name === "matching" || "legendonly" })),
      ...line(points, "Queue", point => point.queue,
        { color: colours[headline], width: 2.2 }, ".1f", { legendgroup: headline, legendrank: 1 }),
      ...callStarts(points, "queue", point => point.queue),
      ...stretches(points, "Call", isCalling, "rgba(138,47,102,0.75)", [0.97, 1]),
      ...remark(points, "Call", point => isCalling(point) && callName(point.call)),
    ],
    ...limits(
      [ramp.capacity, "Capacity", colours.soft, "solid", "bottom"],
      [ramp.queueHighOn, "Queue limit", colours.limit, "dash", ramp.queueHighOn > 0.92 * ramp.capacity ? "top" : "bottom"]),
    unit: `vehicles, by ${headline}; the blue band is ${headline === "matching" ? "its error" : "the error of matching"} (±2σ)`,
    yaxis: { range: [0, 1.14 * top] },
  };
}

function waitPlot(points, ramp) {
  const waits = line(points, "Wait", point => point.waitSeconds, { color: colours.matching, width: 2 }, ".0f", { legendrank: 1 });
  const truth = line(points, "True wait", point => point.trueWait, { color: colours.truth, width: 1.2 }, ".0f");
  const top = points.reduce(
    (most, point) => Math.max(most, point.trueWait ?? 0, point.waitSeconds ?? 0), ramp.waitLimitSeconds ?? 60);
  return {
    traces: waits.length
      ? [...doubts(points, false), ...truth, ...waits, ...callStarts(points, "wait", point => point.waitSeconds)] : [],
    ...limits([ramp.waitLimitSeconds, "Wait limit", colours.limit, "dash", "bottom"]),
    yaxis: { range: [0, 1.2 * top] },
  };
}

// One cycle holds too few vehicles to read a volume from, so each point is the mean of the five minutes up to it.
// The first minute after a gap is left out for the same reason.
function stationPlot(points, valueOf) {
  const traces = stations.flatMap(station => {
    const means = new Map();
    for (const run of runs(points, point => !Number.isNaN(valueOf(point, station)))) {
      let [first, sum] = [0, 0];
      run.forEach((point, i) => {
        for (sum += valueOf(point, station); point.ms - run[first].ms >= averageMs; first++) sum -= valueOf(run[first], station);
        if (point.ms - run[0].ms >= minuteMs) means.set(point, Math.max(0, sum / (i + 1 - first)));
      });
    }
    return line(points, station.name, point => means.get(point), station.line, ",.0f");
  });
  return { traces, yaxis: { rangemode: "tozero" } };
}

// A burst of false counts runs off the top of the plot, so that it does not flatten the day.
function volumePlot(points) {
  const plot = stationPlot(points, (point, station) => point[station.count] * 60 * minuteMs / point.cycleMs);
  const volumes = plot.traces.flatMap(trace => trace.y).filter(volume => volume > 0).sort((a, b) => a - b);
  const usual = volumes[Math.floor(0.75 * volumes.length)];
  const unit = "vehicles an hour, over 5 minutes";
  return !(volumes.at(-1) > Math.max(laneVolume, 3 * usual)) ? { ...plot, unit } : {
    ...plot, yaxis: { range: [0, Math.max(laneVolume, 2 * usual)] },
    unit: `${unit}; a burst of ${whole(volumes.at(-1))} runs off the top`,
  };
}

function wholeSpan() {
  const [first, last] = shown.points.reduce(([a, b], point) => [Math.min(a, point.ms), Math.max(b, point.ms)], [Infinity, 0]);
  return [Math.min(first - shown.points[0].cycleMs, last - 2 * narrowestMs), last];
}

function layoutOf(plot) {
  const grid = { gridcolor: "#e8ecef", zeroline: false, fixedrange: true };
  return {
    uirevision: shown.key,
    font: { family: "system-ui, sans-serif", size: 12, color: colours.soft },
    margin: { l: 42, r: 8, t: 8, b: 38 },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal", itemdoubleclick: false },
    hovermode: "x unified",
    hoverdistance: 4,
    hoverlabel: { namelength: -1, bgcolor: "#fff", font: { color: colours.truth } },
    dragmode: isTouchScreen ? false : "zoom",
    xaxis: {
      ...grid, type: "date", fixedrange: false, range: (zoom ?? wholeSpan()).map(stamp), uirevision: Math.random(),
      hoverformat: "%e %b %H:%M:%S", showline: true, linecolor: "#b9c3cb", spikethickness: 1, spikecolor: colours.soft,
    },
    yaxis: { ...grid, ...plot.yaxis },
    yaxis2: { overlaying: "y", range: [0, 1], visible: false, fixedrange: true },
    shapes: plot.shapes ?? [],
    annotations: plot.annotations ?? [],
  };
}

async function draw() {
  await loadPlotly();
  const { points, ramp } = shown;
  if (points.length === 0) return;
  const plots = {
    "chart": queuePlot(points, ramp),
    "wait-chart": waitPlot(points, ramp),
    "volume-chart": volumePlot(points),
    "occupancy-chart": stationPlot(points, (point, station) => 100 * point[station.occupancy]),
  };
  for (const [id, plot] of Object.entries(plots)) {
    const box = document.getElementById(id);
    box.hidden = box.previousElementSibling.hidden = plot.traces.length === 0;
    if (box.hidden) continue;
    if (plot.unit) box.previousElementSibling.lastElementChild.textContent = plot.unit;
    const isNew = !box.on;
    Plotly.react(box, plot.traces, { ...layoutOf(plot), width: box.clientWidth, height: box.clientHeight },
      { displayModeBar: false, doubleClick: false, showTips: false, showAxisRangeEntryBoxes: false });
    if (isNew) {
      box.on("plotly_relayout", ({ "xaxis.range[0]": from, "xaxis.range[1]": to }) =>
        from && to && zoomTo([msOf(from), msOf(to)]));
      if (!isTouchScreen) box.on("plotly_doubleclick", () => zoomTo());
    }
  }
}

// With no span, the plots show every cycle and follow new ones.
export function zoomTo(span) {
  zoom = span;
  return shown && draw();
}

// `factor` widens the span, and `shift` moves it by that share of itself. It stays within the cycles that there are.
export function move(factor, shift) {
  if (!shown?.points.length) return;
  const [first, last] = wholeSpan();
  const [from, to] = zoom ?? [first, last];
  const width = Math.max(narrowestMs, (to - from) * factor);
  const wanted = !zoom && shown.isLive ? last - width : (from + to - width) / 2 + shift * width;
  const start = Math.max(first, Math.min(last - width, wanted));
  zoomTo(width < last - first ? [start, start + width] : undefined);
}

// A new `key` (another ramp or day) forgets the zoom and the lines that were switched on or off.
export function showPlots(key, history, ramp, isLive) {
  if (key !== shown?.key) zoom = undefined;
  const points = history.map(point => ({ ...point, ms: wallMs(point.timeMs), x: stamp(wallMs(point.timeMs)) }));
  shown = { key, points, ramp, isLive };
  document.getElementById("plots").hidden = points.length === 0;
  return points.length && draw();
}

// A browser lays a page out for paper without telling the observer below.
for (const [event, width] of [["beforeprint", "170mm"], ["afterprint", ""]]) {
  addEventListener(event, () => {
    document.getElementById("plots").style.width = width;
    if (shown) draw();
  });
}

let drawnWidth;
new ResizeObserver(([{ contentRect: { width } }]) => {
  if (width && drawnWidth && width !== drawnWidth && shown) draw();
  drawnWidth = width || drawnWidth;
}).observe(document.getElementById("plots"));
