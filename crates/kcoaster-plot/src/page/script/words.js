// What the page says: of the answer, of what is on view, of what it lacks, and in its legend.

function aboutScore({ kind, score, peaks }) {
  if (kind === "turns") return "Exact turns have no score: noise has them too.";
  if (score === null) return "No score: that takes two whole cycles.";
  return `${peaks > 0 ? "Score" : "Best score"} ${score}. Above 0, turns are taken for cycles.`;
}

function fillVerdict(view) {
  const missing = data.rows - data.present;
  $("summary").textContent = capital(view.headline) + (missing > 0 ? `; ${whole(missing)} missing` : "");
  $("score").textContent = aboutScore(view);
  $("remarks").replaceChildren();
  const why = view === opening && data.remark ? [data.remark] : [];
  for (const remark of [...view.remarks, ...data.remarks[view.kind], ...why]) {
    const sentence = add($("remarks"), "p", { class: "notice" });
    // The library puts a row between two NULs.
    `${capital(remark).replace(/\.$/, "")}.`.split("\0").forEach((piece, nth) => {
      if (nth % 2 === 0) return sentence.append(piece);
      const point = pointFrom(Number(piece));
      if (rows[point] !== Number(piece)) return sentence.append(`row ${piece}`);
      add(sentence, "a", { href: "#series" }, placeOf(point)).onclick = (event) => {
        event.preventDefault();
        goTo(point, rows[point] - LEAST_SPAN * 10, rows[point] + LEAST_SPAN * 10);
      };
    });
  }
}

function aboutRange() {
  const { answer, from, to } = state;
  const [first, end] = [pointFrom(from), pointAfter(to)];
  if (first === end) return bucket > 1 ? "The page holds no row of this stretch." : "No values in this stretch.";
  const [start, stop] = [answer.markFrom(first), answer.markFrom(end)];
  let peaks = 0;
  for (let mark = start; mark < stop; mark++) peaks += answer.kindOf(mark) === "peak";
  const marks = `${counted(peaks, "peak")} and ${counted(stop - start - peaks, "valley")} on view`;
  return `${nameOf(first)} to ${nameOf(end - 1)}${to > answer.view.until ? "" : `: ${marks}`}`;
}

function aboutPoint(point) {
  const { answer } = state;
  const mark = answer.markAt(point);
  const facts = [
    indexOf(point) ? `index ${indexOf(point)}` : `row ${rows[point]}`,
    mark !== null && answer.kindOf(mark),
    mark !== null && answer.isProvisional(mark) && "provisional",
    answer.isWild[point] && "wild",
    point === state.held && "held",
  ];
  const text = `${timeOf(point) && `${timeOf(point)}: `}${shownValue(point)} (${facts.filter(Boolean).join(", ")})`;
  if (mark === null || answer.isExact) return text;
  const number = answer.cycleOf(mark);
  if (number === null) return `${text}. It is in no whole cycle.`;
  const cycle = answer.cycleAround(answer.firstMarks[number] + 1);
  const interval = cycle.interval?.shown ?? null;
  const figures = [
    `amplitude ${amplitudeOf(cycle)}`,
    interval !== null && `interval ${figure(interval, 4)} ${answer.unit}`,
    cycle.flags.length > 0 && `flagged ${cycle.flags.join(" and ")}`,
  ];
  return `${text}. Its cycle: ${figures.filter(Boolean).join(", ")}.`;
}

// ---- Commands

const CONTEXT_CYCLES = 32; // to each side of a stretch that is searched alone
const MOST_CONTEXT = 500_000; // rows to each side, so that its page still holds every row

// What follows `-k` in the command of a view: its k, its period and its least amplitude.
function choiceOf(view, period = view.option ?? data.hints[0]) {
  if (view.kind === "turns") return view.k;
  const k = view.automatic ? (data.python ? '"auto"' : "auto") : view.k;
  return [k, period, !view.alone && data.hints[1]].filter(Boolean).join(data.python ? ", " : " ");
}

const commandOf = (view) => data.commands[view.kind]?.[0].join(choiceOf(view)) ?? "";

// The command for a page of the stretch on view. Cycles are judged among all the others, so that is
// this page again, zoomed in. Turns, and cycles beyond those that fit a page, are searched afresh.
function partCommand() {
  const { view } = state.answer;
  if (view.kind === "turns" || state.to > view.until) return searchOfPart(view);
  const [first, last] = [Math.floor(state.from), Math.ceil(state.to)];
  const zoom = data.python ? `.to_html("part.html", zoom=(${first}, ${last}))` : ` --zoom ${first}:${last} --plot part.html`;
  return commandOf(view) + zoom;
}

// A short stretch alone has too little evidence of cycles, so this takes in their neighbours and asks
// for their period.
function searchOfPart(view) {
  const period = view.period ?? 0;
  const margin = Math.min(CONTEXT_CYCLES * period, MOST_CONTEXT);
  const [from, to] = [Math.max(state.from - margin, 0), Math.min(state.to + margin, lastRow)];
  let bounds = [Math.floor(from), Math.ceil(to) + 1];
  if (!data.python) {
    // The nearest points at the edges or beyond them that can be named.
    const byLabel = data.points.shuffled && labels;
    const named = byLabel ? labelOf : indexOf;
    let [first, last] = [Math.max(pointAfter(from) - 1, 0), Math.min(pointFrom(to), pointCount - 1)];
    while (first > 0 && !named(first)) first--;
    while (last < pointCount - 1 && !named(last)) last++;
    while (last > first && !named(last)) last--;
    bounds = [named(first), named(last)];
    if (byLabel) bounds = bounds.map((label) => `'${label.replaceAll("'", "'\\''")}'`);
    else bounds = bounds.sort((a, b) => a - b).map((index) => `index:${index}`);
  }
  const option = period && view.automatic ? `${data.python ? "period=" : "--period "}${figure(period)}` : undefined;
  const between = [...bounds, choiceOf(view, option), ""];
  return data.commands[view.kind]?.[1]?.map((piece, nth) => piece + between[nth]).join("") ?? "";
}

async function copy(code, button) {
  getSelection().selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch {
    // A page that may not use the clipboard can often still copy its selection.
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
}

// ---- What stays the same in every view

const viewOf = (option) => data.views.find((view) => view.option === option);

function fillLacks() {
  const { rounded, strides = {} } = data.points;
  const { until } = opening;
  const hasPart = data.commands[opening.kind][1] !== null;
  const thinned = Object.entries(strides).filter(([, stride]) => stride > 1);
  const lacks = [
    bucket > 1 &&
      `This series is too long for a page to hold every row. It has the peaks and valleys, and the lowest and highest ` +
        `of every ${whole(bucket)} values, but not the rollercoaster's line. Where the detail ends, only those are drawn, as dots.`,
    until && `The answer at which the page opens has too many marks: they and its table end at ${placeOf(pointFrom(until))}.`,
    ...data.scales.map(([, option]) => !viewOf(option) && `The answer for ${option} would take too much time or room.`),
    rounded && "To fit the page, the values that are shown with ≈ were rounded.",
    ...thinned.map(([name, stride]) => `Only 1 in ${whole(stride)} rows has its ${{ labels: "label", indices: "index", names: "exact value" }[name]} here.`),
  ].filter(Boolean);
  $("lacks").hidden = lacks.length === 0;
  $("part-bar").hidden = !hasPart;
  const kept = data.zoom && "The rows at which it opened keep their detail as far as there is room.";
  $("detail").textContent = [...lacks, kept ?? "", hasPart ? "This makes a page around the stretch on view:" : ""].join(" ");
}

function fillLegend() {
  const block = "M1,1H17V13H1z";
  const hasWild = data.views.some((view) => view.hasWild);
  const entries = [
    ["series", "M0,7H18", "the series"],
    ["value dots", "M4,7h0M14,7h0", "its single values"],
    bucket === 1 && ["line", "M0,7H18", "the rollercoaster"],
    ["peak mark", `M9,7${triangle(5, true)}`, "peak"],
    ["valley mark", `M9,7${triangle(5, false)}`, "valley"],
    pointCount > 100 && ["peak dots dense", "M3,7h0M6,5h0M9,8h0M12,6h0M15,7h0", "marks too close to tell apart"],
    ["peak hollow", `M9,7${triangle(5, true)}`, "provisional: beside an end, a rest or a gap, so more data could move it", "of-cycles"],
    ["rest", block, "outside the episodes", "of-cycles"],
    ["rate dots", "M4,7h0M14,7h0", "the rate or interval of a cycle", "of-cycles"],
    ["flag span", "M1,5H17V10H1z", "flagged: long, short, unlike its neighbours, or with a gap", "of-cycles"],
    ["rate tint", block, "the cycle that is held", "of-cycles"],
    holes.length > 0 && ["hole", "M9,0V14", "a hole in the times"],
    hasWild && ["wild", `M9,7${CROSS}`, "a wild value, at the edge if it is off the scale"],
  ];
  for (const [style, d, text, only = ""] of entries.filter(Boolean)) {
    const item = add($("legend"), "li", { class: only });
    add(add(item, "svg", { "aria-hidden": true }), "path", { class: style, d });
    item.append(text);
  }
  add($("legend"), "li", {}, "k: each rise and fall of the rollercoaster has at least k distinct values, so a greater k passes over more wiggles.");
}

function fillProfileNote() {
  const MOST_NAMED = 8;
  const ks = data.leftOut.slice(0, MOST_NAMED).join(", ") + (data.leftOut.length > MOST_NAMED ? " and others" : "");
  $("profile-note").textContent =
    "Click to choose a k. A level stretch suggests a scale, but noise and random walks may have one too." +
    (ks && ` The slider leaves out k = ${ks}, which would take too much time or room; the command below takes any k.`);
}

// The button of each view that has one.
const buttons = new Map();

// The cycles at a given k, the automatic answer and each scale that it names. A page of turns has
// only a way back to its own k.
function fillButtons() {
  const automatic = data.views.find((view) => view.automatic && !view.option);
  const offer = (view, text) => view && buttons.set(view, add($("scales"), "button", { type: "button" }, text));
  if (opening.kind === "turns") buttons.set(opening, $("back"));
  else if (opening !== automatic) offer(opening, `Cycles read at k = ${opening.k}`);
  offer(automatic, `${data.hints.some(Boolean) ? "As asked" : "Automatic"}: ${automatic?.span ?? automatic?.headline}`);
  for (const [span, option] of data.scales) offer(viewOf(option), `${automatic?.peaks === 0 ? "Nearest" : "Also"}: ${span}`);
  for (const [view, button] of buttons) button.onclick = () => show(view);
  $("back").textContent = `Back to ${opening.k}`;
  [$("rhythms").hidden, $("back").hidden] = [opening.kind === "turns", opening.kind !== "turns"];
}
