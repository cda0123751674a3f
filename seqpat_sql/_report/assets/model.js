// The pattern tree, and the rules that follow from it.

const data = JSON.parse(document.getElementById("data").textContent);
const total = data.by === "sequences" ? data.sequences : data.events;

// Control characters, and the marks that reorder text on screen, are spelled out.
const texts = data.texts.map(spelledOut);

function spelledOut(text) {
  return text.replace(
    /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const root = { items: [], support: total, children: new Map() };
const patterns = [];
for (const [parentRow, item, occurrences, sequences, places] of data.patterns) {
  const parent = patterns[parentRow] ?? root;
  const support = data.by === "sequences" ? sequences : occurrences;
  const node = {
    parent, item, occurrences, sequences, places, support,
    items: [...parent.items, item],
    share: support / parent.support,
    // The suffix link: this pattern without its first item.
    link: parent === root ? root : parent.link.children.get(item),
    children: new Map(),
  };
  parent.children.set(item, node);
  patterns.push(node);
}

const rules = patterns.flatMap(rulesOf);

function rulesOf(pattern) {
  const suffixes = [pattern];
  while (suffixes.at(-1) !== root) suffixes.push(suffixes.at(-1).link);
  const found = [];
  for (let antecedent = pattern.parent; antecedent !== root; antecedent = antecedent.parent) {
    const { support } = pattern;
    const confidence = support / antecedent.support;
    if (confidence < data.minConfidence) break;
    const cut = antecedent.items.length;
    // By sequences, an item that every sequence holds could never have a lift above 1.
    const lift = (pattern.occurrences * data.events) / (antecedent.occurrences * suffixes[cut].occurrences);
    const isConcise = antecedent === pattern.parent && suffixes.slice(1, -2).every((shorter) => improves(pattern, shorter));
    const eachTime = pattern.occurrences / antecedent.occurrences;
    found.push({ pattern, cut, support, confidence, eachTime, lift, isConcise });
  }
  return found;
}

// Whether its last step is 5 points surer than that of `shorter`. Whole numbers keep the edge exact.
function improves(pattern, shorter) {
  const [a, b, c, d] = [pattern, pattern.parent, shorter, shorter.parent].map((node) => BigInt(node.support));
  return 20n * (a * d - c * b) >= b * d;
}

// The page opens where its rows are complete, unless that would show none.
const opensComplete = patterns[0]?.support >= data.patternsCompleteFrom;

// Where the sliders stand.
const thresholds = { support: opensComplete ? data.patternsCompleteFrom : data.minSupport, confidence: data.minConfidence };

const sum = (rows, size) => rows.reduce((all, row) => all + size(row), 0);
const largest = (rows, size) => rows.reduce((best, row) => (size(row) > size(best) ? row : best), rows[0]);
const isFrequent = (row) => row.support >= thresholds.support;
const isConfident = (node) => node.share >= thresholds.confidence;
const frequentChildren = (node) => [...node.children.values()].filter(isFrequent);
const totalSupport = (nodes) => sum(nodes, (node) => node.support);
const spelled = (items) => items.map((item) => texts[item]).join(" → ");
