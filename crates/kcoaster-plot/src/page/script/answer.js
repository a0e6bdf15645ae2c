// The answer of one view, as `view.rs` packs it. A mark is a peak or a valley, and a cycle is three
// marks in a row. An event is a peak, or a valley if the answer is inverted: the middle of a cycle,
// unless an end or a rest cuts that short. The library has judged them all: the script only subtracts.

const AS_ROWS_SAY = -1;

async function loadViews() {
  const load = async (view) => {
    view.tables = await unpack(view.tables);
    view.kept &&= await unpack(view.kept);
  };
  await Promise.all(data.views.map(load));
}

// The point of each of some rising rows.
function pointsOf(someRows) {
  let point = 0;
  return Int32Array.from(someRows, (row) => {
    while (rows[point] < row) point++;
    return point;
  });
}

class Answer {
  constructor(view) {
    const tables = (this.tables = parsed(view.tables));
    this.view = view;
    this.isExact = view.kind === "turns";
    this.marks = pointsOf(sums(tables.marks));
    this.wild = pointsOf(sums(tables.wild));
    this.isWild = new Uint8Array(pointCount);
    for (const point of this.wild) this.isWild[point] = 1;
    this.firstMarks = sums(tables.first ?? []);
    this.cycleCount = this.firstMarks.length;
    this.episodeOf = sums(tables.episode ?? []);
    this.episodes = tables.episodes ?? [];
    this.unit = tables.timed ? (data.unit ?? "time") : "rows";
    this.event = view.inverted ? "valley" : "peak";
    // The marks that have a row in the table.
    this.listed = this.marks.map((_, mark) => mark).filter((mark) => this.isExact || this.kindOf(mark) === this.event);
  }

  isKept = (point) => (this.view.kept[point >> 3] >> (point & 7)) & 1;
  kindOf = (mark) => (this.tables.kinds[mark] & 1 ? "peak" : "valley");
  isProvisional = (mark) => this.tables.kinds[mark] >= 2;
  rowOf = (mark) => rows[this.marks[mark]];
  // The first mark at `point` or after it.
  markFrom = (point) => firstThat(this.marks.length, (mark) => this.marks[mark] >= point);
  // The first cycle whose middle mark is at `point` or after it.
  cycleFrom = (point) => firstThat(this.cycleCount, (cycle) => this.middleOf(cycle) >= point);
  // The first row of the table whose mark is `mark` or a later one.
  listedFrom = (mark) => firstThat(this.listed.length, (number) => this.listed[number] >= mark);
  middleOf = (cycle) => this.marks[this.firstMarks[cycle] + 1];
  // The rows of the start and of the end.
  spanOf = (cycle) => [0, 2].map((nth) => this.rowOf(this.firstMarks[cycle] + nth));
  isFlagged = (cycle) => this.tables.cells.flags[cycle].length > 0;

  markAt(point) {
    const mark = this.markFrom(point);
    return this.marks[mark] === point ? mark : null;
  }

  // The cycle that a mark is the middle or the start of, or else the end of.
  cycleOf(mark) {
    const cycle = firstThat(this.cycleCount, (it) => this.firstMarks[it] > mark) - 1;
    return cycle >= 0 && mark <= this.firstMarks[cycle] + 2 ? cycle : null;
  }

  // A length between two marks: in rows, in time, and in the unit that the page shows.
  length(earlier, later, stored) {
    const inRows = this.rowOf(later) - this.rowOf(earlier);
    const inTime = stored === AS_ROWS_SAY ? inRows * data.step : (stored ?? null);
    return { inRows, inTime, shown: this.tables.timed ? inTime : inRows };
  }

  sinceTurn = (mark) => (mark > 0 ? this.length(mark - 1, mark, this.tables.sinceTurn?.[mark - 1]) : null);

  intervalOf(mark) {
    const event = this.listedFrom(mark);
    const { hasInterval, inTime } = this.tables;
    return hasInterval[event] ? this.length(mark - 2, mark, inTime?.interval[event]) : null;
  }

  // The rate of a cycle if times have a unit, and else its interval.
  paceOf = (cycle) => this.tables.pace[cycle];

  // The cycle of an event, or what is known of it if it is not whole.
  cycleAround(mark) {
    const number = this.cycleOf(mark);
    const peak = this.marks[mark];
    const own = { peak, interval: this.intervalOf(mark), episode: this.episodeOf[this.listedFrom(mark)] };
    if (number !== null) return { ...own, ...this.cycle(number) };
    return { ...own, flags: [], provisional: this.isProvisional(mark), isRounded: isRounded(peak) };
  }

  cycle(number) {
    const { inTime, cells } = this.tables;
    const first = this.firstMarks[number];
    const three = [first, first + 1, first + 2];
    const [start, peak, end] = three.map((mark) => this.marks[mark]);
    const height = sizeOf(peak) - (sizeOf(start) / 2 + sizeOf(end) / 2);
    return {
      ...Object.fromEntries(Object.entries(cells).map(([name, column]) => [name, column[number]])),
      start,
      end,
      amplitude: this.view.inverted ? -height : height,
      isRounded: [start, peak, end].some(isRounded),
      rise: this.length(first, first + 1, inTime?.rise[number]),
      fall: this.length(first + 1, first + 2, inTime?.fall[number]),
      duration: this.length(first, first + 2, inTime?.duration[number]),
      provisional: three.some(this.isProvisional),
    };
  }
}
