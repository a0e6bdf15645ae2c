// What is on view, the ways to change that, and the start.

const LEAST_SPAN = 4; // rows on view at the greatest zoom
const CONTEXT = 5; // a cycle that is gone to takes one part in this many of the chart
const LEAST_WIDTH = 100; // pixels; a narrower chart, as in a frame that was hidden, is not drawn again
const DOUBLE_CLICK = 300; // milliseconds for which the page stays still after a click
const SETTLING = 150; // milliseconds without a change, after which the state is saved

// The answer, the rows at the edges, the point under the pointer, and the point that is held.
const state = { answer: null, from: 0, to: lastRow, cursor: null, held: null };
const table = new Table($("table"), "The table of the marks");
const episodeTable = new Table($("episodes"), "The table of episodes");

const onView = (point) => point !== null && state.from <= rows[point] && rows[point] <= state.to;
const stopOfSlider = () => stops[$("slider").value];

function cycleAt(point) {
  const mark = point === null ? null : state.answer.markAt(point);
  return mark === null ? null : state.answer.cycleOf(mark);
}

// The row of the table for a mark: that of its cycle, or else of the event next to it.
function tableRowOf(point) {
  const { answer } = state;
  const mark = point === null ? null : answer.markAt(point);
  if (mark === null || answer.listed.length === 0) return null;
  const middle = answer.cycleOf(mark) === null ? mark : answer.firstMarks[answer.cycleOf(mark)] + 1;
  return Math.min(answer.listedFrom(middle), answer.listed.length - 1);
}

function show(view) {
  if (state.answer?.view !== view) state.answer = new Answer(view);
  const { answer } = state;
  if (state.held !== null && answer.markAt(state.held) === null) state.held = null;
  if (answer.isExact) $("slider").value = stops.indexOf(view);
  $("k").textContent = `k = ${stopOfSlider()?.k}`;
  $("k").setAttribute("aria-pressed", answer.isExact);
  $("slider").setAttribute("aria-valuetext", $("k").textContent);
  for (const [own, button] of buttons) button.setAttribute("aria-pressed", own === view);
  $("main").classList.toggle("turns", answer.isExact);
  $("table-title").textContent = answer.isExact ? "Turns" : `${capital(answer.event)}s and their cycles`;
  $("flagged").setAttribute("aria-disabled", !answer.tables.cells?.flags.some((flags) => flags.length > 0));
  $("command").textContent = commandOf(view);
  $("copy").textContent = "Copy";
  fillVerdict(view);
  table.fill(answer.isExact ? turnSource(answer) : eventSource(answer));
  episodeTable.fill(episodeSource(answer));
  if (!answer.isExact) drawMeanCycle();
  drawProfile();
  drawRange();
}

// ---- Zooming

function drawRange() {
  const { from, to, held } = state;
  drawChart();
  drawCursor();
  table.current = tableRowOf(held);
  if (table.current !== null && onView(held)) table.mark(table.current);
  else table.goTo(table.source.firstOnView());
  episodeTable.mark(null);
  $("whole").setAttribute("aria-disabled", from === 0 && to === lastRow);
  if (!$("lacks").hidden) $("part").textContent = partCommand();
  $("copy-part").textContent = "Copy";
  saveSoon();
}

const clampSpan = (span) => clamp(span, Math.min(LEAST_SPAN, lastRow), lastRow);

function placeRange(middle, span) {
  span = clampSpan(span);
  state.from = clamp(middle - span / 2, 0, lastRow - span);
  state.to = state.from === lastRow - span ? lastRow : state.from + span;
}

function setRange(middle, span) {
  placeRange(middle, span);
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
  if (point !== null) setTimeout(() => table.reveal(), DOUBLE_CLICK);
  saveSoon();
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
  [state.held, state.cursor] = [point, null];
  setRange((start + end) / 2, CONTEXT * (end - start));
}

// Shows a mark between its neighbours, and a narrow beat with the beats beside it too.
function goToMark(mark) {
  const { answer } = state;
  const [start, end] = [answer.rowOf(mark - 1) ?? 0, answer.rowOf(mark + 1) ?? lastRow];
  const interval = answer.isExact ? 0 : (answer.intervalOf(mark)?.inRows ?? 0);
  const margin = Math.max(interval - (end - start), 0) / 2;
  goTo(answer.marks[mark], start - margin, end + margin);
}

// Goes on from the cycle that is held, or else from the left edge, and round past the end.
function goToFlagged(way) {
  const { answer, held, from } = state;
  const count = answer.cycleCount;
  const here = (onView(held) ? cycleAt(held) : null) ?? answer.cycleFrom(pointFrom(from)) - (way > 0 ? 1 : 0);
  for (let step = 1; step <= count; step++) {
    const cycle = (here + way * step + count) % count;
    if (answer.isFlagged(cycle)) return goToMark(answer.firstMarks[cycle] + 1);
  }
}

// ---- The start

// Tells this page from another that was since written under its name.
const fingerprint = new TextEncoder().encode($("data").textContent).reduce((sum, byte) => (Math.imul(sum, 31) + byte) | 0, 0);
let saving;

// For a reload, and for the browser's Back to return to.
function saveSoon() {
  const { answer, from, to, held } = state;
  const saved = { fingerprint, view: data.views.indexOf(answer.view), stop: $("slider").value, from, to, held };
  clearTimeout(saving);
  saving = setTimeout(() => {
    try {
      history.replaceState(saved, "");
    } catch {
      // A page in a sandboxed frame has no history, and opens afresh.
    }
  }, SETTLING);
}

// Returns the view to show.
function restore() {
  $("slider").value = firstThat(stops.length, (stop) => stops[stop].k >= opening.k);
  if (data.zoom) placeRange((data.zoom[0] + data.zoom[1]) / 2, data.zoom[1] - data.zoom[0]);
  if (history.state?.fingerprint !== fingerprint) return opening;
  const { view, stop, from, to, held } = history.state;
  Object.assign(state, { from, to, held });
  $("slider").value = stop;
  return data.views[view];
}

// Gives the words above the chart the height of the longest, so that the chart stays where it is.
function reserveRoom() {
  const { style } = $("verdict");
  style.minHeight = "";
  const tallest = Math.max(...data.views.map((view) => (fillVerdict(view), $("verdict").offsetHeight)));
  style.minHeight = `${tallest + 1}px`;
}

function listenToControls() {
  $("slider").oninput = $("slider").onclick = $("k").onclick = () => show(stopOfSlider());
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
    show(state.answer.view);
  };
}

async function start() {
  await Promise.all([loadSeries(), loadViews()]);
  $("title").textContent = document.title;
  $("slider").max = stops.length - 1;
  $("exact").hidden = stops.length === 0;
  for (const fill of [fillButtons, fillLegend, fillLacks, fillProfileNote]) fill();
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
