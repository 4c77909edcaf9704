// The map: fills the layers that layers.js names, and keeps one scale in both directions.

const REACH = 14; // pixels within which the pointer finds a stop
const FINGER_REACH = 22;
const SETTLE = 200; // milliseconds of a still view before it is drawn afresh
const BARB = 0.5; // radians between an arrow's shaft and each side of its head
const MOST_DASHED = 3000; // stops on view; beyond this, a leg is shorter than a dash

const placed = ({ node }) => day.x[node] != null; // an address that was not found has no position, nor has `anywhere`
const isEvent = ({ type }) => type === "handover" || type === "position";

class RouteMap {
  static async embed(box) {
    const map = new RouteMap(box);
    map.drawing = await Bokeh.Plotting.show(map.plot, box);
    return map;
  }

  constructor(box) {
    this.box = box;
    [this.plot, this.layers] = makePlot();
    this.place("depots", day.depots);
    this.place("parking", day.parking);
    this.place("stranded", day.stranded);
    this.place("chargers", [...chargersUsed]);
    this.place("unused", [...chargers.keys()].filter(isUnusedCharger));
    this.place("undelivered", missed.map((call) => call.node));
    this.place("outsourced", outsourced.map((call) => call.node));
    this.fit();
    this.show([], null);
    let [pending, frame] = [null, null];
    this.plot.x_range.change.connect(() => {
      clearTimeout(pending);
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => this.streets?.draw());
      pending = setTimeout(() => (this.draw(), this.streets?.load()), SETTLE);
    });
    new ResizeObserver(() => this.resized()).observe(box);
  }

  place(layer, nodes) {
    const known = nodes.filter((node) => placed({ node }));
    this.layers[layer].data = { x: known.map((n) => day.x[n]), y: known.map((n) => day.y[n]) };
  }

  // An arrow from pickup to delivery, for each of these nodes that is an end of a shipment.
  showShipments(nodes) {
    const pickups = new Set(nodes.map((node) => collectedAt.get(node) ?? node).filter((node) => goesTo.has(node)));
    const pairs = [...pickups].map((node) => [node, goesTo.get(node)]);
    const drawn = pairs.filter((pair) => pair.every((node) => placed({ node })));
    const [xs, ys] = [day.x, day.y].map((axis) => drawn.map((pair) => pair.map((node) => axis[node])));
    const [x, y] = [xs, ys].map((ends) => ends.flatMap(([from, to]) => Array(2).fill((from + to) / 2)));
    const back = drawn.map((_, at) => Math.atan2(ys[at][0] - ys[at][1], xs[at][0] - xs[at][1]));
    this.layers.shafts.data = { xs, ys };
    this.layers.barbs.data = { x, y, angle: back.flatMap((angle) => [angle - BARB, angle + BARB]) };
    this.place("ends", pairs.flat());
  }

  // Put the middle of these nodes in the middle of the view, and zoom out if they would not fit.
  centre(nodes) {
    const known = nodes.filter((node) => placed({ node }));
    const [x, y] = [day.x, day.y].map((axis) => {
      const values = known.map((node) => axis[node]);
      return { middle: (Math.min(...values) + Math.max(...values)) / 2, span: Math.max(...values) - Math.min(...values) };
    });
    const needed = 1.16 * Math.max(x.span / this.width, y.span / this.height);
    this.view = { x: x.middle, y: y.middle, scale: Math.max(this.view.scale, needed) };
  }

  // Show these routes; with `chosen`, that one numbered and on top, and the rest faint.
  show(routes, chosen) {
    this.routes = [...routes].sort((a, b) => (a === chosen) - (b === chosen));
    this.chosen = chosen;
    const shown = new Set(routes);
    const stops = everyStop.filter((call) => !call.route || shown.has(call.route));
    const stays = charges.filter((call) => shown.has(call.route));
    const visited = new Set(stays.map((call) => call.node));
    const others = [...places.keys()].filter((node) => !visited.has(node)).map((node) => ({ node }));
    const events = routes.flatMap((route) => (route.types ? route.calls.filter(isEvent) : []));
    this.calls = [...others, ...stays, ...events, ...stops].filter(placed);
    this.draw();
  }

  // The fewer stops on view, the larger each is drawn.
  draw() {
    const view = this.view;
    const onView = this.calls.filter(({ node }) => {
      const [left, top] = this.pixel(node, view);
      return !chargers.has(node) && left > 0 && left < this.width && top > 0 && top < this.height;
    }).length;
    const dot = dotSize(onView);
    const fade = Math.min(0.5, Math.max(0.08, 12 / this.routes.length));

    const lines = () => ({ xs: [], ys: [], colour: [], alpha: [], width: [] });
    const dots = () => ({ x: [], y: [], colour: [], alpha: [], size: [] });
    const order = { x: [], y: [], text: [] };
    const data = { past: lines(), solid: lines(), dashed: lines(), circles: dots(), squares: dots(), order };
    const add = (layer, row) => Object.keys(row).forEach((key) => data[layer][key].push(row[key]));
    for (const route of this.routes) {
      const shade = (past) => (past ? day.colours.past : route.colour);
      const [followed, burns] = [route === this.chosen, day.mixed && !route.electric];
      const [size, weight] = followed ? [17, 10] : [dot, dot];
      const alpha = this.chosen && !followed ? 0.2 : 1;
      const stroke = burns && (followed || onView <= MOST_DASHED) ? "dashed" : "solid";
      for (const { xs, ys, between, past } of (route.strokes ??= strokes(route))) {
        // Straight legs from and to a depot are faint: they all meet, and would hide the rest.
        const faint = followed || route.lines ? 0.7 * alpha : alpha * fade;
        add(past ? "past" : stroke, { xs, ys, colour: shade(past), alpha: between ? alpha : faint, width: weight / (between ? 3.4 : 4.5) });
      }
      route.calls.filter((call) => call.order && placed(call)).forEach(({ node, order: number, past }) => {
        const [x, y] = [day.x[node], day.y[node]];
        add(burns ? "squares" : "circles", { x, y, colour: shade(past), alpha, size });
        const overlaps = (_, i) => Math.hypot(order.x[i] - x, order.y[i] - y) < 13 * view.scale;
        if (followed && !order.x.some(overlaps)) add("order", { x, y, text: `${number}` });
      });
    }
    for (const [name, columns] of Object.entries(data)) this.layers[name].data = columns;
  }

  // The middle of the view, and the map units in a pixel.
  get view() {
    const { x_range: x, y_range: y } = this.plot;
    const scale = (x.end - x.start) / this.width;
    return { x: (x.start + x.end) / 2, y: (y.start + y.end) / 2, scale };
  }

  set view({ x, y, scale }) {
    [this.width, this.height] = [this.box.clientWidth, this.box.clientHeight];
    const [dx, dy] = [(this.width * scale) / 2, (this.height * scale) / 2];
    this.plot.x_range.setv({ start: x - dx, end: x + dx });
    this.plot.y_range.setv({ start: y - dy, end: y + dy });
  }

  resized() {
    if (!this.box.clientWidth) return;
    this.zoom(this.width / this.box.clientWidth);
    this.streets?.draw();
  }

  zoom(factor) {
    this.view = { ...this.view, scale: this.view.scale * factor };
  }

  // Show the whole of one route, or else every place and street driven.
  fit(route = null) {
    const nodes = route ? [route.depot, ...route.nodes] : [...day.ids.keys()].filter((node) => !isUnusedCharger(node));
    const lines = (route ? [route] : day.routes).flatMap((each) => each.lines ?? []);
    const [x, y] = [day.x, day.y].map((axis, index) => {
      const values = [...nodes.map((node) => axis[node] ?? []), ...lines.map((leg) => leg[index])].flat();
      const low = values.reduce((least, value) => Math.min(least, value));
      const high = values.reduce((most, value) => Math.max(most, value));
      return { middle: (low + high) / 2, span: Math.max(high - low, day.leastSpan) };
    });
    const scale = 1.16 * Math.max(x.span / this.box.clientWidth, y.span / this.box.clientHeight);
    this.view = { x: x.middle, y: y.middle, scale };
  }

  // Where a node is drawn, in pixels from the top left.
  pixel(node, { x, y, scale } = this.view) {
    return [this.width / 2 + (day.x[node] - x) / scale, this.height / 2 - (day.y[node] - y) / scale];
  }

  // The calls at the drawn address nearest to a pointer event.
  under(event) {
    const frame = this.box.getBoundingClientRect();
    const view = this.view;
    let [found, least] = [[], event.pointerType === "touch" ? FINGER_REACH : REACH];
    for (const call of this.calls) {
      const [left, top] = this.pixel(call.node, view);
      const gap = Math.hypot(frame.left + left - event.clientX, frame.top + top - event.clientY);
      if (gap < least) [found, least] = [[call], gap];
      else if (gap === least) found.push(call);
    }
    return found;
  }

  // The streets' tick and credit appear only once a tile has loaded.
  offerStreets(canvas, label) {
    const tick = label.querySelector("input");
    this.streets = new Streets(this, canvas, day.tiles, () => (label.hidden = false));
    tick.onchange = () => {
      this.streets.visible = tick.checked;
      this.streets.load();
      this.streets.draw();
    };
    this.streets.load();
  }

  // Copy what is drawn to a canvas that scales to the paper, as the plot cannot in time.
  copyTo(canvas) {
    const drawn = this.drawing.export("png").canvas;
    if (!drawn.width || !drawn.height) return;
    const pen = Object.assign(canvas, { width: drawn.width, height: drawn.height }).getContext("2d");
    for (const layer of [this.streets?.canvas, drawn]) {
      if (layer?.width) pen.drawImage(layer, 0, 0, drawn.width, drawn.height);
    }
  }
}

// A route as lines, each either between stops and chargers, or to and from a depot or parking place; and past or not.
function strokes(route) {
  const path = [{ node: route.depot }, ...route.calls].filter(placed);
  const found = [];
  path.slice(1).forEach((head, leg) => {
    const [ends, past] = [[path[leg].node, head.node], head.past];
    const [xs, ys] = route.lines?.[leg] ?? [ends.map((n) => day.x[n]), ends.map((n) => day.y[n])];
    const between = !ends.some((node) => places.has(node) && !chargers.has(node));
    if (found.at(-1)?.between !== between || found.at(-1).past !== past) found.push({ xs: [], ys: [], between, past });
    xs.forEach((x, at) => (found.at(-1).xs.push(x), found.at(-1).ys.push(ys[at])));
  });
  return found;
}
