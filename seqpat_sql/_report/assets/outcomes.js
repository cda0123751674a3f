// Beside the journeys: how the sequences of each row end, however many steps later that is.

const THINNEST_ROW = 13;

const outcomeItems = data.outcomes?.items ?? [];
const addedUp = (lists) => lists.reduce((all, list) => all.map((count, at) => count + list[at]), Array(outcomeItems.length + 1).fill(0));

// Call it for a path once its children are complete.
function addOutcomes(node) {
  const [{ row }, { counts }] = [node, data.outcomes];
  const ending = addedUp([]);
  ending[outcomeItems.includes(node.item) ? outcomeItems.indexOf(node.item) : outcomeItems.length] = data.outcomes.stopped[row];
  const known = addedUp([ending, ...node.children.filter((child) => !child.kind).map((child) => counts[child.row])]);
  node.outcomes = counts[row];
  for (const child of node.children) {
    if (child.kind) child.outcomes = child.kind === "ends" ? ending : counts[row].map((count, at) => count - known[at]);
  }
}

// Each row is some neighbouring blocks. It follows the blocks as far as they are drawn and tall enough.
function outcomeRows(parent, columns, scale) {
  const isTall = (node) => node.support * scale >= THINNEST_ROW;
  const rows = [];
  for (const node of parent.children) {
    const last = rows.at(-1);
    if (columns > 1 && node.children.some(isTall)) rows.push(...outcomeRows(node, columns - 1, scale));
    else if (!isTall(node) && last?.isThin && last.nodes[0].parent === parent) last.nodes.push(node);
    else rows.push({ nodes: [node], isThin: !isTall(node) });
  }
  return rows;
}

const outcomeName = (at) => texts[outcomeItems[at]] ?? "Other";

function outcomePart(at, className, ...children) {
  const kind = at < outcomeItems.length ? "" : "others";
  const part = element("span", `${className} ${kind}`, ...children);
  part.style.setProperty("--item", `var(--outcome-${at})`);
  return part;
}

function drawOutcomes(zoomed, columns, scale) {
  byId("outcomes").replaceChildren(...outcomeRows(zoomed, columns, scale).map(({ nodes }) => {
    const height = totalSupport(nodes) * scale;
    const counts = addedUp(nodes.map((node) => node.outcomes));
    const sequences = sum(counts, (count) => count);
    const said = counts.flatMap((count, at) => (count ? [`${outcomeName(at)}: ${number(count)} (${percent(count / sequences)})`] : []));
    const row = element("div", "", ...counts.map((count, at) => {
      const share = count / (sequences || 1);
      const part = outcomePart(at, "outcome", share >= 0.22 && height >= SLIM ? percent(share) : "");
      part.style.width = `${100 * share}%`;
      return part;
    }));
    const path = nodes.length > 1 ? nodes[0].parent.items : nodes[0].items;
    const label = nodes.length > 1 ? "Rarer ways" : (nodes[0].label ?? "");
    Object.assign(row, { role: "img", ariaLabel: `${spelled(path)} (${label}) ends with ${said.join("; ")}` });
    place(row, { height });
    addTooltip(row, () => [element("span", "", chain(path), ` ${label}`), `Of ${counted(sequences, "sequence")}, the last item is`, ...said]);
    return row;
  }));
}

function addOutcomeKeys() {
  byId("journeys").classList.add("with-outcomes");
  const keys = Array.from({ length: outcomeItems.length + 1 }, (_, at) => outcomePart(at, "key outcome", element("bdi", "", fitted(outcomeName(at), 160))));
  byId("outcome-keys").append(`How ${data.openFrom ? "the older sequences of " : ""}each row end${data.openFrom ? "" : "s"}:`, ...keys);
}
