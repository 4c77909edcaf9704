// The map's Bokeh plot. It is made here since importing Bokeh into Python takes a second.

const MOST_LANDMARKS = 12; // depots and parking places

// Whether they are many, or one is at a stop's own place. They then lie below the stops.
function landmarksHideStops() {
  const landmarks = [...day.depots, ...day.parking].filter((node) => placed({ node }));
  const covers = (node) => everyStop.some((stop) => day.x[stop.node] === day.x[node] && day.y[stop.node] === day.y[node]);
  return landmarks.length > MOST_LANDMARKS || (landmarks.length > 1 && landmarks.some(covers));
}

// The plot, and the source of each layer by its name. Layers are added from the lowest up.
function makePlot() {
  const { colours } = day;
  const plot = Bokeh.Plotting.figure({
    sizing_mode: "stretch_both",
    x_range: new Bokeh.Range1d(),
    y_range: new Bokeh.Range1d(),
    x_axis_type: null,
    y_axis_type: null,
    min_border: 0, // the page takes the plot's frame to be the whole element
    outline_line_color: null,
    background_fill_color: null,
    border_fill_color: null,
    tools: "pan,wheel_zoom",
    toolbar_location: null,
  });
  plot.toolbar.active_scroll = plot.toolbar.tools.find((tool) => tool instanceof Bokeh.WheelZoomTool);

  const sources = {};
  // `fields` gives the column that each property is read from.
  function add(name, glyph, fields, look) {
    const columns = Object.values(fields).map((column) => [column, []]);
    const source = (sources[name] = new Bokeh.ColumnDataSource({ data: Object.fromEntries(columns) }));
    const read = Object.entries(fields).map(([property, field]) => [property, { field }]);
    plot[glyph]({ source, ...Object.fromEntries(read), ...look });
  }
  const [at, along] = [{ x: "x", y: "y" }, { xs: "xs", ys: "ys" }];
  const line = { ...along, line_color: "colour", line_alpha: "alpha", line_width: "width" };
  const dot = { ...at, fill_color: "colour", fill_alpha: "alpha", size: "size" };
  const text = { text_color: "white", text_font_size: "10px", text_align: "center", text_baseline: "middle" };
  const [cross, landmark] = [1.3 * dotSize(missed.length), { fill_color: colours.ink, line_color: "white" }];

  const crowded = landmarksHideStops();
  function addLandmarks() {
    add("parking", "scatter", at, { marker: "square", size: 16, ...landmark });
    plot.text({ x: { field: "x" }, y: { field: "y" }, text: { value: "P" }, source: sources.parking, ...text });
    add("depots", "scatter", at, { marker: "diamond", size: 22, ...landmark });
  }

  add("zones", "multi_polygons", along, { fill_color: colours.zone, line_color: colours.zone, fill_alpha: 0.1 });
  add("past", "multi_line", line, { line_join: "round" });
  add("solid", "multi_line", line, { line_join: "round" });
  add("dashed", "multi_line", line, { line_join: "round", line_dash: "dashed" });
  add("unused", "scatter", at, { size: 7, fill_color: "white", line_color: colours.muted, line_alpha: 0.6 });
  if (crowded) addLandmarks();
  add("shafts", "multi_line", along, { line_color: colours.ink, line_width: 2, line_dash: "dotted" });
  add("barbs", "ray", { ...at, angle: "angle" }, { length: { value: 13, units: "screen" }, line_color: colours.ink, line_width: 2.5 });
  add("squares", "scatter", dot, { marker: "square", line_color: null });
  add("circles", "scatter", dot, { marker: "circle", line_color: null });
  add("undelivered", "scatter", at, { marker: "x", size: cross, line_width: cross / 4, line_color: colours.undelivered });
  add("outsourced", "scatter", at, { marker: "triangle", size: cross, fill_color: "white", line_color: colours.muted, line_width: 1.5 });
  add("chargers", "scatter", at, { marker: "circle", size: 16, fill_color: colours.charger, line_color: colours.ink });
  const plus = { marker: "cross", size: 9, line_color: colours.ink, line_width: 1.5 };
  plot.scatter({ x: { field: "x" }, y: { field: "y" }, source: sources.chargers, ...plus });
  if (!crowded) addLandmarks();
  add("stranded", "scatter", at, { size: 22, fill_color: null, line_color: colours.late, line_width: 3 });
  add("order", "text", { ...at, text: "text" }, text);
  add("ends", "scatter", at, { size: 24, fill_color: null, line_color: colours.ink });
  add("ring", "scatter", at, { size: 24, fill_color: null, line_color: colours.ink, line_width: 2 });
  sources.zones.data = day.outlines;
  return [plot, sources];
}

// A stop's width in pixels: smaller as the map fills.
function dotSize(stops) {
  return Math.min(9, Math.max(2, 36 / Math.max(stops, 1) ** 0.29));
}
