// Keeps the ticks in the browser's storage, and hands them over as a progress file.
//
// An entry is {saved, round, table, ticks}, or {saved, replaces} where the page shares the entry of
// the one that it replaces. `ticks` maps a stop's key to {status, time}. Pages of earlier versions
// stored {saved, ticked}, with the `data-tick` of each box.
"use strict";

const PREFIX = "hfcvrp-ticks:"; // pages opened from files may all share one storage
const KEPT_MS = 30 * 24 * 3600 * 1000; // after a page's last use
const DAY = 24 * 60;
const page = document.body.dataset;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const boxes = all("[data-tick]");
const stops = all("[data-stop]");
const unkept = document.getElementById("unkept");
const send = document.getElementById("send");
const ownKey = PREFIX + page.key;
let key = ownKey;
let ticks = {};
let unsaved = false; // the page holds ticks that the storage refused

// ---- Storage

function entry(name) {
  try {
    return { ...JSON.parse(localStorage.getItem(name)) };
  } catch {
    return {};
  }
}

function succeeds(action) {
  try {
    action();
    return true;
  } catch {
    return false; // the storage is blocked or full
  }
}

function entryNames() {
  return Object.keys(localStorage).filter((name) => name.startsWith(PREFIX) && name !== ownKey);
}

function forgetOldPlans() {
  for (const name of entryNames()) {
    if (!(Date.now() - entry(name).saved < KEPT_MS)) localStorage.removeItem(name);
  }
}

function tryStorage() {
  localStorage.setItem(PREFIX, key);
  localStorage.removeItem(PREFIX);
}

function save() {
  const [saved, { round, table }] = [Date.now(), page];
  localStorage.setItem(key, JSON.stringify({ saved, round, table, ticks }));
  if (key !== ownKey) localStorage.setItem(ownKey, JSON.stringify({ saved, replaces: key }));
}

// Another tab may show the same day, so the storage has the last word.
function load() {
  if (unsaved) return;
  const stored = entry(key);
  ticks = { ...stored.ticks };
  for (const box of Array.isArray(stored.ticked) ? boxes : []) {
    const tick = { status: statusOf(box), time: stored.saved, by: true }; // it may be earlier
    if (stored.ticked.includes(box.dataset.tick)) ticks[keyOf(box)] = tick;
  }
}

// ---- The page that this one replaces

// Without a date only a replan is sure to be of the same day. Its table may have another name.
function replaced() {
  const since = page.since ? new Date(`${page.since}T00:00`).getTime() : 0;
  const visits = ({ ticks }) => Object.values(ticks ?? {}).filter((t) => t?.status !== "loaded");
  const fits = (old) => {
    if (Array.isArray(old.ticked)) return "replan" in page && isOfTheseStops(old);
    if (old.round !== page.round || !("replan" in page || (!since && old.table === page.table))) {
      return false;
    }
    return old.saved >= since && visits(old).every((tick) => tick?.time >= since);
  };
  const rank = (old) => (old.table === page.table ? 1 + (visits(old).length > 0) : 0);
  const fitting = entryNames().map((name) => ({ ...entry(name), name })).filter(fits);
  return fitting.sort((a, b) => rank(b) - rank(a) || b.saved - a.saved)[0]?.name;
}

// An entry of an earlier version has only ids, which say nothing if they are row numbers.
function isOfTheseStops({ saved, ticked }) {
  const done = ticked.filter((name) => String(name).startsWith("done:"));
  const today = new Date(saved).toDateString() === new Date().toDateString();
  const here = done.every((name) => boxes.some((box) => box.dataset.tick === name));
  return today && done.length > 0 && here && !("byRow" in page);
}

function chooseEntry() {
  const own = entry(ownKey);
  key = (own.saved ? own.replaces : replaced()) ?? ownKey;
}

// ---- Ticks

const statusOf = (box) => box.dataset.tick.split(":")[0];
const pad = (number) => String(number).padStart(2, "0");
const minutesOf = (at) => 60 * at.getHours() + at.getMinutes() + at.getSeconds() / 60;

function keyOf(box) {
  const { stop, parcel } = box.closest("[data-stop], [data-parcel]").dataset;
  return stop ?? `loaded.${parcel}`;
}

function clock(minutes) {
  const seconds = Math.round(60 * minutes);
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor).map(pad).join(":");
}

// What this phone knows, unless the plan has a later word.
function tickOf(stop) {
  const { reported, left } = stop.dataset;
  const ofPlan = reported && { status: reported, minutes: Number(left), date: "" };
  const stored = ticks[stop.dataset.stop];
  if (!stored || (reported && !stop.querySelector("input"))) return ofPlan;
  const at = new Date(stored.time);
  const minutes = minutesOf(at);
  const earlier = (minutes - (left % DAY) + DAY) % DAY > DAY / 2;
  if (reported && (stored.status === reported || earlier)) return ofPlan;
  const date = `${at.getFullYear()}-${pad(at.getMonth() + 1)}-${pad(at.getDate())} `;
  return { ...stored, minutes, date };
}

function inWords({ status, minutes, by }) {
  const time = send ? `${by ? " by" : ""} ${clock(minutes % DAY).slice(0, 5)}` : "";
  return (status === "done" ? "Done" : "Failed") + time;
}

// Sets every box, as the browser may have restored those of the file's last plan.
function show() {
  load();
  for (const box of boxes) box.checked = keyOf(box) in ticks;
  for (const stop of stops) {
    const tick = tickOf(stop);
    for (const box of all("input", stop)) box.checked = statusOf(box) === tick?.status;
    stop.querySelector(".ticked").textContent = tick ? inWords(tick) : "";
  }
  for (const door of all("li.door")) {
    door.classList.toggle("over", all("[data-stop]", door).every(tickOf));
  }
}

function keep({ target }) {
  load();
  if (target.checked) ticks[keyOf(target)] = { status: statusOf(target), time: Date.now() };
  else delete ticks[keyOf(target)];
  unsaved = !succeeds(save);
  unkept.hidden = !unsaved;
  unkept.classList.toggle("urgent", unsaved);
  if (send) send.lastChild.textContent = "";
  show();
}

// ---- The progress file

function progressRows() {
  load();
  return stops.flatMap((stop) => {
    const [tick, [head, tail]] = [tickOf(stop), JSON.parse(stop.dataset.row)];
    return tick ? [`${head}${tick.status},${tick.date}${clock(tick.minutes)}${tail}`] : [];
  });
}

function download(file) {
  const link = document.createElement("a");
  Object.assign(link, { href: URL.createObjectURL(file), download: file.name }).click();
}

async function handOver({ target }) {
  const rows = progressRows();
  const lines = [page.header, ...rows].map((line) => `${line}\r\n`);
  const file = new File(["\ufeff", ...lines], target.dataset.file, { type: "text/csv" });
  const count = `${rows.length} ${rows.length === 1 ? "tick" : "ticks"}`;
  if (navigator.canShare?.({ files: [file] })) {
    try {
      await navigator.share({ files: [file] });
      send.lastChild.textContent = `Shared ${count}.`;
      return;
    } catch (error) {
      if (error.name === "AbortError") return; // the driver closed the sheet
    }
  }
  download(file);
  send.lastChild.textContent = `Saved ${count} as ${file.name}. Send that file to the office.`;
}

function start() {
  addEventListener("change", keep);
  addEventListener("pageshow", show);
  addEventListener("storage", show);
  succeeds(forgetOldPlans);
  succeeds(chooseEntry);
  unkept.hidden = succeeds(tryStorage);
  show();
  if (!entry(key).ticked) succeeds(save); // so that the next page knows which one it replaces
  if (send) {
    send.hidden = false;
    send.firstChild.addEventListener("click", handOver);
  }
  page.ready = "yes";
}

// A busy Chromium may give a file that asks too early an empty storage, which it never saves.
// An answer from the browser, any answer, shows that it has caught up with this page.
Promise.resolve(navigator.storage?.persisted?.()).then(start, start);
