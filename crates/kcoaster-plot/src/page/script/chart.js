// The series with its marks, and under it the rate. Only what falls on one column of pixels is
// thinned: a line to its lowest and its highest, and dots that overlap to one stroke.

const PACE_HEIGHT = 96; // pixels, with its caption
const STRIP = 5; // pixels, of the flags under the series
const ROOM_FOR_A_MARK = 4; // pixels; with less, marks are dots
const ROOM_FOR_A_VALUE = 6; // pixels; with as much, each value has a dot
const DOT = 3; // pixels; dots that are no further apart overlap
const FEW_ROWS = 4; // the rollercoaster's line breaks where most rows are missing, unless they are so few
const LEAST_PACE_RANGE = 0.1; // of the pace, so that rounding to rows does not look like change

let frame; // as last drawn

const pixelY = (point) => clamp(frame.y(heights[point]), frame.top, frame.bottom);
const pair = (x, y) => `${x.toFixed(1)},${y.toFixed(1)}`;
const pixel = (point) => pair(frame.x(rows[point]), pixelY(point));
const dotAt = (place) => `M${place}h0`;
const triangle = (size, up) => `m0,${up ? -size : size}l${size},${(up ? 1.7 : -1.7) * size}h${-2 * size}z`;
const CROSS = "m-4,-4l8,8m0,-8l-8,8";

// Whether the page holds too few values of the stretch on view to draw a line through them.
const isPastDetail = () =>
  bucket > 1 &&
  (state.to - state.from) * (data.present / data.rows) < (bucket * frame.width) / 2 &&
  !(data.detail && data.detail[0] <= state.from && state.to <= data.detail[1]);

// Calls `visit(first, lowest, highest, last)` for each column of pixels with the items that fall on
// it. Items are the numbers from `start` up to `end`, and one whose height is NaN is passed over.
function eachColumn(start, end, rowOf, heightOf, visit) {
  const { from, to } = state;
  const perRow = (frame.right - frame.left) / (to - from);
  let [column, first, lowest, highest, last, low, high] = [NaN, -1, -1, -1, -1, 0, 0];
  for (let item = start; item < end; item++) {
    const height = heightOf(item);
    if (Number.isNaN(height)) continue;
    const own = Math.floor((rowOf(item) - from) * perRow);
    if (own !== column) {
      if (first >= 0) visit(first, lowest, highest, last);
      column = own;
      first = lowest = highest = item;
      low = high = height;
    } else if (height < low) {
      lowest = item;
      low = height;
    } else if (height > high) {
      highest = item;
      high = height;
    }
    last = item;
  }
  if (first >= 0) visit(first, lowest, highest, last);
}

// A dot for each item, at the height in pixels that `y` gives it. The lowest and the highest of a
// column would not do: they show two bands, with nothing where most of the items are.
function dots(start, end, rowOf, heightOf, y) {
  let path = "";
  eachColumn(start, end, rowOf, heightOf, (first, _lowest, _highest, last) => {
    const places = [];
    for (let item = first; item <= last; item++) if (!Number.isNaN(heightOf(item))) places.push(y(item));
    const sorted = Float64Array.from(places).sort();
    for (let top = 0, next = 1; top < sorted.length; next++) {
      if (next < sorted.length && sorted[next] - sorted[next - 1] <= DOT) continue;
      path += `M${pair(frame.x(rowOf(first)), sorted[top])}V${sorted[next - 1].toFixed(1)}`;
      top = next;
    }
  });
  return path;
}

// A line through the points from `start` up to `end`. It breaks at a hole, and between two of them
// unless it `mayJoin` them. Also returns dots for the points that it joins to no other.
function line(start, end, heightOf, mayJoin) {
  const runs = [];
  const holesUpTo = (point) => firstThat(holes.length, (hole) => holes[hole] > rows[point]);
  let before = -1;
  eachColumn(start, end, (point) => rows[point], heightOf, (...four) => {
    const [first, , , last] = four;
    const joins = before >= 0 && mayJoin(before, first) && holesUpTo(first) === holesUpTo(before);
    if (!joins) runs.push([]);
    for (const point of new Set(four.sort((a, b) => a - b))) {
      runs.at(-1).push(pair(frame.x(rows[point]), frame.y(heights[point])));
    }
    before = last;
  });
  const lone = runs.filter((run) => run.length === 1);
  return [runs.map((run) => `M${run.join("L")}`).join(""), lone.map(dotAt).join("")];
}

// Bars over stretches of rows, each at least a pixel wide. Those that touch become one.
function bars(spans, top, bottom) {
  const merged = [];
  for (const [start, end] of spans) {
    if (end < state.from || start > state.to) continue;
    const left = Math.max(frame.x(start), frame.left);
    const right = Math.max(Math.min(frame.x(end), frame.right), left + 1);
    if (merged.length > 0 && left <= merged.at(-1)[1]) merged.at(-1)[1] = right;
    else merged.push([left, right]);
  }
  return merged.map(([left, right]) => `M${pair(left, top)}H${right.toFixed(1)}V${bottom}H${left.toFixed(1)}z`).join("");
}

// The range and the ticks of the values on view. Wild values and infinities do not stretch it.
function valueAxis(first, end) {
  const { isWild } = state.answer;
  let [low, high] = [Infinity, -Infinity];
  const infinities = new Set();
  for (let point = first; point < end; point++) {
    const height = heights[point];
    if (isWild[point] && end - first > 1) continue;
    if (!Number.isFinite(height)) {
      infinities.add(height);
      continue;
    }
    if (height < low) low = height;
    if (height > high) high = height;
  }
  if (low > high) [low, high] = [0, 0];
  const range = widened(low, high, infinities.size > 0 ? 0.15 : 0.05);
  const [least, most] = infinities.size > 0 ? widened(low, high) : range;
  const ticks = isNumeric ? numberTicks(least, most, 6) : levelTicks(first, end, (high - low) / 12);
  for (const height of infinities) ticks.push([height, spelled(height)]);
  return [range, first < end ? ticks : []];
}

function numberTicks(low, high, count) {
  const ticks = roundTicks(low, high, count, origin ? 1 : 0);
  return (ticks.length > 0 ? ticks : [low, high]).map((tick) => [tick, heightText(tick)]);
}

// For letters and labels: the names of some heights that occur, at least `apart` from each other.
function levelTicks(first, end, apart) {
  const MOST_LOOKED_AT = 4096;
  const ticks = [];
  for (let point = first; point < end; point += Math.ceil((end - first) / MOST_LOOKED_AT)) {
    const isFree = ticks.every(([at]) => Math.abs(at - heights[point]) > apart);
    if (isFree && Number.isFinite(heights[point]) && valueOf(point)) ticks.push([heights[point], valueOf(point)]);
  }
  return ticks;
}

function rowTicks() {
  const { from, to } = state;
  if (!labels && !indices) {
    const [step, unit] = isSampled ? [data.step, ` ${sampleUnit}`] : [1, ""];
    const { firstIndex } = data.points;
    const ticks = roundTicks((from + firstIndex) * step, (to + firstIndex) * step, 10, unit ? 0 : 1);
    return ticks.map((tick) => [tick / step - firstIndex, tick + unit]);
  }
  const stride = data.points.strides.labels ?? data.points.strides.indices;
  const points = roundTicks(from, to, 10, 1).map((row) => Math.ceil(pointFrom(row) / stride) * stride);
  return [...new Set(points)].filter(onView).map((point) => [rows[point], nameOf(point)]);
}

function paceAxis(start, end) {
  let [low, high] = [Infinity, -Infinity];
  for (let cycle = start; cycle < end; cycle++) {
    const pace = state.answer.paceOf(cycle);
    if (pace !== null) [low, high] = [Math.min(low, pace), Math.max(high, pace)];
  }
  if (low > high) return [[0, 1], []];
  const lacking = Math.max(LEAST_PACE_RANGE * high - (high - low), 0) / 2;
  const range = widened(low - lacking, high + lacking, 0.1);
  return [range, roundTicks(Math.max(range[0], 0), range[1], 4).map((tick) => [tick, spelled(tick)])];
}

function drawChart() {
  const svg = $("series");
  const { answer, from, to } = state;
  const { width, height } = svg.getBoundingClientRect();
  const [first, end] = [pointFrom(from), pointAfter(to)];
  const cycles = [answer.cycleFrom(first), answer.cycleFrom(end)];
  const [range, ticks] = valueAxis(first, end);
  const [paceRange, paceTicks] = paceAxis(...cycles);
  const [left, right, top, floor] = [leftEdge([...ticks, ...paceTicks], width), width - 10, 10, height - 24];
  const bottom = answer.isExact ? floor : floor - PACE_HEIGHT - STRIP;
  frame = { width, left, right, top, bottom, floor, x: scale([from, to], left, right) };
  frame.y = scale(range, bottom, top);
  frame.paceY = scale(paceRange, floor, bottom + STRIP + 22);

  svg.replaceChildren();
  const clip = add(svg, "clipPath", { id: "inside" });
  add(clip, "rect", { x: left - 2, y: top - 2, width: right - left + 4, height: bottom - top + 4 });
  if (!answer.isExact) drawStretches(svg, ...cycles);
  drawGrid(svg, ticks, frame.y, left, right);
  drawValues(add(svg, "g", { "clip-path": "url(#inside)" }), first, end);
  drawMarks(svg, first, end);
  if (!answer.isExact) drawPace(svg, paceTicks, ...cycles);
  labelHeights(svg, ticks, frame.y, left, right);
  labelPlaces(svg, rowTicks(), frame.x, floor, width);
  if (isPastDetail()) add(svg, "text", { x: right, y: top + 8, "text-anchor": "end" }, "The detail ends here: see below");
  if (to > answer.view.until) {
    const x = Math.max(frame.x(answer.view.until), left);
    add(svg, "path", { class: "cursor", d: `M${x},${top}V${bottom}` });
    add(svg, "text", { x: right, y: top + 24, "text-anchor": "end" }, "The marks end at the line: see below");
  }
  add(svg, "path", { id: "held", class: "rate tint" });
  add(svg, "path", { id: "cursor", class: "cursor" });
  add(svg, "path", { id: "drag", class: "rate tint" });
}

// What lies outside the episodes, and the flagged cycles.
function drawStretches(svg, start, end) {
  const { answer } = state;
  const { top, bottom } = frame;
  const edges = [0, ...answer.episodes.flatMap(([first, last]) => [first, last]), answer.view.until ?? lastRow];
  const rests = [];
  for (let at = 0; at < edges.length; at += 2) if (edges[at] < edges[at + 1]) rests.push([edges[at], edges[at + 1]]);
  add(svg, "path", { class: "rest", d: bars(rests, top, bottom) });
  const flagged = [];
  for (let cycle = Math.max(start - 1, 0); cycle < Math.min(end + 1, answer.cycleCount); cycle++) {
    if (answer.isFlagged(cycle)) flagged.push(answer.spanOf(cycle));
  }
  add(svg, "path", { class: "flag span", d: bars(flagged, bottom, bottom + STRIP) });
  if ((end - start) * ROOM_FOR_A_MARK < frame.width) add(svg, "path", { class: "flag tint", d: bars(flagged, top, bottom) });
}

function drawValues(svg, first, end) {
  const { answer } = state;
  const tame = (point) => (answer.isWild[point] ? NaN : heights[point]);
  const each = () => dots(first, end, (point) => rows[point], tame, pixelY);
  if (isPastDetail()) {
    add(svg, "path", { class: "value dots", d: each() });
    return;
  }
  // A line runs on to the nearest point beyond each edge.
  const areNeighbours = (a, b) => rows[b] - rows[a] <= usualGap;
  const [joined, lone] = line(Math.max(first - 1, 0), Math.min(end + 1, pointCount), tame, areNeighbours);
  add(svg, "path", { class: "series", d: joined });
  add(svg, "path", { class: "value dots", d: (end - first) * ROOM_FOR_A_VALUE <= frame.width ? each() : lone });
  if (!answer.view.kept) return;
  let [before, after] = [Math.max(first - 1, 0), Math.min(end, pointCount - 1)];
  while (before > 0 && !answer.isKept(before)) before--;
  while (after < pointCount - 1 && !answer.isKept(after)) after++;
  const kept = (point) => (answer.isKept(point) ? heights[point] : NaN);
  const lacksFewRows = (a, b) => rows[b] - rows[a] <= 2 * (b - a + FEW_ROWS) * usualGap;
  add(svg, "path", { class: "line", d: line(before, after + 1, kept, lacksFewRows)[0] });
}

function drawMarks(svg, first, end) {
  const { answer, from, to } = state;
  const holeColumns = holes.filter((row) => from < row && row <= to).map((row) => Math.round(frame.x(row - 0.5)));
  add(svg, "path", { class: "hole", d: [...new Set(holeColumns)].map((x) => `M${x},${frame.top}V${frame.bottom}`).join("") });

  const [start, stop] = [answer.markFrom(first), answer.markFrom(end)];
  const room = (2 * (frame.right - frame.left)) / (stop - start);
  for (const kind of ["peak", "valley"]) {
    if (room < ROOM_FOR_A_MARK) {
      const heightOf = (mark) => (answer.kindOf(mark) === kind ? heights[answer.marks[mark]] : NaN);
      const d = dots(start, stop, answer.rowOf, heightOf, (mark) => pixelY(answer.marks[mark]));
      add(svg, "path", { class: `${kind} dots dense`, d });
      continue;
    }
    const shape = triangle(clamp(room / 2, 3, 6), kind === "peak");
    const paths = { solid: "", provisional: "" };
    for (let mark = start; mark < stop; mark++) {
      if (answer.kindOf(mark) !== kind) continue;
      paths[answer.isProvisional(mark) ? "provisional" : "solid"] += `M${pixel(answer.marks[mark])}${shape}`;
    }
    for (const [style, d] of Object.entries(paths)) add(svg, "path", { class: `${kind} mark ${style}`, d });
  }
  const wild = new Set(Array.from(answer.wild.filter(onView), pixel));
  add(svg, "path", { class: "wild", d: [...wild].map((place) => `M${place}${CROSS}`).join("") });
}

function drawPace(svg, ticks, start, end) {
  const { answer } = state;
  const { left, right, bottom, paceY } = frame;
  drawGrid(svg, ticks, paceY, left, right);
  const dense = (end - start) * ROOM_FOR_A_MARK > frame.width ? " dense" : "";
  for (const [name, isFlagged] of [["rate", false], ["flag", true]]) {
    const paceOf = (cycle) => (answer.isFlagged(cycle) === isFlagged && answer.paceOf(cycle)) || NaN;
    const d = dots(start, end, (cycle) => rows[answer.middleOf(cycle)], paceOf, (cycle) => paceY(paceOf(cycle)));
    add(svg, "path", { class: `${name} pace dots${dense}`, d });
  }
  labelHeights(svg, ticks, paceY, left, right);
  add(svg, "text", { x: left, y: bottom + STRIP + 16 }, capital(answer.view.paceName));
}

// The point under the pointer, and the point and the cycle that are held. The first is read out.
function drawCursor() {
  const points = [state.cursor, state.held].filter(onView);
  const ring = (point) => `M${pixel(point)}m-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0`;
  $("cursor").setAttribute("d", points.map((point) => `M${frame.x(rows[point])},${frame.top}V${frame.floor}${ring(point)}`).join(""));
  const cycle = cycleAt(state.held);
  $("held").setAttribute("d", cycle === null ? "" : bars([state.answer.spanOf(cycle)], frame.top, frame.floor));
  $("readout").textContent = points.length > 0 ? aboutPoint(points[0]) : aboutRange();
}
