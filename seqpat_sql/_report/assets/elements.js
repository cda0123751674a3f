// What the pictures and tables share. Users' text enters the page only as text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function svgElement(tag, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function button(className, onClick, ...children) {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

function place(target, box) {
  for (const [side, pixels] of Object.entries(box)) target.style[side] = `${pixels}px`;
}

const number = (value) => value.toLocaleString("en-US");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const rowRange = (first, last) => (first === last ? number(first) : `${number(first)}–${number(last)}`);
const supportText = (count) => counted(count, data.by.slice(0, -1));

// Only what always holds reads as 100%.
function percent(share, digits = 0) {
  if (share > 0.99 && share < 1) digits = 1;
  const step = 10 ** -digits;
  if (share > 0 && share * 100 < step) return `<${step.toFixed(digits)}%`;
  return `${Math.min(share * 100, share < 1 ? 100 - step : 100).toFixed(digits)}%`;
}

// The most frequent items each get a colour, which they keep everywhere.
const COLOURS = 14;
const colourOf = new Map([...root.children.keys()].slice(0, COLOURS).map((item, n) => [item, n]));

function coloured(target, item) {
  target.style.setProperty("--item", `var(--colour-${colourOf.get(item) ?? "other"})`);
  return target;
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `500 12px ${getComputedStyle(document.body).fontFamily}`;
const widthOf = (text) => ruler.measureText(text).width;

// Cuts the middle out of a long label, since URLs and paths differ mostly at the end.
function fitted(text, width) {
  if (widthOf(text) <= width) return text;
  const letters = [...text];
  const keeping = (count) => {
    const head = letters.length > 28 ? Math.floor(count / 4) : Math.ceil(count * 0.7);
    return `${letters.slice(0, head).join("")}…${letters.slice(letters.length - count + head).join("")}`;
  };
  let [low, high] = [0, letters.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (widthOf(keeping(middle)) <= width) low = middle;
    else high = middle - 1;
  }
  return keeping(low);
}

function chip(item, width = 250) {
  const label = fitted(texts[item], width);
  const made = coloured(element("bdi", "chip", label), item);
  if (label !== texts[item]) made.title = texts[item];
  return made;
}

// Items joined by arrows. A rule's double arrow stands before item number `cut`.
// With `whole`, the last item is not shortened.
function chain(items, { cut, whole, joint = " → " } = {}) {
  const steps = items.map((item, at) => {
    const arrow = at === cut ? element("span", "implies", " ⇒ ") : element("span", "arrow", joint);
    const width = whole && at === items.length - 1 ? Infinity : undefined;
    return element("span", "step", at ? arrow : "", chip(item, width));
  });
  return element("span", "chain", ...steps);
}

// Fills a pager, and keeps the keyboard's focus in it.
function fillPager(pager, text, onPrevious, onNext) {
  const focused = [...pager.querySelectorAll("button")].indexOf(document.activeElement);
  const turns = Object.entries({ Previous: onPrevious, Next: onNext }).map(([name, turn]) =>
    Object.assign(button("plain", turn, name), { disabled: !turn }),
  );
  pager.replaceChildren(element("span", "", text), ...(onPrevious || onNext ? turns : []));
  if (focused >= 0) turns[turns[focused].disabled ? 1 - focused : focused].focus();
}

const tooltip = byId("tooltip");
const hideTooltip = () => (tooltip.hidden = true);

function showTooltip(lines, x, y) {
  tooltip.replaceChildren(...lines.map((line) => element("div", "", line)));
  tooltip.hidden = false;
  place(tooltip, { left: 0, top: 0 });
  const { width, height } = tooltip.getBoundingClientRect();
  place(tooltip, {
    left: Math.max(8, Math.min(x + 14, document.documentElement.clientWidth - width - 8)),
    top: Math.max(8, y + height + 24 > innerHeight ? y - height - 12 : y + 16),
  });
}

function addTooltip(target, lines) {
  target.addEventListener("pointermove", (event) => showTooltip(lines(), event.x, event.y));
  target.addEventListener("focus", () => {
    const box = target.getBoundingClientRect();
    if (target.matches(":focus-visible")) showTooltip(lines(), box.left, box.bottom - 10);
  });
  target.addEventListener("pointerleave", hideTooltip);
  target.addEventListener("blur", hideTooltip);
}

function patternLines(node) {
  const whole = data.by === "sequences" ? "sequences" : "events";
  const share = percent(node.share, 1);
  return [
    chain(node.items, { whole: true }),
    `${counted(node.occurrences, "occurrence")} in ${counted(node.sequences, "sequence")}`,
    node.parent === root
      ? `${share} of all ${whole}`
      : `Confidence of the last step: ${share} of ${supportText(node.parent.support)}`,
  ];
}

// A picture is one stop for the Tab key. The arrow keys move to the nearest button that way.
function addArrowKeys(picture, onEscape) {
  picture.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return onEscape();
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way || event.altKey || event.metaKey) return;
    event.preventDefault();
    const corner = (each) => [parseFloat(each.style.left), parseFloat(each.style.top)];
    const [left, top] = corner(event.target);
    let [nearest, least] = [event.target, Infinity];
    for (const other of picture.querySelectorAll("button")) {
      const [x, y] = [corner(other)[0] - left, corner(other)[1] - top];
      if (way[0] ? x * way[0] <= 0 : x !== 0 || y * way[1] <= 0) continue;
      // A block's parent starts at or above it.
      const distance = Math.abs(x) * 1e4 + Math.abs(y) + (way[0] < 0 && y > 0.01 ? 1e3 : 0);
      if (distance < least) [nearest, least] = [other, distance];
    }
    setTabStop(picture, nearest, true);
  });
}

function setTabStop(picture, chosen, takeFocus) {
  for (const each of picture.querySelectorAll("button")) each.tabIndex = each === chosen ? 0 : -1;
  if (takeFocus) chosen?.focus();
}
