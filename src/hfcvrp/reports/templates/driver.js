// Keeps the ticks in the browser's storage, under the key of this plan and vehicle.
"use strict";

const PREFIX = "hfcvrp-ticks:"; // pages opened from files may all share one storage
const KEPT_MS = 30 * 24 * 3600 * 1000; // after a page's last tick
const key = PREFIX + document.body.dataset.key;
const boxes = [...document.querySelectorAll("[data-tick]")];
const unkept = document.getElementById("unkept");
let ticks = new Set();
let unsaved = false; // the page holds ticks that the storage refused

function entry(name) {
  try {
    const { saved, ticked } = JSON.parse(localStorage.getItem(name));
    return { saved, ticked: new Set(ticked) };
  } catch {
    return { saved: 0, ticked: new Set() };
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

function forgetOldPlans() {
  for (const name of Object.keys(localStorage)) {
    const another = name.startsWith(PREFIX) && name !== key;
    if (another && !(Date.now() - entry(name).saved < KEPT_MS)) localStorage.removeItem(name);
  }
}

function tryStorage() {
  localStorage.setItem(PREFIX, key);
  localStorage.removeItem(PREFIX);
}

function save() {
  localStorage.setItem(key, JSON.stringify({ saved: Date.now(), ticked: [...ticks] }));
}

// Another tab may show the same page, so the storage has the last word.
function load() {
  if (!unsaved) ticks = entry(key).ticked;
}

// Sets every box, as the browser may have restored those of the file's last plan.
function show() {
  load();
  for (const box of boxes) box.checked = ticks.has(box.dataset.tick);
}

function keep({ target }) {
  load();
  if (target.checked) ticks.add(target.dataset.tick);
  else ticks.delete(target.dataset.tick);
  unsaved = !succeeds(save);
  unkept.hidden = !unsaved;
  unkept.classList.toggle("urgent", unsaved);
}

function start() {
  addEventListener("change", keep);
  addEventListener("pageshow", show);
  addEventListener("storage", show);
  succeeds(forgetOldPlans);
  unkept.hidden = succeeds(tryStorage);
  show();
  document.body.dataset.ready = "yes";
}

// A busy Chromium may give a file that asks too early an empty storage, which it never saves.
// An answer from the browser, any answer, shows that it has caught up with this page.
Promise.resolve(navigator.storage?.persisted?.()).then(start, start);
