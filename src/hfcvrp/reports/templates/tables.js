// Text laid out: figures that stay on one line, and tables that fit a phone or the paper.

const MOST_ROWS = 500; // at first; more would stall a large plan's page
const MOST_PRINTED = 5000;
const FEW_COLUMNS = 7; // with more, the paper has no room for asides
const PAPER_LETTERS = 114; // digits that fit across A4, in a wide font at page.css's size for print
const LONGEST_FIGURE = 30; // letters; a longer one would not fit a phone
const PHONE = 600; // pixels of width, as in page.css

const literally = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
const loadUnits = measures.map(([name, unit]) => unit || name).filter(Boolean).map(literally);
const COUNTED = ["stops?", "trips?", "shipments?", "parcels?", "undelivered", "late", "electric", "combustion"];
const UNITS = [...loadUnits, ...COUNTED, "h \\d\\d", "km", "kWh", "kW", "°C", "kg", "min", "minutes", "s"];
const NUMBER = "[-+#]?\\d+(?:[.,:/–-]\\d+)*%?"; // or a time, a span of time or a date
const QUANTITY = `${NUMBER}(?: (?:${UNITS.join("|")})(?!\\p{L}))?`;
const SHARE = `(?:${NUMBER} (?:of|/) )?${QUANTITY}`;
const TELEPHONE = "[+0]\\d+(?:[ ()-]{1,2}\\d+){2,6}(?![.,:]?\\d)";
// What stays on one line, the longest first: `5 / 10 kg`, `10 kg`, `10`.
const FIGURES = [`${TELEPHONE}|${SHARE}`, QUANTITY, NUMBER].map((form) => new RegExp(`(${form})`, "u"));

// Strings, and between them an element for each figure.
function pieces(text, [form, ...shorter] = FIGURES) {
  if (!form || !/\d/.test(text)) return [text];
  return text.split(form).flatMap((part, at) => {
    if (at % 2 === 0) return part;
    if (part.length > LONGEST_FIGURE) return pieces(part, shorter);
    return Object.assign(document.createElement("span"), { textContent: part, className: "unbroken" });
  });
}

function element(tag, text = "", className = "") {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...(tag === "td" && /figure/.test(className) ? [text] : pieces(text)));
  return made;
}

// The same for text that came with the page.
function keepFiguresWhole(root) {
  const [walker, texts] = [document.createTreeWalker(root, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    if (/\d/.test(text.data) && !text.parentNode.matches("script, style")) text.replaceWith(...pieces(text.data));
  }
}

// The least width of a column on paper, in letters and with its padding.
function lettersNeeded([label, text, look], rows) {
  const figures = /figure/.test(look);
  const unbroken = (cell) => (figures ? [cell] : cell.match(new RegExp(FIGURES[0], "gu")) ?? []);
  const parts = [...(figures ? label.split(" ") : []), ...rows.flatMap((row) => unbroken(text(row) ?? ""))];
  const longest = parts.reduce((most, part) => Math.max(most, part.length), 0);
  return 2 + (figures ? longest : Math.max(/words/.test(look) ? 16 : 8, Math.min(longest, LONGEST_FIGURE)));
}

// The columns that stand side by side. The rest go below their row.
function columnsAcross(columns, rows) {
  const crowded = printing ? columns.length > FEW_COLUMNS : innerWidth <= PHONE;
  const main = columns.filter(([, , look]) => !(crowded && /aside/.test(look)));
  let room = PAPER_LETTERS;
  return printing ? main.filter((column) => (room -= lettersNeeded(column, rows)) >= 0) : main;
}

const contents = new Map(); // each table's arguments, to fill it afresh for paper and after
let printing = false;

function moreButton(left, showMore) {
  return Object.assign(element("button", `Show more (${amount(left)} left)`), { onclick: showMore });
}

// Turn a cell's text into a button.
function makeLink(cell, onClick) {
  if (!cell.textContent) return;
  const button = element("button", "", "jump");
  button.append(...cell.childNodes);
  button.onclick = (event) => (event.stopPropagation(), onClick());
  cell.append(button);
}

function dialler([number, href]) {
  return Object.assign(element("a", number), { href, onclick: (event) => event.stopPropagation() });
}

// `columns` are like FACTS. One that is empty in every row is left out.
function fillTable(table, rows, columns, onClick, most = MOST_ROWS) {
  contents.set(table, [rows, columns, onClick, most]);
  const shown = rows.slice(0, printing ? Math.max(most, MOST_PRINTED) : most);
  const used = columns.filter(([, text]) => shown.some(text));
  const across = columnsAcross(used, shown);
  const below = used.filter((column) => !across.includes(column));
  const wide = (row, ...parts) => Object.assign(row.insertCell(), { colSpan: across.length }).append(...parts);
  table.replaceChildren();
  table.createTHead().insertRow().append(...across.map(([label, , look]) => element("th", label, look)));
  const body = table.createTBody();
  for (const each of shown) {
    const row = body.appendChild(element("tr"));
    row.append(...across.map(([, text, look]) => element("td", text(each), look)));
    const link = row.querySelector(".link");
    if (link) makeLink(link, () => jumpInTable(table, otherEnd(each.node)));
    if (link) row.dataset.node = each.node;
    if (each.past) row.className = "past";
    if (each.phones?.length) row.querySelector(".phone")?.replaceChildren(...each.phones.map(dialler));
    row.onclick = () => onClick?.(each);
    const notes = below.flatMap(([label, text]) => (text(each) ? `${label}: ${text(each)}` : []));
    if (notes.length) wide(body.appendChild(element("tr", "", "below")), element("p", notes.join(" · ")));
  }
  if (rows.length > shown.length) {
    const more = () => fillTable(table, rows, columns, onClick, most * 2);
    wide(table.createTFoot().insertRow(), moreButton(rows.length - shown.length, more));
  }
}

// The row of a shipment's end, with more rows shown if it lies beyond them. Null if the table lacks it.
function rowOf(table, node) {
  const [rows, columns, onClick, most] = contents.get(table);
  const at = rows.findIndex((each) => each.node === node);
  if (at >= most) fillTable(table, rows, columns, onClick, at + 1);
  return table.querySelector(`tr[data-node="${node}"]`);
}

function refillTables(forPaper) {
  printing = forPaper;
  contents.forEach((filling, table) => fillTable(table, ...filling));
}
