// The tables of events, turns and episodes, and the CSV.

const PAGE_ROWS = 100;

// A table that shows a page of its rows at a time. Its source has `count`, `about`, `columns`,
// `firstOnView`, and for the number of a row `cells`, `isOnView`, `isFlagged` and `pick`.
class Table {
  constructor(parent, name) {
    this.box = add(parent, "div", { class: "scroll", tabindex: 0, role: "region", "aria-label": name });
    const table = add(this.box, "table");
    this.head = add(add(table, "thead"), "tr");
    this.body = add(table, "tbody");
    const pager = add(parent, "div", { class: "bar pager" });
    this.note = add(pager, "p", { class: "quiet" });
    this.buttons = [["↑", "Earlier rows", -1], ["↓", "Later rows", 1]].map(([sign, label, way]) => {
      const button = add(pager, "button", { type: "button", "aria-label": label }, sign);
      button.onclick = () => this.has(this.first + way * PAGE_ROWS) && this.goTo(this.first + way * PAGE_ROWS);
      return button;
    });
    this.body.onclick = (event) => {
      const row = event.target.closest("tr");
      if (row) this.pick(this.first + row.sectionRowIndex);
    };
    this.box.onkeydown = (event) => {
      const way = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      const { count, isOnView, firstOnView } = this.source;
      this.pick(this.current !== null && isOnView(this.current) ? this.current + way : Math.min(firstOnView(), count - 1));
    };
  }

  has = (number) => 0 <= number && number < this.source.count;

  pick(number) {
    if (!this.has(number)) return;
    this.source.pick(number);
    this.mark(number);
    $("series").scrollIntoView({ block: "nearest" });
  }

  fill(source) {
    Object.assign(this, { source, first: null, current: null });
    this.head.replaceChildren();
    if (source.count > 0) for (const name of source.columns) add(this.head, "th", { scope: "col" }, name);
    this.turnTo(0);
  }

  // Shows the page that has a row.
  turnTo(number) {
    const { count, about, cells, isFlagged } = this.source;
    const first = number - (number % PAGE_ROWS);
    const end = Math.min(first + PAGE_ROWS, count);
    if (first !== this.first) {
      this.first = first;
      this.body.replaceChildren();
      for (let at = first; at < end; at++) {
        const row = add(this.body, "tr", { class: isFlagged?.(at) ? "flagged" : "" });
        for (const cell of cells(at)) add(row, "td", {}, cell);
      }
    }
    [...this.body.rows].forEach((row, at) => {
      row.classList.toggle("away", !this.source.isOnView(first + at));
      row.setAttribute("aria-current", first + at === this.current);
    });
    this.note.textContent = count > PAGE_ROWS ? `${whole(first + 1)} to ${whole(end)} of ${about}` : about;
    this.buttons[0].setAttribute("aria-disabled", first === 0);
    this.buttons[1].setAttribute("aria-disabled", end === count);
    for (const button of this.buttons) button.hidden = count <= PAGE_ROWS;
  }

  // Scrolls a row to the top of the box, unless `lazily` and it is in sight. The page stays still.
  goTo(number, lazily = false) {
    number = clamp(number, 0, Math.max(this.source.count - 1, 0));
    this.turnTo(number);
    const row = this.body.rows[number - this.first];
    if (!row) return;
    const top = row.offsetTop - this.head.offsetHeight;
    const least = row.offsetTop + row.offsetHeight - this.box.clientHeight;
    this.box.scrollTop = lazily ? clamp(this.box.scrollTop, least, top) : top;
  }

  mark(number) {
    this.current = number;
    if (number === null) this.turnTo(this.first);
    else this.goTo(number, true);
  }

  // If the current row is below the window, brings it as near to the chart as it gets, and into sight.
  reveal() {
    const row = this.body.querySelector("[aria-current=true]");
    const excess = () => Math.ceil(row.getBoundingClientRect().bottom - document.documentElement.clientHeight);
    if (!row || excess() <= 0) return;
    this.goTo(this.current);
    scrollBy(0, Math.max(excess(), 0));
  }
}

const amplitudeOf = (cycle) => (cycle.isRounded ? `≈${figure(cycle.amplitude, 4)}` : figure(cycle.amplitude));
const doubtsOf = (cycle) => [...cycle.flags, ...(cycle.provisional ? ["provisional"] : [])].join(", ");

// What the tables of events and of turns share: a row for each mark that is listed.
const markSource = (answer) => ({
  count: answer.listed.length,
  firstOnView: () => answer.listedFrom(answer.markFrom(pointFrom(state.from))),
  isOnView: (number) => onView(answer.marks[answer.listed[number]]),
  pick: (number) => goToMark(answer.listed[number]),
});

function eventSource(answer) {
  const { event, listed, unit } = answer;
  const [interval, ...lengths] = ["Interval", "Rise", "Fall", "Duration"].map((name) => `${name}, ${unit}`);
  const flagged = answer.tables.cells.flags.filter((flags) => flags.length > 0).length;
  return {
    ...markSource(answer),
    about: `${counted(listed.length, event)}, with ${counted(answer.cycleCount, "whole cycle")}, ${whole(flagged)} flagged`,
    columns: [capital(event), "Value", interval, "Doubts", "Start", "End", "Amplitude", ...lengths, "Likeness", "Episode"],
    cells(number) {
      const cycle = answer.cycleAround(listed[number]);
      const { start, peak, end, rise, fall, duration, interval, likeness, episode } = cycle;
      const [since, ...spans] = [interval, rise, fall, duration].map((length) => figure(length?.shown));
      const ends = start === undefined ? ["", "", ""] : [nameOf(start), nameOf(end), amplitudeOf(cycle)];
      return [nameOf(peak), shownValue(peak), since, doubtsOf(cycle), ...ends, ...spans, likeness?.toFixed(2) ?? "", episode];
    },
    isFlagged: (number) => answer.cycleAround(listed[number]).flags.length > 0,
  };
}

function turnSource(answer) {
  return {
    ...markSource(answer),
    about: `${counted(answer.marks.length, "turn")} of the longest rollercoaster`,
    columns: ["Turn", ...(labels ? ["At"] : []), "Index", "Value", `Since\u00a0the\u00a0last, ${answer.unit}`],
    cells(mark) {
      const point = answer.marks[mark];
      const since = figure(answer.sinceTurn(mark)?.shown);
      return [answer.kindOf(mark), ...(labels ? [labelOf(point)] : []), indexOf(point), shownValue(point), since];
    },
  };
}

function episodeSource({ episodes, event, unit }) {
  return {
    count: episodes.length,
    about: `${counted(episodes.length, "episode")}. An episode is a stretch that has cycles.`,
    columns: ["", "Start", "End", `${capital(event)}s`, `Period, ${unit}`, "Amplitude"],
    cells(number) {
      const [start, end, peaks, period, amplitude] = episodes[number];
      const ends = [start, end].map((row) => (rows[pointFrom(row)] === row ? nameOf(pointFrom(row)) : `row ${row}`));
      return [number, ...ends, peaks, figure(period, 4), figure(amplitude, 4)];
    },
    firstOnView: () => firstThat(episodes.length, (number) => episodes[number][1] >= state.from),
    isOnView: (number) => episodes[number][0] <= state.to && episodes[number][1] >= state.from,
    pick(number) {
      const [start, end] = episodes[number];
      setRange((start + end) / 2, 1.1 * (end - start));
    },
  };
}

// ---- CSV

const CSV_DIGITS = 12;

const pointCells = (point) => (point === undefined ? [] : [indexOf(point), labelOf(point), valueOf(point)]);

// The cells of a row, and whether a value among them is rounded.
function cycleCells(answer, number) {
  const cycle = answer.cycleAround(answer.listed[number]);
  const cells = { ...cycle, amplitude: figure(cycle.amplitude, CSV_DIGITS), flags: cycle.flags.join(" ") };
  for (const name of ["start", "peak", "end"]) {
    [cells[name], cells[`${name}_label`], cells[`${name}_value`]] = pointCells(cycle[name]);
  }
  for (const name of ["rise", "fall", "duration", "interval"]) {
    [cells[name], cells[`${name}_time`]] = [cycle[name]?.inRows, figure(cycle[name]?.inTime, CSV_DIGITS)];
  }
  cells.time_unit = answer.tables.timed ? data.unit : "";
  return [data.columns.map((name) => cells[name]), cycle.isRounded];
}

const turnCells = (answer, mark) => [[answer.kindOf(mark), ...pointCells(answer.marks[mark])], isRounded(answer.marks[mark])];

function saveTable() {
  const { answer } = state;
  const [columns, cellsOf] = answer.isExact ? ["kind,index,label,value", turnCells] : [data.columns.join(","), cycleCells];
  const quoted = (cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const lines = Array.from({ length: table.source.count }, (_, number) => {
    const [cells, isRounded] = cellsOf(answer, number);
    return [cells.map((cell) => quoted(String(cell ?? ""))).join(","), isRounded];
  });
  const hasRounded = lines.some(([, isRounded]) => isRounded);
  const text = [[columns, "rounded"], ...lines].map((line) => `${hasRounded ? line.join(",") : line[0]}\n`).join("");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  const { kind, automatic, option, k } = answer.view;
  link.download = `${kind}-${option?.match(/\w[\w.]*/g).join("-") ?? (automatic ? "auto" : `k${k}`)}.csv`;
  link.click();
}
