// Everything shown comes from a broker, so it enters the page only as text nodes and attribute values.
import { move, showPlots, zoomTo } from "./plots.js";
import { byStation, callName, clockTime, factsOf, percent, trafficOf, trustOf, unknown, whole } from "./words.js";

const refreshMs = 1000;
const patienceMs = 15000;
const maxRows = 200;
const fewRamps = 4;
const longName = 16;
const fewProblems = 5;
const byId = id => document.getElementById(id);
let firstChosen;
let shownSite;
let fieldDay;
let showsAllProblems = false;
let plotted;
let loading;
let refreshes = 0;

function fill(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
// The address keeps what is shown, as #SITE for the latest cycles or #SITE/DAY for a recorded day.
const wanted = () => (([site, day = ""]) => ({ site, day: isDay(day) ? day : "" }))(location.hash.slice(1).split("/"));
const isDay = text => /^2\d{3}-\d\d-\d\d$/.test(text) && !Number.isNaN(+midnight(text));
const hashOf = (site, day = wanted().day) => `#${site}${day && `/${day}`}`;
const link = ramp => html("a", { href: hashOf(ramp.site) }, ramp.site);
const pill = ramp => html("span", { class: `pill ${trustOf(ramp)[1]}` }, trustOf(ramp)[0]);
const isSevere = ramp => trustOf(ramp)[1] === "bad" || !!trafficOf(ramp);
const statePill = ramp => trafficOf(ramp) ? html("span", { class: "pill bad" }, trafficOf(ramp)) : pill(ramp);
const has = (ramp, kind) => ramp.problems.some(problem => problem.kind === kind) ? "over" : "";
const dispute = ({ disputed, last }) => !disputed ? []
  : [html("small", { class: "dispute" }, `matching says ${last.matching.toFixed(1)} ±${(2 * last.matchingSd).toFixed(1)}`)];
const unsure = ramp => ramp.trust === "untrusted" ? "?" : "";
const queueText = ramp => `${ramp.queue.toFixed(1)}${unsure(ramp)} of ${ramp.capacity}`;
const waitText = ramp => ramp.waitSeconds === undefined ? unknown : clockTime(ramp.waitSeconds) + unsure(ramp);
const shareText = ramp => ramp.hasRsu === false ? "no RSU" : percent(ramp.cvShare);

// Nodes that have not changed are kept, so that a click, a selection or the keyboard's focus is not lost at a refresh.
function update(parent, children) {
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (!old) parent.append(child);
    else if (old.isEqualNode(child)) return;
    else if (["TR", "LI"].includes(child.tagName) && child.dataset.site && child.dataset.site === old.dataset.site) {
      old.className = child.className;
      update(old, [...child.children]);
    } else old.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}

function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function showProblems(ramps) {
  const troubled = ramps.filter(ramp => ramp.needsAttention);
  const listed = troubled.slice(0, showsAllProblems ? maxRows : fewProblems);
  byId("attention").hidden = troubled.length === 0;
  byId("attention").classList.toggle("mild", !troubled.some(isSevere));
  update(byId("problems"), listed.map(ramp => html("li", { "data-site": ramp.site },
    link(ramp), html("span", {}, statePill(ramp)), html("span", {}, ramp.problems.map(problem => problem.text).join(" ")))));
  byId("all-problems").hidden = troubled.length <= fewProblems;
  say("all-problems", showsAllProblems ? "Show only the worst" : `Show ${Math.min(maxRows, troubled.length) - fewProblems} more`);
}

function rowOf(ramp, isChosen) {
  const share = queue => `${(100 * Math.min(1, queue / ramp.capacity)).toFixed(1)}%`;
  const gauge = () => svg("svg", { class: "gauge", "aria-hidden": true },
    svg("rect", { width: share(ramp.queue), height: 6 }),
    svg("rect", { class: "limit", x: share(ramp.queueHighOn), y: -2, width: 1.5, height: 10 }));
  const spark = () => svg("svg", { "aria-hidden": true }, svg("path", { d: `M${ramp.recent.map((queue, i) =>
    `${120 - 2 * (ramp.recent.length - i)} ${(25 - 24 * Math.min(1, queue / ramp.capacity)).toFixed(1)}`).join("L")}h0` }));

  // A ramp that has stopped reporting shows no figures, since its last ones would pass for the present.
  const cell = (label, style, content) => ramp.trust === "noData"
    ? html("td", { class: `absent quiet ${style}` }, style === "spark" ? "" : unknown)
    : html("td", { "data-label": label, class: style }, ...[content()].flat());
  const estimate = unsure(ramp) && "unsure";
  const tone = isSevere(ramp) ? "bad" : ramp.needsAttention ? "warn" : trustOf(ramp)[1];
  return html("tr", { "data-site": ramp.site, class: isChosen ? "chosen" : "" },
    html("td", { class: `name ${tone} ${ramp.site.length > longName ? "long" : ""}` }, link(ramp)),
    html("td", {}, pill(ramp)),
    cell("Queue", estimate || has(ramp, "full"), () => [queueText(ramp), gauge(), ...dispute(ramp)]),
    cell("Wait", `number ${estimate || has(ramp, "longWait")}`, () => waitText(ramp)),
    cell("Call", ramp.queueHigh && ramp.trust !== "noData" ? "calling" : "quiet", () => callName(ramp.call)),
    cell("In / out, veh/h", "number", () => `${whole(ramp.volume.entry)} / ${whole(ramp.volume.stopBar)}`),
    cell("Occupancy", "number", () => percent(ramp.occupancy.entry)),
    cell("CVs", "number", () => shareText(ramp)),
    cell("", "spark", spark));
}

function showCorridor(ramps, chosen) {
  const sought = byId("filter").value.trim().toLowerCase();
  const found = ramps.filter(ramp => ramp.site.toLowerCase().includes(sought)).sort((a, b) => a.position - b.position);
  byId("corridor").hidden = ramps.length < 2;
  update(byId("ramps"), found.slice(0, maxRows).map(ramp => rowOf(ramp, ramp === chosen)));
  say("more", found.length > maxRows ? `There are ${found.length - maxRows} more ramps. Narrow the search to see them.`
    : found.length === 0 ? "No ramp has such a name." : "");
}

function figuresOf(ramp) {
  const figure = (heading, [value, remark, ...more], style = "") =>
    html("div", {}, html("dt", {}, heading), html("dd", { class: style }, value, html("small", {}, remark), ...more));
  const estimate = unsure(ramp) && "unsure";
  const { trueQueue, matchingSd } = ramp.last;
  const band = ramp.estimator === "matching" ? `±${(2 * matchingSd).toFixed(1)} vehicles` : `vehicles, by ${ramp.estimator}`;
  return [
    figure("Queue", [queueText(ramp), trueQueue === undefined ? band : `${band}; truly ${trueQueue}`, ...dispute(ramp)],
      estimate || has(ramp, "full")),
    figure("Longest wait", [waitText(ramp), ramp.waitSeconds === undefined ? "this firmware sends none"
      : ramp.waitLimitSeconds ? `limit ${clockTime(ramp.waitLimitSeconds)}` : "no limit is set"],
      estimate || has(ramp, "longWait")),
    figure("Call to the meter",
      [callName(ramp.call), ramp.leastRate === undefined ? "" : `least rate ${whole(ramp.leastRate)} veh/h`],
      ramp.queueHigh ? "calling" : ""),
    figure("Volume, veh/h", byStation(ramp.volume, whole), "stations"),
    figure("Occupancy", byStation(ramp.occupancy, percent), "stations"),
    figure("Connected vehicles", [shareText(ramp), ramp.hasRsu === false ? "loops alone"
      : `${ramp.cvShare === undefined ? "not measured yet" : "measured"}; set for ${percent(ramp.configuredCvShare)}`]),
  ];
}

function showDetail(ramp, isAlone) {
  byId("detail").hidden = !ramp;
  if (!ramp) return;
  say("site", ramp.site);
  update(byId("site-trust"), [pill(ramp)]);
  byId("site-problems").className = isSevere(ramp) ? "severe" : "";
  update(byId("site-problems"), isAlone ? [] : ramp.problems.map(problem => html("li", {}, problem.text)));
  update(byId("figures"), ramp.trust === "noData" ? [] : figuresOf(ramp));
  update(byId("facts"), factsOf(ramp).map(([heading, text]) => html("div", {}, html("dt", {}, heading), html("dd", {}, text))));
}

// Days are this device's, written as a date field writes them.
const dayOf = date => new Date(date - date.getTimezoneOffset() * 60000).toISOString().slice(0, 10);

function midnight(day, daysLater = 0) {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return date;
}

const spanOf = day => `?from=${midnight(day).toISOString()}&to=${midnight(day, 1).toISOString()}`;

// The day to plot, or "" for the latest cycles.
function showDays(ramp) {
  const [field, { day }] = [byId("day"), wanted()];
  byId("days").hidden = byId("download").hidden = !ramp.recordedSince;
  if (!ramp.recordedSince) return "";
  const limits = { min: dayOf(new Date(ramp.recordedSince)), max: dayOf(new Date()) };
  // Setting a limit or the value again would undo a date that is half typed.
  Object.entries(limits).forEach(([name, limit]) => field[name] === limit || (field[name] = limit));
  if (day !== fieldDay && day !== field.value) field.value = day;
  fieldDay = day;
  byId("live").setAttribute("aria-pressed", !day);
  byId("day-before").disabled = day && day <= field.min;
  byId("day-after").disabled = !day || day >= field.max;
  const saved = day || field.max;
  fill(byId("download"),
    { href: `api/ramps/${ramp.site}/records.csv${spanOf(saved)}`, download: `${ramp.site}_${saved}.csv` }, []);
  say("download", day ? "This day as CSV" : "Today as CSV");
  return day;
}

async function get(path) {
  const response = await fetch(path, { signal: AbortSignal.timeout(patienceMs) });
  if (!response.ok) throw new Error(`${path} gave ${response.status}`);
  return response.json();
}

async function plot(ramp) {
  const day = showDays(ramp);
  const key = `${ramp.site} ${day}`;
  const state = `${key} ${ramp.waitLimitSeconds} ${day && day < byId("day").max ? "" : ramp.cycles}`;
  if (state === plotted || key === loading) return;
  [plotted, loading] = [state, key];
  try {
    const span = day && `/records${spanOf(day)}`;
    const { history, settings, warnings = [] } = await get(`api/ramps/${ramp.site}${span}`);
    if (state !== plotted) return;
    const empty = day ? "Nothing was recorded on this day."
      : `No report has come since the monitor started.${ramp.recordedSince ? " Choose a day to see the records." : ""}`;
    say("plot-note", [...history.length ? [] : [empty], ...warnings].join("\n"));
    await showPlots(key, history, day ? settings ?? {} : ramp, !day);
  } catch (error) {
    plotted = undefined;
    say("plot-note", "The plots could not be loaded. The page keeps trying.");
    console.warn(error);
  } finally {
    if (key === loading) loading = undefined;
  }
}

function showAlert(text, isStale) {
  byId("alert").hidden = !text;
  byId("alert").className = isStale ? "" : "calm";
  say("alert", text);
  document.body.classList.toggle("stale", isStale);
}

function show({ ramps, connected, ended, refused, lastRefusal }) {
  // The order of the ramps changes with their health, and the plots must not follow it.
  firstChosen ??= ramps.find(ramp => ramp.last)?.site;
  const chosen = [wanted().site, firstChosen]
    .map(site => ramps.find(ramp => ramp.site === site)).find(Boolean) ?? ramps[0];
  shownSite = chosen?.site;
  const count = matches => ramps.filter(matches).length;
  document.body.classList.toggle("many", ramps.length > fewRamps);
  say("summary", ramps.length === 0 ? "No node has reported yet."
    : `Online: ${count(ramp => ramp.state === "online")} of ${ramps.length}. `
      + `Needing attention: ${count(ramp => ramp.needsAttention)}. `
      + `Calling: ${count(ramp => ramp.queueHigh && ramp.trust !== "noData")}.`);
  say("refused", refused ? `Unreadable messages: ${refused}. The last was on ${lastRefusal}` : "");
  showAlert(ended ? "The simulation has ended. This is its last state."
    : connected ? "" : "The monitor has no connection to its broker, so these figures are old.", !connected);
  showProblems(ramps);
  showCorridor(ramps, chosen);
  showDetail(chosen, ramps.length === 1);
  // Not awaited: the figures must not stand still while the plots are loading.
  if (chosen) plot(chosen);
}

async function refresh() {
  const turn = ++refreshes;
  const corridor = await get("api/ramps").catch(() => undefined);
  if (turn !== refreshes) return;
  corridor ? show(corridor) : showAlert("The monitor does not answer, so these figures are old.", true);
}

// It takes the place of the last address, so that Back need not step through every day.
function chooseDay(day) {
  history.replaceState(null, "", hashOf(shownSite, day));
  refresh();
}

const stepDay = daysLater => chooseDay(wanted().day ? dayOf(midnight(wanted().day, daysLater)) : byId("day").max);

async function showChosen() {
  await refresh();
  const { top } = byId("detail").getBoundingClientRect();
  if (top < 0 || top > innerHeight / 3) byId("detail").scrollIntoView();
}

const actions = {
  "all-problems": () => { showsAllProblems = !showsAllProblems; refresh(); },
  "back": () => scrollTo(0, 0),
  "live": () => chooseDay(""),
  "day-before": () => stepDay(-1),
  "day-after": () => stepDay(1),
  "zoom-in": () => move(0.5, 0),
  "zoom-out": () => move(2, 0),
  "earlier": () => move(1, -0.5),
  "later": () => move(1, 0.5),
  "zoom-all": () => zoomTo(),
};
Object.entries(actions).forEach(([id, action]) => byId(id).addEventListener("click", action));
["ramps", "problems"].forEach(id => byId(id).addEventListener("click", ({ target }) => {
  const site = target.closest("[data-site]")?.dataset.site;
  if (site) location.hash === hashOf(site) ? showChosen() : location.hash = hashOf(site);
}));
byId("filter").addEventListener("input", refresh);
byId("day").addEventListener("change", ({ target: { value } }) => (!value || isDay(value)) && chooseDay(value));
addEventListener("hashchange", showChosen);

for (;;) {
  await refresh();
  await new Promise(resume => setTimeout(resume, refreshMs));
}
