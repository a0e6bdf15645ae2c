// Draws the answers that the library has put in the page. It computes none.
// A point is a number into the columns of `data.points`; a row is a place on the horizontal axis.
// The user's text reaches the page through textContent alone.
"use strict";

const TABLE_ROWS = 100; // shown at first, and added by "Show more"
const LEAST_SPAN = 4; // rows on view at the greatest zoom
const LEAST_DRAG = 6; // pixels; a shorter drag is a tap
const SNAP = 8; // pixels within which the pointer prefers a peak or a valley
const CHARACTER = 7; // pixels, roughly, in an axis label

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const { values, labels, indices } = data.points;
const heights = data.points.heights ?? values.map(Number);
const rows = [];
for (const step of data.points.steps) rows.push((rows.at(-1) ?? 0) + step);
const lastRow = Math.max(data.rows - 1, 1);
const startView = data.views.findIndex((view) => view.k === data.start);

// What is on view: the answer, the rows, the point under the cursor, and the length of the table.
let view = data.views[startView];
let from = 0;
let to = lastRow;
let cursor = null;
let tableRows = TABLE_ROWS;
let frame; // of the series, as last drawn

// ---- Text

const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const whole = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const short = (x) => (x === null ? "" : String(Number(x.toPrecision(6))));
const indexOf = (point) => (indices ?? rows)[point];
const nameOf = (point) => labels?.[point] || String(indexOf(point));

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// ---- Axes

// The first point at `row` or after it.
function pointFrom(row) {
  let low = 0;
  let high = rows.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Multiples of 1, 2 or 5 times a power of ten, about `count` of them.
function roundTicks(low, high, count) {
  const rough = high / count - low / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const ticks = Array.from({ length: count + 1 }, (_, i) => (Math.ceil(low / step) + i) * step);
  return [...new Set(ticks.map((tick) => Number(tick.toPrecision(15))))].filter((t) => t <= high);
}

function logTicks(low, high) {
  const factors = high / low > 300 ? [1] : high / low > 30 ? [1, 3] : [1, 2, 3, 5];
  const ticks = [];
  for (let power = 1; power <= high; power *= 10) ticks.push(...factors.map((f) => f * power));
  return ticks.filter((tick) => low <= tick && tick <= high);
}

// Clears `svg` and draws its axes. A tick is [place, text]. Returns the maps from places to pixels.
function axes(svg, [x0, x1], [y0, y1], yTicks, xTicks, caption = "") {
  const { width, height } = svg.getBoundingClientRect();
  const widest = Math.max(2, ...yTicks.map(([, text]) => text.length));
  const left = Math.min(widest * CHARACTER + 10, width / 3);
  const right = width - 10;
  const top = caption ? 28 : 12;
  const bottom = height - 24;
  const x = (at) => left + ((at - x0) / (x1 - x0)) * (right - left);
  // Halves keep the difference of two huge values finite.
  const y = (at) => bottom - ((at / 2 - y0 / 2) / (y1 / 2 - y0 / 2)) * (bottom - top);
  svg.replaceChildren();
  add(svg, "text", { x: left, y: 16 }, caption);
  for (const [at, text] of yTicks) {
    add(svg, "path", { class: "grid", d: `M${left},${y(at)}H${right}` });
    add(svg, "text", { x: left - 6, y: y(at) + 4, "text-anchor": "end" }, text);
  }
  let free = 0;
  for (const [at, text] of xTicks) {
    const half = (text.length * CHARACTER) / 2;
    const middle = clamp(x(at), half, width - half);
    if (middle - half < free) continue;
    free = middle + half + 2 * CHARACTER;
    add(svg, "path", { class: "series", d: `M${x(at)},${bottom}v5` });
    add(svg, "text", { x: middle, y: bottom + 18, "text-anchor": "middle" }, text);
  }
  const placeAt = (event) => {
    const pixel = event.clientX - svg.getBoundingClientRect().left;
    return x0 + clamp((pixel - left) / (right - left), 0, 1) * (x1 - x0);
  };
  return { x, y, left, right, top, bottom, placeAt };
}

// ---- The series

const pixel = (point) => `${frame.x(rows[point]).toFixed(1)},${frame.y(heights[point]).toFixed(1)}`;
const onView = (point) => from <= rows[point] && rows[point] <= to;
const isKept = (point) => ((view.kept.charCodeAt(point / 6) - 63) >> point % 6) & 1;

// A line through `points`, with only the lowest and the highest of each column of pixels.
// It breaks where two of them are more than `gap` rows apart.
function line(points, gap) {
  const column = (point) => Math.floor(frame.x(rows[point]));
  let path = "";
  for (let at = 0; at < points.length; ) {
    const first = points[at];
    const breaks = at === 0 || rows[first] - rows[points[at - 1]] > gap;
    let low = first;
    let high = first;
    for (; at < points.length && column(points[at]) === column(first); at++) {
      if (heights[points[at]] < heights[low]) low = points[at];
      if (heights[points[at]] > heights[high]) high = points[at];
    }
    path += `${breaks ? "M" : "L"}${pixel(Math.min(low, high))}L${pixel(Math.max(low, high))}`;
  }
  return path;
}

function valueTicks(points, low, high) {
  if (!data.points.heights) return roundTicks(low, high, 6).map((tick) => [tick, String(tick)]);
  // Letters and labels: name a few of the heights that occur.
  const names = [...new Map(points.map((point) => [heights[point], values[point]]))];
  let last = -Infinity;
  return names.sort(([a], [b]) => a - b).filter(([at]) => {
    if (at - last < (high - low) / 12) return false;
    last = at;
    return true;
  });
}

function drawSeries() {
  const svg = $("series");
  const first = pointFrom(from);
  const points = Array.from({ length: pointFrom(to + 1) - first }, (_, i) => first + i);
  let low = points.reduce((least, point) => Math.min(least, heights[point]), Infinity);
  let high = points.reduce((most, point) => Math.max(most, heights[point]), -Infinity);
  if (points.length === 0) [low, high] = [0, 1];
  const margin = high / 25 - low / 25 || Math.abs(high) / 25 || 1;
  low = Math.max(low - margin, -Number.MAX_VALUE);
  high = Math.min(high + margin, Number.MAX_VALUE);

  const xTicks = [];
  for (const row of roundTicks(from, to, 10).filter(Number.isInteger)) {
    const point = pointFrom(row);
    if (!labels && !indices) xTicks.push([row, String(row)]);
    else if (onView(point)) xTicks.push([rows[point], nameOf(point)]);
  }
  frame = axes(svg, [from, to], [low, high], valueTicks(points, low, high), xTicks);
  const gap = data.bucket === 1 ? 1 : (4 * data.bucket * data.rows) / data.present;
  add(svg, "path", { class: "series", d: line(points, gap) });
  if (view.kept) add(svg, "path", { class: "line", d: line(points.filter(isKept), Infinity) });

  const provisional = new Set(view.provisional);
  for (const [kind, marks, sign] of [["peak", view.peaks, -1], ["valley", view.valleys, 1]]) {
    const shown = marks.items.filter(onView);
    const size = clamp((frame.right - frame.left) / shown.length / 2, 2.5, 6);
    const triangle = `m0,${sign * size}l${size},${-sign * 1.7 * size}h${-2 * size}z`;
    for (const hollow of [false, true]) {
      const some = shown.filter((point) => provisional.has(point) === hollow);
      const d = some.map((point) => `M${pixel(point)}${triangle}`).join("");
      add(svg, "path", { class: hollow ? `${kind} provisional` : kind, d });
    }
  }
  add(svg, "path", { id: "cursor", class: "cursor" });
  add(svg, "rect", { id: "drag", class: "drag", y: frame.top, height: frame.bottom - frame.top });
  $("whole").setAttribute("aria-disabled", from === 0 && to === lastRow);
  drawCursor();
}

function drawCursor() {
  if (cursor === null || !onView(cursor)) {
    const first = pointFrom(from);
    const last = pointFrom(to + 1) - 1;
    $("readout").textContent = first <= last ? `${nameOf(first)} to ${nameOf(last)}` : "no values";
    $("cursor").setAttribute("d", "");
    return;
  }
  const facts = [`index ${indexOf(cursor)}`];
  if (view.peaks.items.includes(cursor)) facts.push("peak");
  if (view.valleys.items.includes(cursor)) facts.push("valley");
  if (view.provisional.includes(cursor)) facts.push("provisional");
  const label = labels?.[cursor] ? `${labels[cursor]}: ` : "";
  $("readout").textContent = `${label}${values[cursor]} (${facts.join(", ")})`;
  const ring = `M${pixel(cursor)}m-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0`;
  $("cursor").setAttribute("d", `M${frame.x(rows[cursor])},${frame.top}V${frame.bottom}${ring}`);
}

// ---- The profile

// Draws `steps` of [k, height] against a logarithmic k, with the k on view marked.
function drawByK(svg, caption, steps, logarithmic) {
  const lastK = Math.max(data.views.at(-1).k, steps.at(-1)[0], 4);
  const most = steps.reduce((greatest, [, height]) => Math.max(greatest, height), 1);
  const place = logarithmic ? Math.log1p : (height) => height;
  const ticks = logarithmic ? logTicks(1, most) : roundTicks(0, most, 4).filter(Number.isInteger);
  const yTicks = ticks.map((tick) => [place(tick), whole(tick)]);
  const xTicks = logTicks(3, lastK).map((k) => [Math.log(k), String(k)]);
  const { x, y, top, bottom, placeAt } =
    axes(svg, [Math.log(3), Math.log(lastK)], [0, place(most)], yTicks, xTicks, caption);
  const corners = steps.map(([k, height]) => `${x(Math.log(k))},${y(place(height))}`);
  add(svg, "path", { class: "line", d: `M${corners.join("L")}` });
  add(svg, "path", { class: "cursor", d: `M${x(Math.log(view.k))},${top}V${bottom}` });
  svg.onclick = (event) => {
    const distances = data.views.map(({ k }) => Math.abs(Math.log(k) - placeAt(event)));
    show(distances.indexOf(Math.min(...distances)));
  };
}

function drawProfile() {
  const exact = data.stretches.flatMap(([low, high, length]) => [[low, length], [high, length]]);
  const beyond = data.views.filter(({ k }) => k > (exact.at(-1)?.[0] ?? 0));
  const lengths = [...exact, ...beyond.map(({ k, length }) => [k, length])];
  drawByK($("peaks-by-k"), "Peaks, by k", data.views.map(({ k, peaks }) => [k, peaks.total]), true);
  drawByK($("length-by-k"), "Values kept, by k", lengths, false);
}

// ---- The table

function drawTable() {
  const { items, total } = view.cycles;
  const inView = items.filter(([, peak]) => onView(peak));
  const shown = inView.slice(0, tableRows);
  const timed = items.some((cycle) => cycle[5]);
  const unit = timed ? (data.unit ?? "time") : "rows";
  const columns = ["Start", "Peak", "End", "Peak value", "Amplitude"];
  columns.push(...["Rise", "Fall", "Duration"].map((name) => `${name}, ${unit}`));
  $("columns").replaceChildren();
  if (shown.length) for (const name of columns) add($("columns"), "th", { scope: "col" }, name);
  $("cycles").replaceChildren();
  for (const [start, peak, end, amplitude, inRows, inTime] of shown) {
    const spans = timed ? (inTime ?? [null, null, null]).map(short) : inRows;
    const row = add($("cycles"), "tr");
    const cells = [...[start, peak, end].map(nameOf), values[peak], short(amplitude), ...spans];
    for (const cell of cells) add(row, "td", {}, cell);
  }
  const zoomed = inView.length < items.length ? ", among those whose peak is on view" : "";
  const source = data.turns ? " They are those of cycles at this k, not the turns above." : "";
  $("table-note").textContent = total
    ? `${whole(shown.length)} of ${counted(total, "cycle")} from valley to valley${zoomed}.${source}`
    : "No whole cycle at this k.";
  $("more").hidden = shown.length === inView.length;
}

// ---- Choosing k

function show(number) {
  view = data.views[number];
  const { k, peaks, valleys, cycles, period, periodTime } = view;
  $("slider").value = number;
  $("slider").setAttribute("aria-valuetext", `k = ${k}`);
  $("k").textContent = k;
  $("restart").setAttribute("aria-disabled", number === startView);
  $("command").textContent = data.command.join(k);
  $("copy").textContent = "Copy";

  const facts = [`${counted(peaks.total, "peak")} and ${counted(valleys.total, "valley")}`];
  if (periodTime !== null) facts.push(`period ${short(periodTime)} ${data.unit ?? ""}`.trim());
  else if (period !== null) facts.push(`period ${short(period)} rows`);
  facts.push(`${whole(view.length)} of ${counted(data.present, "value")} kept`);
  $("summary").textContent = facts.join(" · ");

  const thinned = [];
  if (data.bucket > 1) {
    thinned.push(
      `The series is thinned to the lowest and highest of every ${whole(data.bucket)} values, ` +
        "and the rollercoaster's line is left out.",
    );
  }
  const stride = Math.max(peaks.stride, valleys.stride, cycles.stride);
  if (stride > 1) {
    thinned.push(`At this k the peaks, valleys and cycles are thinned to 1 in ${whole(stride)}.`);
  }
  if (thinned.length) thinned.push("The counts are exact, and the command lists everything.");
  $("thinned").textContent = thinned.join(" ");
  drawSeries();
  drawProfile();
  drawTable();
}

async function copyCommand() {
  getSelection().selectAllChildren($("command"));
  try {
    await navigator.clipboard.writeText($("command").textContent);
    $("copy").textContent = "Copied";
  } catch {
    // A page that may not use the clipboard can often still copy its selection.
    $("copy").textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
}

// ---- Zooming

function setRange(middle, span) {
  span = Math.round(clamp(span, Math.min(LEAST_SPAN, lastRow), lastRow));
  from = Math.round(clamp(middle - span / 2, 0, lastRow - span));
  to = from + span;
  tableRows = TABLE_ROWS;
  drawSeries();
  drawTable();
}

const middleRow = () => (cursor !== null && onView(cursor) ? rows[cursor] : (from + to) / 2);
const zoom = (factor) => setRange(middleRow(), (to - from) * factor);
const pan = (way) => setRange((from + to) / 2 + (way * (to - from)) / 2, to - from);
const showWhole = () => setRange(0, lastRow);
const marksInOrder = () => [...view.peaks.items, ...view.valleys.items].sort((a, b) => a - b);

function moveCursor(point) {
  if (point === undefined || rows.length === 0) return;
  cursor = clamp(point, 0, rows.length - 1);
  if (onView(cursor)) drawCursor();
  else setRange(rows[cursor], to - from);
}

function pointAt(event) {
  const row = frame.placeAt(event);
  const distance = (point) => Math.abs(frame.x(rows[point]) - frame.x(row));
  const nearest = (points) =>
    points.filter(onView).reduce((a, b) => (distance(a) <= distance(b) ? a : b), undefined);
  const mark = nearest(marksInOrder());
  return distance(mark) <= SNAP ? mark : nearest([pointFrom(row) - 1, pointFrom(row)]);
}

let dragFrom = null; // the row at which a drag began

function endDrag() {
  dragFrom = null;
  $("drag").setAttribute("width", 0);
}

$("series").onpointerdown = (event) => {
  if (event.button !== 0) return;
  dragFrom = frame.placeAt(event);
  $("series").setPointerCapture(event.pointerId);
  moveCursor(pointAt(event));
};
$("series").onpointermove = (event) => {
  moveCursor(pointAt(event));
  if (dragFrom === null) return;
  const ends = [frame.x(dragFrom), frame.x(frame.placeAt(event))];
  $("drag").setAttribute("x", Math.min(...ends));
  $("drag").setAttribute("width", Math.abs(ends[0] - ends[1]));
};
$("series").onpointerup = (event) => {
  const row = frame.placeAt(event);
  if (dragFrom !== null && Math.abs(frame.x(row) - frame.x(dragFrom)) >= LEAST_DRAG) {
    cursor = null;
    setRange((row + dragFrom) / 2, Math.abs(row - dragFrom));
  }
  endDrag();
};
$("series").onpointercancel = endDrag;
$("series").onpointerleave = (event) => {
  // A finger leaves as soon as it lifts, and the value must stay to be read.
  if (event.pointerType === "mouse") cursor = null;
  drawCursor();
};
$("series").ondblclick = showWhole;
$("series").onkeydown = (event) => {
  const here = cursor !== null && onView(cursor) ? cursor : pointFrom(from) - 1;
  const action = {
    ArrowLeft: () => moveCursor(here - 1),
    ArrowRight: () => moveCursor(here + 1),
    ArrowUp: () => moveCursor(marksInOrder().findLast((point) => point < here)),
    ArrowDown: () => moveCursor(marksInOrder().find((point) => point > here)),
    "+": () => zoom(1 / 2),
    "=": () => zoom(1 / 2),
    "-": () => zoom(2),
    0: showWhole,
    Escape: showWhole,
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

$("earlier").onclick = () => pan(-1);
$("later").onclick = () => pan(1);
$("zoom-in").onclick = () => zoom(1 / 2);
$("zoom-out").onclick = () => zoom(2);
$("whole").onclick = showWhole;
$("slider").oninput = () => show(Number($("slider").value));
$("restart").onclick = () => show(startView);
$("copy").onclick = copyCommand;
$("more").onclick = () => {
  tableRows += TABLE_ROWS;
  drawTable();
};
window.onresize = () => show(Number($("slider").value));

$("title").textContent = document.title;
$("remark").textContent = data.remark;
$("restart").textContent = `Back to ${data.start}`;
$("slider").max = data.views.length - 1;
$("profile-note").textContent =
  "Where the number of peaks stays level as k grows, the series has cycles of its own. " +
  "Click to choose a k." +
  (data.cutShort ? ` The slider stops at k = ${data.views.at(-1).k} to keep within limits.` : "");
show(startView);
