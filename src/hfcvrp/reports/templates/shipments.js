// Going from one end of a shipment to the other.

const callAt = (node) => everyStop.find((call) => call.node === node);

// To its row in this table. If that lacks it, as after a search, to the table that has it.
function jumpInTable(table, node) {
  unmark();
  let row = rowOf(table, node);
  if (!row) {
    const { route, reason } = callAt(node);
    if (route) choose(route);
    row = rowOf($(`#${route ? "itinerary" : reason === "outsourced" ? reason : "undelivered"} table`), node);
  }
  if (map && placed({ node })) ring(node);
  row.classList.add("reached");
  row.scrollIntoView({ block: "nearest" });
  row.querySelector(".jump").focus();
}

function jumpOnMap(node) {
  const call = callAt(node);
  choose(call.route ?? null);
  ring(node);
  showTip([call], true);
  revealChosen();
}
