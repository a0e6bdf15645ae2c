// What is on view, the ways to change that, and the start.

const LEAST_SPAN = 4; // rows on view at the greatest zoom
const CONTEXT = 5; // a cycle that is gone to takes one part in this many of the chart
const LEAST_WIDTH = 100; // pixels; a narrower chart, as in a frame that was hidden, is not drawn again
const SETTLING = 150; // milliseconds without a change, after which the state is saved

// The answer, the rows at the edges, the point under the pointer, and the point that is held.
const state = { answer: null, from: 0, to: lastRow, cursor: null, held: null };
const table = new Table($("table"), data.turns ? "The table of turns" : "The table of cycles");
const episodeTable = new Table($("episodes"), "The table of episodes");

const onView = (point) => point !== null && state.from <= rows[point] && rows[point] <= state.to;
const viewNumber = () => data.views.indexOf(state.answer.view);

function cycleAt(point) {
  const mark = point === null ? null : state.answer.markAt(point);
  return mark === null ? null : state.answer.cycleOf(mark);
}

// The row of the table that has a point.
const tableRowOf = (point) => (data.turns && point !== null ? state.answer.markAt(point) : cycleAt(point));

function show(number) {
  const view = data.views[number];
  if (state.answer?.view !== view) state.answer = new Answer(view);
  const { answer } = state;
  if (state.held !== null && answer.markAt(state.held) === null) state.held = null;
  $("slider").value = number;
  $("k").textContent = view.automatic ? "k: auto" : `k = ${view.k}`;
  $("slider").setAttribute("aria-valuetext", $("k").textContent);
  for (const button of $("scales").children) button.setAttribute("aria-pressed", Number(button.dataset.view) === number);
  $("flagged").setAttribute("aria-disabled", !answer.tables.flags?.some((flags) => flags.length > 0));
  $("command").textContent = commandOf(view);
  $("copy").textContent = "Copy";
  fillVerdict(view);
  table.fill(data.turns ? turnSource(answer) : cycleSource(answer));
  episodeTable.fill(episodeSource(answer));
  if (!data.turns) drawMeanCycle();
  drawProfile();
  drawRange();
}

// ---- Zooming

let saving;

function drawRange() {
  const { answer, from, to, held } = state;
  drawChart();
  drawCursor();
  table.current = tableRowOf(held);
  if (table.current !== null && onView(held)) table.mark(table.current);
  else table.goTo((data.turns ? answer.markFrom : answer.cycleFrom)(pointFrom(from)));
  episodeTable.mark(null);
  $("whole").setAttribute("aria-disabled", from === 0 && to === lastRow);
  if (data.part && !$("lacks").hidden) $("part").textContent = partCommand();
  $("copy-part").textContent = "Copy";
  clearTimeout(saving);
  saving = setTimeout(save, SETTLING);
}

const clampSpan = (span) => clamp(span, Math.min(LEAST_SPAN, lastRow), lastRow);

function setRange(middle, span) {
  span = clampSpan(span);
  state.from = clamp(middle - span / 2, 0, lastRow - span);
  state.to = state.from === lastRow - span ? lastRow : state.from + span;
  drawRange();
}

function zoom(factor) {
  const point = [state.held, state.cursor].find(onView);
  setRange(rows[point] ?? (state.from + state.to) / 2, (state.to - state.from) * factor);
}

const pan = (share) => setRange((state.from + state.to) / 2 + share * (state.to - state.from), state.to - state.from);
const showWhole = () => setRange(0, lastRow);

// ---- Going to a point, a cycle or a flag

function hold(point) {
  state.held = point;
  drawCursor();
  table.mark(tableRowOf(point));
}

// Holds the mark under the cursor. Anything else lets go.
const holdCursor = () => hold(state.cursor !== null && state.answer.markAt(state.cursor) !== null ? state.cursor : null);

function moveCursor(point) {
  if (point === undefined || pointCount === 0) return;
  state.cursor = clamp(point, 0, pointCount - 1);
  hold(null);
  if (!onView(state.cursor)) setRange(rows[state.cursor], state.to - state.from);
}

// Holds a point, and shows the rows from `start` to `end` with their surroundings.
function goTo(point, start, end) {
  state.held = point;
  setRange((start + end) / 2, CONTEXT * (end - start));
}

// A narrow beat is shown with its neighbours too.
function goToCycle(cycle) {
  const { answer } = state;
  const [start, end] = answer.spanOf(cycle);
  const margin = Math.max((answer.intervalOf(cycle)?.inRows ?? 0) - (end - start), 0) / 2;
  goTo(answer.middleOf(cycle), start - margin, end + margin);
}

// Goes on from the cycle that is held, or else from the left edge, and round past the end.
function goToFlagged(way) {
  const { answer, held, from } = state;
  const count = answer.cycleCount;
  const here = (onView(held) ? cycleAt(held) : null) ?? answer.cycleFrom(pointFrom(from)) - (way > 0 ? 1 : 0);
  for (let step = 1; step <= count; step++) {
    const cycle = (here + way * step + count) % count;
    if (answer.isFlagged(cycle)) return goToCycle(cycle);
  }
}

// ---- The start

// For the browser's Back to return to.
function save() {
  try {
    history.replaceState({ view: viewNumber(), from: state.from, to: state.to }, "");
  } catch {
    // A page in a sandboxed frame has no history, and opens afresh.
  }
}

function restore() {
  const isBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  const saved = isBack ? history.state : null;
  if (!(saved?.view in data.views) || saved.to > lastRow) return data.start;
  [state.from, state.to] = [saved.from, saved.to];
  return saved.view;
}

// Gives the words above the chart the height of the longest, so that the chart stays where it is.
function reserveRoom() {
  const { style } = $("verdict");
  style.minHeight = "";
  const tallest = Math.max(...data.views.map((view) => (fillVerdict(view), $("verdict").offsetHeight)));
  style.minHeight = `${tallest + 1}px`;
}

function listenToControls() {
  $("slider").oninput = () => show(Number($("slider").value));
  $("earlier").onclick = () => pan(-1 / 2);
  $("later").onclick = () => pan(1 / 2);
  $("zoom-in").onclick = () => zoom(1 / 2);
  $("zoom-out").onclick = () => zoom(2);
  $("whole").onclick = showWhole;
  $("flagged").onclick = () => goToFlagged(1);
  $("save").onclick = saveTable;
  $("copy").onclick = () => copy($("command"), $("copy"));
  $("copy-part").onclick = () => copy($("part"), $("copy-part"));
  // A phone changes the height as it scrolls, which moves nothing.
  window.onresize = () => {
    const { width } = $("series").getBoundingClientRect();
    if (width === frame.width || width < LEAST_WIDTH) return;
    reserveRoom();
    show(viewNumber());
  };
}

async function start() {
  await Promise.all([loadSeries(), loadViews()]);
  $("title").textContent = document.title;
  $("table-title").textContent = data.turns ? "Turns" : "Cycles";
  $("slider").max = data.views.length - 1;
  $("main").classList.toggle("turns", data.turns);
  for (const fill of [fillScales, fillLegend, fillLacks, fillProfileNote]) fill();
  [$("loading").hidden, $("main").hidden] = [true, false];
  reserveRoom();
  show(restore());
  for (const listen of [listenToControls, listenToPointers, listenToKeys]) listen();
}

const started = start().catch((error) => {
  $("loading").hidden = false;
  $("loading").textContent = `This browser could not show the page, which needs one from 2023 or later: ${error}`;
  throw error;
});
