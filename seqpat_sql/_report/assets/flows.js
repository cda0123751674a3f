// The strongest pairs of items, as bands from a column of items to a column of their followers.
// Two columns can show loops and repeats, which a layered Sankey diagram cannot.

const flows = byId("flows");
const pairs = patterns.filter((pattern) => pattern.items.length === 2);
const MOST_BANDS = 30;
const MOST_ENDS = 14;
const END_GAP = 7;
const END_HEIGHT = 13; // With the gap, room for a label.
const TALLEST_END = 200;
const BAR_WIDTH = 8;

let pickedItem = null;

function strongestPairs(candidates) {
  const sides = [new Set(), new Set()];
  const chosen = [];
  for (const pair of candidates) {
    pair.items.forEach((item, side) => sides[side].add(item));
    if (chosen.length === MOST_BANDS || sides.some((side) => side.size > MOST_ENDS)) break;
    chosen.push(pair);
  }
  return chosen;
}

function endsOf(bands, side) {
  const items = new Set(bands.map((band) => band.items[side]));
  const ends = [...items].map((item) => {
    const own = bands.filter((band) => band.items[side] === item);
    return { item, side, bands: own, support: totalSupport(own) };
  });
  return ends.sort((a, b) => b.support - a.support);
}

// Bands cross less when each end sits near the weighted middle of its partners.
function untangle(columns) {
  for (const side of [1, 0, 1, 0, 1]) {
    const rank = new Map(columns[1 - side].map((end, at) => [end.item, at]));
    const pull = (band) => rank.get(band.items[1 - side]) * band.support;
    const middle = (end) => end.bands.reduce((sum, band) => sum + pull(band), 0) / end.support;
    columns[side].sort((a, b) => middle(a) - middle(b));
  }
}

// Gives each end its slot, and each band its top at that end. Returns the pixels per support.
function stack(columns, height) {
  const slot = (end, scale) => Math.max(end.support * scale, END_HEIGHT);
  const needed = (ends, scale) => ends.reduce((sum, end) => sum + slot(end, scale) + END_GAP, -END_GAP);
  const overflows = (scale) => columns.some((ends) => needed(ends, scale) > Math.max(height, needed(ends, 0)));
  let scale = TALLEST_END / Math.max(...columns.flat().map((end) => end.support));
  while (overflows(scale)) scale *= 0.99;
  for (const [side, ends] of columns.entries()) {
    const rank = new Map(columns[1 - side].map((end, at) => [end.item, at]));
    let top = (height - needed(ends, scale)) / 2;
    for (const end of ends) {
      Object.assign(end, { top, height: slot(end, scale), bandTops: new Map() });
      end.bands.sort((a, b) => rank.get(a.items[1 - side]) - rank.get(b.items[1 - side]));
      let bandTop = top + (end.height - end.support * scale) / 2;
      for (const band of end.bands) {
        end.bandTops.set(band, bandTop);
        bandTop += band.support * scale;
      }
      top += end.height + END_GAP;
    }
  }
  return scale;
}

function bandShape(band, [left, right], [from, to], thickness) {
  const shape = coloured(svgElement("path"), band.items[0]);
  const middle = (left + right) / 2;
  const [fromFoot, toFoot] = [from + thickness, to + thickness];
  shape.setAttribute(
    "d",
    `M${left},${from} C${middle},${from} ${middle},${to} ${right},${to} V${toFoot}` +
      ` C${middle},${toFoot} ${middle},${fromFoot} ${left},${fromFoot} Z`,
  );
  shape.classList.toggle("pale", !isConfident(band));
  addTooltip(shape, () => patternLines(band));
  return shape;
}

function pickItem(item, side) {
  const hadFocus = flows.parentNode.contains(document.activeElement);
  const followed = item ?? pickedItem;
  pickedItem = item;
  hideTooltip();
  const ends = drawFlows();
  const own = ends.filter((end) => end.item === followed);
  setTabStop(flows, (own.find((end) => end.side === side) ?? own[0] ?? ends[0])?.button, hadFocus);
}

function endButton(end, labelWidth, scale, shapes) {
  const bar = element("span", "end-bar");
  place(bar, { width: BAR_WIDTH, height: Math.max(end.support * scale, 1) });
  const label = element("bdi", "", fitted(texts[end.item], labelWidth - BAR_WIDTH - 8));
  const pick = () => pickItem(pickedItem === end.item ? null : end.item, end.side);
  const made = coloured(button(end.side ? "end to" : "end from", pick, bar, label), end.item);
  made.setAttribute("aria-label", `${end.side ? "To" : "From"} ${texts[end.item]}`);
  made.setAttribute("aria-pressed", pickedItem === end.item);
  const strongest = [...end.bands].sort((a, b) => b.support - a.support).slice(0, 6);
  addTooltip(made, () =>
    strongest.map((band) =>
      element("span", "", chain(band.items), ` ${number(band.support)} · ${percent(band.share)}`),
    ),
  );
  const light = (on) => () =>
    shapes.forEach((shape, band) => shape.classList.toggle("dim", on && !end.bands.includes(band)));
  for (const name of ["pointerenter", "focus"]) made.addEventListener(name, light(true));
  for (const name of ["pointerleave", "blur"]) made.addEventListener(name, light(false));
  return made;
}

function drawFlows() {
  const candidates = pairs.filter(
    (pair) => isFrequent(pair) && (pickedItem === null || pair.items.includes(pickedItem)),
  );
  const bands = strongestPairs(candidates);
  const all = counted(candidates.length, "flow");
  fillPager(byId("flows-count"), bands.length < candidates.length ? `The top ${bands.length} of ${all}` : all);
  const reset = pickedItem === null ? "" : button("crumb", () => pickItem(null), "All flows");
  byId("flows-bar").replaceChildren(element("span", "", "From"), reset, element("span", "", "To"));
  if (!bands.length) {
    flows.replaceChildren(element("p", "nothing", "No pair of items to show at this support."));
    return [];
  }

  const columns = [endsOf(bands, 0), endsOf(bands, 1)];
  untangle(columns);
  const scale = stack(columns, flows.clientHeight);
  const ends = columns.flat();
  const widest = Math.max(...ends.map((end) => widthOf(texts[end.item])));
  const labelWidth = Math.min(Math.ceil(widest) + BAR_WIDTH + 10, flows.clientWidth * 0.33);
  const edges = [labelWidth, flows.clientWidth - labelWidth];

  const shapes = new Map();
  for (const band of bands) {
    const tops = ends.filter((end) => end.bandTops.has(band)).map((end) => end.bandTops.get(band));
    shapes.set(band, bandShape(band, edges, tops, Math.max(band.support * scale, 1)));
  }
  for (const end of ends) {
    end.button = endButton(end, labelWidth, scale, shapes);
    place(end.button, { left: end.side * edges[1], top: end.top, width: labelWidth, height: end.height });
  }
  const drawing = svgElement("svg");
  drawing.append(...shapes.values());
  flows.replaceChildren(drawing, ...ends.map((end) => end.button));
  setTabStop(flows, ends[0].button);
  return ends;
}

addArrowKeys(flows, () => pickItem(null));
