// Small helpers. The user's text reaches the page through `add` and textContent alone.

const SVG = "http://www.w3.org/2000/svg";

const $ = (id) => document.getElementById(id);
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const whole = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
// A number as the command spells it.
const spelled = (x) => String(x).replace("Infinity", "inf").replace("e+", "e");
const figure = (x, digits = 6) => ((x ?? null) === null ? "" : spelled(Number(x.toPrecision(digits))));

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(tag === "svg" ? SVG : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// The first number below `count` that passes `test`, or else `count`. All later ones must pass too.
function firstThat(count, test) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
