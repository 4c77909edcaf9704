// The timeline: a bar for each vehicle's day, cut into what it is doing.

const MOST_BARS = 50; // at first
const MOST_PRINTED_BARS = 500;
const MOST_LATE_NAMED = 5; // below one bar
const SPANS = {
  d: "Driving", u: "Set-up", s: "Service", w: "Waiting", b: "Break", r: "Reload",
  p: "Plugging in", c: "Charging", m: "Break while charging", f: "Failed visit", h: "Handover",
};
const MARKS = { tardy: "Late stop", overtime: "Overtime" }; // above and below the spans
const timed = day.routes.filter((route) => route.kinds);
timed.forEach((route) => (route.ends = unpacked(route.ends)));

const period = (start, end) => [...new Set([start, end].map(moment))].join("–");
const partsOf = (track) => [...track.querySelectorAll("i")];

// A round step that cuts the span into at most `most` parts.
function tickStep(span, most, ofTime = true) {
  const power = 10 ** Math.floor(Math.log10(span / most));
  const clock = ofTime && day.realUnits ? [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440, 2880, 10080] : [];
  return [...clock, power, 2 * power, 5 * power, 10 * power].find((step) => span / step <= most);
}

// Each part of the day: its letter, its times, and the two in words.
function spansOf(route) {
  const stops = route.calls.filter((call) => call.order);
  const stays = route.calls.filter((call) => "kwh" in call).values();
  let done = 0; // stops
  let charger = null; // from plugging in until the vehicle drives on
  return route.ends.flatMap((end, at) => {
    const start = route.ends[at - 1] ?? route.departure;
    const reached = route.calls[route.after?.[at]]; // on a day under way, not every stay is a stop's
    const kind = route.kinds[at] === "s" ? { failed: "f", handover: "h" }[reached?.type] ?? "s" : route.kinds[at];
    if (!"cm".includes(kind)) charger = kind === "p" ? stays.next().value : null;
    const call = !"usfh".includes(kind) ? charger : reached ?? stops[kind === "u" ? done : done++];
    const where = kind === "h" ? ` from ${route.handovers[call.step][0]}` : call ? ` at ${nameOf(call.node)}` : "";
    const late = call?.late ? `, ${lateBy(call.late)} late` : "";
    if (end - start < 1e-6 && !"srfh".includes(kind)) return [];
    return { kind, start, end, words: `${SPANS[kind]}${where}, ${period(start, end)}${late}` };
  });
}

// What is true of a time beside what the vehicle does in it: any overtime, then each late stop.
function marksOf(route) {
  const marks = route.calls.filter((call) => call.late).map((call) => {
    const start = figure(call, START);
    return { kind: "tardy", start, end: start, words: `Late at ${nameOf(call.node)} by ${lateBy(call.late)}` };
  });
  const end = route.ends.at(-1);
  const start = end - route.overtime;
  return route.overtime ? [{ kind: "overtime", start, end, words: `Overtime, ${period(start, end)}` }, ...marks] : marks;
}

// The pauses and the marks in words, for paper and for those who see no colour.
function caption(spans, marks) {
  const named = marks.slice(0, MOST_LATE_NAMED + (marks[0]?.kind === "overtime"));
  const texts = [...spans.filter(({ kind }) => "brcmfh".includes(kind)), ...named].map(({ words }) => words);
  if (named.length < marks.length) texts.push(`${marks.length - named.length} more late`);
  return texts.join(" · ");
}

function bar(spans, percent) {
  const track = element("div", "", "track");
  for (const { kind, start, end, words } of spans) {
    const part = track.appendChild(Object.assign(element(kind in MARKS ? "span" : "i", "", kind), { title: words }));
    Object.assign(part.style, { left: `${percent(start)}%`, width: `${percent(end) - percent(start)}%` });
  }
  return track;
}

// The place in its bar of the part nearest to a click.
function partUnder(track, { clientX }) {
  const boxes = partsOf(track).map((part) => part.getBoundingClientRect());
  const gaps = boxes.map(({ left, right }) => Math.max(left - clientX, clientX - right, 0));
  return gaps.reduce((best, gap, at) => (gap < gaps[best] ? at : best), 0);
}

function forgetPart() {
  $("#part")?.remove();
  $(".track .picked")?.classList.remove("picked");
}

// Tell of one part below its bar. Buttons step to its neighbours, which may be too thin for a finger.
function tellPart(track, first) {
  forgetPart();
  const [line, words] = [Object.assign(element("p"), { id: "part" }), element("output")];
  const [earlier, later] = [element("button", "‹"), element("button", "›")];
  [earlier.ariaLabel, later.ariaLabel] = ["Earlier", "Later"];
  const parts = partsOf(track);
  function pick(at) {
    parts.forEach((part, index) => part.classList.toggle("picked", index === at));
    words.replaceChildren(...pieces(parts[at].title));
    for (const [button, to] of [[earlier, at - 1], [later, at + 1]]) {
      Object.assign(button, { disabled: !parts[to], onclick: () => pick(to) });
    }
  }
  pick(first);
  line.append(earlier, later, words);
  track.parentNode.append(line);
  line.scrollIntoView({ block: "nearest" });
}

// `onClick` gets the route, and whether the click was on its bar.
function dayRow(route, percent, onClick) {
  const [row, spans, marks] = [element("div", "", "day"), spansOf(route), marksOf(route)];
  const track = bar([...spans, ...marks], percent);
  track.classList.toggle("marked", marks.length > 0);
  row.append(element("b", route.name), track, element("span", lasting(route.ends.at(-1) - route.departure), "total"));
  const words = caption(spans, marks);
  if (words) row.append(element("p", words, "pauses"));
  row.onclick = (event) => {
    if (event.target.closest("#part")) return;
    const onBar = track.contains(event.target) && spans.length > 0;
    onClick(route, onBar);
    if (onBar) tellPart(track, partUnder(track, event));
  };
  return row;
}

function drawTimeline(section, onClick, most) {
  const first = timed.reduce((least, route) => Math.min(least, route.departure), day.now ?? Infinity);
  const last = timed.reduce((latest, route) => Math.max(latest, route.ends.at(-1)), Math.max(first + 1, day.now ?? first));
  const step = tickStep(last - first, innerWidth <= PHONE && !printing ? 4 : 10);
  const [from, to] = [Math.floor(first / step) * step, Math.ceil(last / step) * step];
  const percent = (time) => (100 * (time - from)) / (to - from);
  const axis = element("div", "", "axis");
  for (let tick = 0; tick <= Math.round((to - from) / step); tick++) {
    const time = from + tick * step;
    axis.appendChild(element("span", moment(time))).style.left = `${percent(time)}%`;
  }
  const bars = section.querySelector(".bars");
  bars.style.setProperty("--step", `${percent(from + step)}%`);
  if (day.now != null) bars.style.setProperty("--now", `${percent(day.now)}%`);
  bars.classList.toggle("under-way", day.now != null);
  bars.replaceChildren(element("div"));
  bars.firstChild.append(element("span"), axis, element("span"));
  for (const route of timed.slice(0, most)) bars.append(dayRow(route, percent, onClick));
  if (timed.length > most) bars.append(moreButton(timed.length - most, () => drawTimeline(section, onClick, most * 2)));
  const keys = Object.entries({ ...SPANS, ...MARKS }).filter(([kind]) => bars.querySelector(`.${kind}`));
  if (day.now != null) keys.push(["now", `Now, ${moment(day.now)}`]);
  section.querySelector(".keys").replaceChildren(
    ...keys.map(([kind, label]) => {
      const key = element("span", label);
      key.prepend(element("i", "", kind));
      return key;
    }),
  );
}
