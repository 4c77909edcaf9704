// The charts of charge: each battery along its day, over the heights. charge_chart.py makes their points.

const MOST_CHARTS = 12; // at first
const MOST_PRINTED_CHARTS = 100;
const WHOLE = 1000; // a day's distance, and a full battery
const LABEL_ROOM = 170; // below the lowest point, where no line can cross its label
const HILLS = 0.7; // of a chart's height, for the highest point of the plan
const LEAST_RELIEF = 100; // metres; flat land is not stretched into mountains

// The heights at the foot and the top of the scale, which all charts share.
function heightScale() {
  const heights = day.charts.flatMap((chart) => chart.height ?? []);
  const low = Math.floor(heights.reduce((least, each) => Math.min(least, each), Infinity) / 100) * 100;
  const high = heights.reduce((most, each) => Math.max(most, each), low + LEAST_RELIEF);
  return [low, Math.ceil(high / 100) * 100];
}

function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// The lines stretch with the page. Words and marks are laid over them, and keep their size.
function chargePlot(chart, [low, high]) {
  const foot = Math.min(0, chart.charge[chart.lowest]) - LABEL_ROOM; // it is under 0 in a plan that breaks the rules
  const down = (charge) => (WHOLE * (WHOLE - charge)) / (WHOLE - foot);
  const ground = (height) => WHOLE * (1 - (HILLS * (height - low)) / (high - low));
  const points = (values, toY) => values.map((value, at) => `${chart.x[at]},${toY(value).toFixed(1)}`).join(" ");
  const level = (charge, look) => shape("line", { x2: WHOLE, y1: down(charge), y2: down(charge), class: look });

  const plot = Object.assign(element("div", "", "plot"), { role: "img" });
  const lines = plot.appendChild(shape("svg", { viewBox: `0 0 ${WHOLE} ${WHOLE}`, preserveAspectRatio: "none" }));
  function mark(text, look, x, y) {
    const made = plot.appendChild(element("span", text, look));
    Object.assign(made.style, { left: `${(100 * x) / WHOLE}%`, top: `${(100 * y) / WHOLE}%` });
  }

  if (chart.height) {
    lines.append(shape("polygon", { points: `0,${WHOLE} ${points(chart.height, ground)} ${WHOLE},${WHOLE}` }));
    for (const height of [low, high]) mark(`${amount(height)} m`, "right", WHOLE, ground(height));
  }
  for (const charge of [0, WHOLE / 2, WHOLE]) {
    lines.append(level(charge, charge ? "rule" : "empty"));
    mark(`${(100 * charge) / WHOLE}%`, "left", 0, down(charge));
  }
  const step = tickStep(chart.distance || 1, 5, false);
  for (let tick = 0; tick * step <= chart.distance; tick++) {
    mark(amount(tick * step, " km"), "under", (WHOLE * tick * step) / (chart.distance || 1), WHOLE);
  }
  if (chart.reserve) lines.append(level(chart.reserve, "reserve"));
  lines.append(shape("polyline", { points: points(chart.charge, down), stroke: day.routes[chart.route].colour }));

  chart.gains.forEach(([at], index) => mark(`${index + 1}`, "gain", chart.x[at], down(chart.charge[at + 1])));
  const [x, y] = [chart.x[chart.lowest], down(chart.charge[chart.lowest])];
  mark("", "lowest", x, y);
  mark(chart.lowestLabel, x > WHOLE / 2 ? "remark before" : "remark after", x, y);
  return plot;
}

function chargeFigure(chart, scale, onClick) {
  const route = day.routes[chart.route];
  const [figure, caption] = [element("figure", "", chart.short ? "short" : ""), element("figcaption")];
  const name = Object.assign(element("button", route.name, "name"), { onclick: () => onClick(route) });
  caption.append(name, element("small", chart.words));
  const plot = chargePlot(chart, scale);
  plot.ariaLabel = `Charge of ${route.name} along its day: ${chart.lowestLabel}`;
  figure.append(caption, plot);
  if (chart.gains.length) {
    const list = figure.appendChild(Object.assign(element("ol"), { ariaLabel: `Charges of ${route.name}` }));
    chart.gains.forEach(([, words], index) => {
      list.appendChild(element("li", words)).prepend(element("span", `${index + 1}`, "gain"), " ");
    });
  }
  return figure;
}

function drawCharts(section, onClick, most) {
  const [box, scale] = [section.querySelector(".charts"), heightScale()];
  box.replaceChildren(...day.charts.slice(0, most).map((chart) => chargeFigure(chart, scale, onClick)));
  if (day.charts.length <= most) return;
  function showMore() {
    drawCharts(section, onClick, most * 2);
    box.children[most].querySelector("button").focus();
  }
  box.appendChild(element("p")).append(moreButton(day.charts.length - most, showMore));
}
