// What is known of each stop, as text. Users' words reach the page through textContent alone.

const $ = (selector) => document.querySelector(selector);
const day = JSON.parse($("#day-data").textContent);

// The numbers that itinerary.py packs. One that is unknown or infinite is null.
function unpacked(text = "") {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return Array.from(new Float64Array(bytes.buffer), (value) => (isFinite(value) ? value : null));
}

for (const fact of ["x", "y", "release", "priority", "price"]) day[fact] = unpacked(day[fact]);
const windows = day.windows.map((pair) => pair.map(unpacked));
const measures = day.measures.map(([name, unit, ...amounts]) => [name, unit, ...amounts.map(unpacked)]);
const zonesAt = day.ids.map(() => ""); // the names of those that hold each node
for (const [name, nodes] of day.zones) {
  for (const node of nodes) zonesAt[node] += zonesAt[node] ? `, ${name}` : name;
}
const places = new Map([...day.depots.map((n) => [n, "Depot"]), ...day.parking.map((n) => [n, "Parking"])]);
const chargers = new Map(day.chargers.map(([node, power, price]) => [node, { power, price }]));
for (const node of chargers.keys()) places.set(node, "Charger");

// A call is a vehicle at a node, {node, route, step, trip}, with its `order` if that is a stop,
// and any minutes of `setup` and `late`; or with `kwh` and `cost` if it is a charger. Or it is a node
// that none serves, {node, reason, detail}. A row that became no node is {id, why}.
// On a day under way a call has the `type` of its step, and may be `past`.
for (const route of day.routes) {
  [route.figures, route.stops, route.trips] = [unpacked(route.figures), 0, 1];
  const [setups, late] = [route.setups, route.late].map((minutes) => unpacked(minutes));
  route.calls = route.nodes.map((node, step) => {
    const call = { node, route, step, trip: route.trips };
    if (route.types) [call.type, call.past] = [route.types[step], step < route.done];
    const type = call.type ?? (!places.has(node) ? "stop" : chargers.has(node) ? "charge" : "reload");
    if (type === "stop") [call.setup, call.late, call.order] = [setups[route.stops], late[route.stops], ++route.stops];
    else if (type === "charge") [call.kwh, call.cost] = route.charges[step];
    else if (type === "reload" && step < route.nodes.length - 1) route.trips++;
    return call;
  });
}
const unserved = day.undelivered.map(([node, reason, detail]) => ({ node, reason, detail }));
const missed = unserved.filter((call) => call.reason !== "outsourced");
const outsourced = unserved.filter((call) => call.reason === "outsourced");
const served = day.routes.flatMap((route) => route.calls.filter((call) => call.order));
const lateStops = served.filter((call) => call.late);
const charges = day.routes.flatMap((route) => route.calls.filter((call) => "kwh" in call));
const chargersUsed = new Set(charges.map((call) => call.node));
const isUnusedCharger = (node) => chargers.has(node) && !chargersUsed.has(node);
const everyStop = [...served, ...unserved];
const goesTo = new Map(day.shipments); // a pickup's node -> its delivery's
const collectedAt = new Map(day.shipments.map(([pickup, delivery]) => [delivery, pickup]));
const otherEnd = (node) => goesTo.get(node) ?? collectedAt.get(node);
const [promises, locked] = [new Map(day.promises), new Set(day.locked)];
const leftOut = day.leftOut.map(([id, why]) => ({ id, why }));

const numbers = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const fractions = new Intl.NumberFormat("en", { maximumFractionDigits: 4 }); // a parcel may be 0.004 m3

function amount(value, unit = "") {
  return value == null ? "" : numbers.format(value) + (day.realUnits ? unit : "");
}

function load(value, unit) {
  if (value == null) return "";
  // Adding shipments and taking them away again may leave a trace below 0.
  const number = (value < 1 ? fractions : numbers).format(value).replace(/^-0$/, "0");
  return `${number} ${number === "1" && unit === "parcels" ? "parcel" : unit}`.trimEnd();
}

function moment(time) {
  if (time == null || !day.realUnits) return amount(time);
  const minutes = Math.round(time);
  return [Math.floor(minutes / 60), minutes % 60].map((n) => `${n}`.padStart(2, "0")).join(":");
}

function lasting(time) {
  if (!day.realUnits) return amount(time);
  const [hours, minutes] = [Math.floor(Math.round(time) / 60), Math.round(time) % 60];
  return hours ? `${hours} h ${`${minutes}`.padStart(2, "0")}` : `${minutes} min`;
}

// Never 0, as in totals.py.
function lateBy(time) {
  const least = day.realUnits ? 1 : 0.1;
  return time <= least / 2 ? `under ${lasting(least)}` : lasting(time);
}

function nameOf(node) {
  const [id, label] = [day.ids[node], day.labels[node]];
  return label && label !== id ? `${id} (${label})` : id;
}

function windowsOf({ node }) {
  const texts = windows.map(([opens, closes]) => {
    const [open, close] = [moment(opens[node] || null), moment(closes[node])];
    return open && close ? `${open}–${close}` : open ? `from ${open}` : close && `by ${close}`;
  });
  return texts.filter(Boolean).join(", ");
}

function shipmentOf({ node }) {
  if (otherEnd(node) == null) return "";
  return `${goesTo.has(node) ? "goes to" : "collected at"} ${nameOf(otherEnd(node))}`;
}

function handoverAt({ route, step }) {
  const [giver, parcels] = route?.handovers?.[step] ?? [];
  return giver ? `${parcels.join(", ")} from ${giver}` : "";
}

function placeIn({ node, route, step, order, type }) {
  if (!route || order) return route ? `${order} of ${route.stops}` : "";
  if (type && type !== "end") return type;
  if (chargers.has(node)) return "charge";
  return step < route.nodes.length - 1 ? "reload" : node === route.depot ? "return" : "end";
}

// The columns of a route's figures, as itinerary.py orders them.
const [ARRIVAL, START, LEG, RANGE, CHARGE, ABOARD] = [0, 1, 2, 3, 4, 5];
const figure = ({ route, step }, column) => route?.figures[step * (ABOARD + measures.length) + column];
const driven = (column, show, unit) => (call) => show(figure(call, column), unit);
const isJob = ({ node, type }) => (type ? type === "stop" || type === "failed" : !places.has(node));
const given = (values, show) => (call) => (isJob(call) ? show(values[call.node]) : "");
const unlessZero = (show) => (value) => show(value || null);

function startAfterWait(call) {
  const [arrival, start] = [ARRIVAL, START].map((column) => moment(figure(call, column)));
  return start === arrival ? "" : start;
}

// Each is a label, its text for a call, and a class. An `aside` goes below its row where room is short.
// A `link` leads to the other end of a shipment.
const FACTS = [
  ["Stop", (call) => call.id ?? nameOf(call.node), "named"],
  ["Late by", (call) => (call.late ? lateBy(call.late) : ""), "figure late"],
  ["Why no stop", (call) => call.why ?? "", "words"],
  ["Other end", shipmentOf, "named link"],
  ["Undelivered", (call) => day.reasons[call.reason] ?? "", "words"],
  ["Detail", (call) => call.detail ?? "", "words aside"],
  ["Vehicle", (call) => call.route?.name ?? "", "named"],
  ["Trip", (call) => (call.route?.trips > 1 ? `${call.trip}` : ""), "figure"],
  ["Order", placeIn, "figure"],
  ["State", (call) => (call.past ? "done" : call.step < call.route?.fixed ? "next" : ""), "brief"],
  ["Collects", handoverAt, "words aside"],
  ["Arrival", driven(ARRIVAL, moment), "figure"],
  ["Waits until", startAfterWait, "figure"],
  ["Window", (call) => (call.type === "handover" ? "" : windowsOf(call)), windows.length > 4 ? "words aside" : "brief"],
  ["Promised", (call) => (call.order && promises.get(day.ids[call.node])) || "", "brief"],
  ["Locked", (call) => (call.order && locked.has(day.ids[call.node]) ? "yes" : ""), "aside"],
  ["Set-up", (call) => amount(call.setup || null, " min"), "figure"],
  ...measures.flatMap(([name, unit, demand, pickup], index) => {
    const [suffix, look] = index ? [` ${name}`, "figure aside"] : ["", "figure"];
    const show = (value) => load(value, unit);
    return [
      [`Demand${suffix}`, given(demand, index ? unlessZero(show) : show), look],
      [`Pickup${suffix}`, given(pickup, unlessZero(show)), look],
      [`On board${suffix}`, driven(ABOARD + index, show), look],
    ];
  }),
  ["Leg", (call) => (call.route?.unmeasured ? "" : amount(figure(call, LEG), " km")), "figure"],
  ["Range left", driven(RANGE, amount, " km"), "figure"],
  ["Charge left", driven(CHARGE, amount, " kWh"), "figure"],
  ["Charged", (call) => amount(call.kwh, " kWh"), "figure"],
  ["Charging cost", (call) => amount(call.cost || null), "figure aside"],
  ["Power", (call) => (day.realUnits ? amount(chargers.get(call.node)?.power, " kW") : ""), "figure aside"],
  ["Price per kWh", (call) => load(chargers.get(call.node)?.price || null, ""), "figure aside"],
  ["Courier's price", given(day.price, amount), "figure aside"],
  ["Priority", given(day.priority, unlessZero(amount)), "figure aside"],
  ["Release", given(day.release, unlessZero(moment)), "figure aside"],
  ["Skills", (call) => day.skills[call.node] ?? "", "aside"],
  ["Zone", (call) => zonesAt[call.node] ?? "", "aside"],
  ...day.columns.map(([header, cells]) => [header, (call) => cells[call.node], "aside"]),
];

// Letters that Unicode does not take apart, and the other way to write some that it does.
const PLAIN = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ħ: "h", ı: "i", ς: "σ", "’": "'", "‘": "'" };
const SPELLED_OUT = { ä: "ae", ö: "oe", ü: "ue", ø: "oe", å: "aa" };
const [madePlain, spelledOut] = [PLAIN, SPELLED_OUT].map((table) => {
  const letters = new RegExp(`[${Object.keys(table).join("")}]`, "g");
  return (text) => text.replace(letters, (letter) => table[letter]);
});

// The text in small letters with no accents: `Müller` is `muller` and `mueller`.
function spellings(text) {
  const small = text.normalize("NFKC").toLowerCase().replace(/\s\s+|[^\S ]/g, " ");
  if (!/[^\0-~]/.test(small)) return [small];
  const bare = (form) => madePlain(form.normalize("NFD").replace(/[\u0300-\u036f]/g, ""));
  return [...new Set([small, spelledOut(small)])].map(bare);
}

const searchedColumns = [day.ids, day.labels, day.skills, zonesAt, ...day.columns.map(([, cells]) => cells)];

// A row's words, parted by a character that no one types, so that no match spans two cells.
function searchText({ node, route, reason, id, why }) {
  const cells = [...searchedColumns.map((texts) => texts[node]), route?.name, day.reasons[reason], id, why];
  return spellings(cells.join("\0")).join("\0");
}

const searchable = [...everyStop, ...leftOut];
const searchTexts = []; // of the first rows, and in the end of all
const PREPARED_AT_ONCE = 5000; // rows; more would hold up typing

// Prepare so many more rows now, and the rest whenever the page is free.
function prepareSearch(count = PREPARED_AT_ONCE) {
  const done = searchTexts.length;
  for (const row of searchable.slice(done, done + count)) searchTexts.push(searchText(row));
  if (searchTexts.length < searchable.length) setTimeout(() => prepareSearch());
}

function rowsWith(wanted) {
  prepareSearch(Infinity);
  const forms = spellings(wanted);
  return searchable.filter((_, at) => forms.some((form) => searchTexts[at].includes(form)));
}
