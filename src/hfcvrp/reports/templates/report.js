// The page: what choosing, hiding, finding and pointing do.

const MOST_TIPS = 3; // stops at one address that the tip describes

const vehicleRows = [...document.querySelectorAll("#vehicles tbody tr")];
const ticks = vehicleRows.map((row) => row.querySelector("input"));
let map = null;
let chosen = null; // the route being followed
let pinned = false; // the tip stays, so that the pointer can reach its link

function listStops() {
  const wanted = $("#find").value.trim();
  let [title, rows] = ["Stops in driving order", served];
  if (wanted) {
    rows = rowsWith(wanted);
    const others = rows.filter((row) => "why" in row).length;
    title = `Stops found: ${amount(rows.length - others)}`;
    if (others) title += ` · Rows with no stop of their own: ${amount(others)}`;
  } else if (chosen) {
    [title, rows] = [`Stops of vehicle ${chosen.name}`, chosen.calls];
  }
  $("#itinerary h2").replaceChildren(...pieces(title));
  fillTable($("#itinerary table"), rows, FACTS, locate);
}

// Take away whatever a click has marked: the ring, the shipment, the tip and the part of a day.
function unmark() {
  forgetPart();
  $("tr.reached")?.classList.remove("reached");
  if (!map) return;
  map.place("ring", []);
  map.showShipments([]);
  showTip([]);
}

function redraw() {
  const shown = day.routes.filter((_, index) => ticks[index]?.checked);
  map?.show(shown, shown.includes(chosen) ? chosen : null);
}

function choose(route) {
  chosen = route;
  const index = day.routes.indexOf(route);
  vehicleRows.forEach((row, at) => row.classList.toggle("chosen", at === index));
  if (ticks[index]) ticks[index].checked = true;
  $("#find").value = "";
  unmark();
  listStops();
  redraw();
}

// A second click lets go of the route, unless it is to `keep` it.
function follow(route, keep = false) {
  choose(route === chosen && !keep ? null : route);
  map?.fit(chosen);
}

// One of reports/under_way/listing.py.
function fillListing([id, , headers, rows, figures]) {
  const looks = { Phone: "phone", "Tell them": "words aside" };
  const look = (header) => (figures.includes(header) ? "figure" : looks[header] ?? "named");
  const columns = headers.map((header, at) => [header, (row) => row.cells[at], look(header)]);
  fillTable($(`#${id} table`), rows.map(([cells, node, phones]) => ({ cells, node, phones })), columns, locate);
}

function layOut(forPaper) {
  refillTables(forPaper);
  if (timed.length) drawTimeline($("#timeline"), follow, forPaper ? MOST_PRINTED_BARS : MOST_BARS);
  if (day.charts.length) drawCharts($("#charge"), follow, forPaper ? MOST_PRINTED_CHARTS : MOST_CHARTS);
  if (forPaper) map?.copyTo($("#printed-map"));
}

function locate({ node }) {
  if (!getSelection().isCollapsed) return; // dragging over text to copy it is no click
  unmark();
  if (!map || !placed({ node })) return;
  ring(node);
  $("#atlas").scrollIntoView({ block: "nearest", behavior: "smooth" });
}

function ring(node) {
  map.centre([node, otherEnd(node)]);
  map.place("ring", [node]);
  map.showShipments([node]);
}

function describe(call) {
  const name = nameOf(call.node);
  const facts = element("dl");
  for (const [label, text, look] of FACTS.slice(1)) {
    if (!text(call)) continue;
    facts.append(element("dt", label), element("dd", text(call), /late/.test(look) ? "late" : ""));
    const other = { node: otherEnd(call.node) };
    if (/link/.test(look) && placed(other)) makeLink(facts.lastChild, () => jumpOnMap(other.node));
  }
  return [element("h3", places.has(call.node) ? `${places.get(call.node)} ${name}` : name), facts];
}

function showTip(found, pin = false) {
  const tip = $("#tip");
  tip.classList.toggle("pinned", (pinned = pin));
  tip.hidden = !found.length;
  if (tip.hidden) return;
  const lateFirst = [...found].sort((a, b) => !a.late - !b.late);
  tip.replaceChildren(...lateFirst.slice(0, MOST_TIPS).flatMap(describe));
  if (found[MOST_TIPS]) tip.append(element("small", `and ${found.length - MOST_TIPS} more here`));
  const [x, y] = map.pixel(found[0].node);
  // It keeps off a shipment's arrow, if there is room on the other side.
  const yields = pin && day.x[otherEnd(found[0].node)] > day.x[found[0].node] && x > REACH + tip.offsetWidth;
  const left = !yields && x + REACH + tip.offsetWidth < map.width ? x + REACH : x - REACH - tip.offsetWidth;
  const top = Math.min(y - REACH, map.height - tip.offsetHeight - 4);
  Object.assign(tip.style, { left: `${Math.max(left, 4)}px`, top: `${Math.max(top, 4)}px` });
}

// Scroll the list alone: on a phone, scrolling the page would take the map out of sight.
function revealChosen() {
  const [row, list] = [$("#vehicles .chosen"), $("#fleet .scroll")];
  if (!row) return;
  const [inner, outer] = [row, list].map((box) => box.getBoundingClientRect());
  const top = outer.top + $("#vehicles thead").offsetHeight;
  list.scrollTop += Math.min(inner.top - top, Math.max(inner.bottom - outer.bottom, 0));
}

function connectMap() {
  let pressed = null;
  map.box.onpointermove = (event) => {
    if (event.buttons || !pinned) showTip(event.buttons ? [] : map.under(event));
  };
  map.box.onmouseleave = () => pinned || showTip([]);
  map.box.onwheel = () => showTip([]);
  map.box.addEventListener("pointerdown", (event) => (pressed = event), true);
  map.box.onclick = (event) => {
    const dragged = Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY);
    if (dragged > (pressed.pointerType === "touch" ? FINGER_REACH / 2 : 4)) return;
    const found = map.under(pressed);
    choose(found.find((call) => call.route)?.route ?? null);
    map.showShipments(found.map((call) => call.node));
    showTip(found, found.some((call) => otherEnd(call.node) != null));
    revealChosen();
  };
  $("#zoom-in").onclick = () => map.zoom(1 / 1.6);
  $("#zoom-out").onclick = () => map.zoom(1.6);
  $("#zoom-all").onclick = () => map.fit();
  $("#atlas .buttons").onclick = () => showTip([]);
  for (const button of document.querySelectorAll("[data-show]")) {
    button.onclick = () => {
      const kind = (index) => (day.routes[index].electric ? "electric" : "combustion");
      const wanted = button.dataset.show;
      ticks.forEach((tick, index) => (tick.checked = wanted === "all" || wanted === kind(index)));
      choose(null);
    };
  }
  if (day.tiles) map.offerStreets($("#backdrop"), $("#streets"));
  redraw();
}

async function start() {
  keepFiguresWhole(document.body);
  vehicleRows.forEach((row, index) => {
    row.onclick = (event) => {
      if (event.target.closest(".tick")) return redraw();
      follow(day.routes[index]);
    };
  });
  $("#find").onfocus = () => prepareSearch();
  $("#find").oninput = () => (unmark(), listStops());
  addEventListener("keydown", (event) => event.key === "Escape" && unmark());
  layOut(false);
  listStops();
  day.listings.forEach(fillListing);
  if (missed.length) fillTable($("#undelivered table"), missed, FACTS, locate);
  if (lateStops.length) fillTable($("#late table"), lateStops, FACTS, locate);
  const unexplained = FACTS.filter(([label]) => label !== "Undelivered");
  if (outsourced.length) fillTable($("#outsourced table"), outsourced, unexplained, locate);
  const why = [["Row", (row) => row.id, "named"], ["Why", (row) => row.why, "words"]];
  if (leftOut.length) fillTable($("#left-out table"), leftOut, why);
  addEventListener("beforeprint", () => layOut(true));
  addEventListener("afterprint", () => layOut(false));
  if ($("#map")) {
    map = await RouteMap.embed($("#map"));
    connectMap();
  }
  document.body.dataset.ready = "true";
}

start();
