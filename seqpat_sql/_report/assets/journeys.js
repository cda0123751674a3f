// How sequences begin and end, which of them are alike, and how long their steps take.

const ofAll = (sequences, digits) => percent(sequences / data.sequences, digits);
const ofClosed = (sequences) => percent(sequences / data.closedSequences);

// Each node's children add up to it: the steps that are held, the rest, and those that end there.
function journeyTree() {
  const nodes = new Map();
  for (const [items, support, stopped] of data.journeys) {
    const parent = items.length ? nodes.get(String(items.slice(0, -1))) : undefined;
    const node = { parent, items, row: nodes.size, item: items.at(-1), support, stopped, children: [] };
    parent?.children.push(node);
    nodes.set(String(items), node);
  }
  for (const parent of nodes.values()) {
    const others = parent.support - parent.stopped - totalSupport(parent.children);
    const add = (kind, label, support) =>
      support && parent.children.push({ parent, items: parent.items, kind, label, support, children: [] });
    add("others", parent.children.length ? "Other steps" : "Goes on", others);
    add("ends", "Ends", parent.stopped);
    for (const child of parent.children) child.share = child.support / parent.support;
    if (data.outcomes) addOutcomes(parent);
  }
  return nodes.get("");
}

const journeyRoot = journeyTree();

const journeyIcicle = journeyRoot && new Icicle("journey-icicle", {
  root: journeyRoot,
  name: "From the start",
  unit: "sequence",
  children: (node) => node.children,
  summary: (node) =>
    `Start${node.items.map((item) => ` → ${texts[item]}`).join("")}${node.kind ? ` (${node.label})` : ""}: ` +
    counted(node.support, "sequence"),
  lines: (node) => [
    element("span", "", chain(node.items, { whole: true }), node.kind ? ` ${node.label}` : ""),
    `${counted(node.support, "sequence")}: ${ofAll(node.support, 1)} of all` +
      (node.parent === journeyRoot ? "" : `, and ${percent(node.share, 1)} of the step before`),
    node.stopped ? `Ending here: ${number(node.stopped)} (${percent(node.stopped / node.support, 1)})` : "",
  ],
  isPale: () => false,
  onDrawn: data.outcomes && drawOutcomes,
});

const TIME_UNITS = [["d", 86400], ["h", 3600], ["m", 60], ["s", 1]];

// The two largest units, as in "7m 54s".
function duration(seconds) {
  if (seconds < 0) return `−${duration(-seconds)}`;
  if (seconds < 59.95) return seconds && seconds < 1 ? `${Number((seconds * 1000).toPrecision(3))}ms` : `${Number(seconds.toFixed(1))}s`;
  const at = TIME_UNITS.findIndex(([, size]) => Math.round(seconds) >= size);
  const [[large, largeSize], [small, smallSize]] = TIME_UNITS.slice(at);
  const [count, ratio] = [Math.round(seconds / smallSize), largeSize / smallSize];
  return `${number(Math.floor(count / ratio))}${large}${count % ratio ? ` ${count % ratio}${small}` : ""}`;
}

// A run of one item is shown once, with its length.
function foldedChain(items, length) {
  const runs = [];
  for (const item of items) {
    if (runs.at(-1)?.item === item) runs.at(-1).count += 1;
    else runs.push({ item, count: 1 });
  }
  const made = chain(runs.map((run) => run.item));
  runs.forEach(({ count }, at) => count > 1 && made.children[at].append(element("span", "times", ` ×${count}`)));
  if (length > items.length) made.append(element("span", "arrow", ` → ${number(length - items.length)} more`));
  return made;
}

const sharedVariants = data.variants.filter(([, , sequences]) => sequences > 1);

function drawJourneys() {
  byId("journeys").hidden = !journeyRoot;
  if (data.outcomes) addOutcomeKeys();
  byId("endings-cover").textContent = byId("times-cover").textContent = countedBefore(data.openFrom);
  fillList("endings", data.endings.map(([item, sequences, occurrences]) => [
    chip(item, 150),
    number(sequences),
    ofClosed(sequences),
    percent(sequences / occurrences),
  ]));

  fillList("variants", sharedVariants.map(([items, length, sequences, key]) => [
    foldedChain(items, length),
    measure(ofAll(sequences, 1), sequences / sharedVariants[0][2]),
    number(sequences),
    element("bdi", "whole-key", texts[key]),
  ]));
  const covered = sum(sharedVariants, ([, , sequences]) => sequences);
  byId("variants").hidden = !data.variants.length;
  byId("variants-cover").textContent = covered
    ? `These cover ${ofAll(covered)} of the sequences.`
    : "No two sequences are alike.";

  const slowest = Math.max(...data.times.map(([, , median]) => median));
  fillList("times", data.times.map(([items, occurrences, median, p95]) => [
    chain(items),
    measure(duration(median), slowest > 0 ? median / slowest : 0),
    duration(p95),
    number(occurrences),
  ]));
}
