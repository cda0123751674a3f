// The pattern tree as an icicle that grows to the right, so that labels read across.

const icicle = byId("icicle");
const LABELLED = 17; // The height that a label needs,
const SLIM = 12; // and one in small type.
const THINNEST = 3;
const BACK_WIDTH = 26;

let zoomed = root;
let icicleTurn = 0;
// Blocks are kept between drawings, so that they glide to their new places.
let blocks = new Map();

// The first column is shown a page at a time: as many items as can each have a label.
function columnPages(nodes, height) {
  const pages = [];
  let sum = Infinity;
  for (const node of nodes) {
    if ((node.support / (sum + node.support)) * height < LABELLED) {
      pages.push([]);
      sum = 0;
    }
    pages.at(-1).push(node);
    sum += node.support;
  }
  return pages;
}

function layOut(nodes, column, top, scale, columns, boxes) {
  for (const [at, node] of nodes.entries()) {
    const height = node.support * scale;
    if (height < THINNEST) {
      const rest = nodes.slice(at);
      const restHeight = totalSupport(rest) * scale;
      if (restHeight >= THINNEST) boxes.push({ rest, column, top, height: restHeight });
      break;
    }
    const children = frequentChildren(node);
    const isLast = column + 1 === columns;
    boxes.push({ node, column, top, height, continues: isLast && children.length > 0 });
    if (!isLast) {
      // By sequences, the children's supports can add up to more than their parent's.
      const whole = Math.max(node.support, totalSupport(children));
      layOut(children, column + 1, top, height / whole, columns, boxes);
    }
    top += height;
  }
  return boxes;
}

function zoomTo(node, revealed = zoomed) {
  const hadFocus = icicle.parentNode.contains(document.activeElement);
  zoomed = node;
  const pages = columnPages(frequentChildren(node), icicle.clientHeight);
  icicleTurn = Math.max(0, pages.findIndex((page) => page.includes(revealed)));
  hideTooltip();
  drawIcicle();
  setTabStop(icicle, blocks.get(revealed) ?? blocks.values().next().value, hadFocus);
}

const zoomIn = (node) => (frequentChildren(node).length ? zoomTo(node) : zoomTo(node.parent, node));
const zoomOut = () => zoomed !== root && zoomTo(zoomed.parent);

function showInTree(node) {
  zoomTo(node.parent, node);
  icicle.parentNode.scrollIntoView();
  setTabStop(icicle, blocks.get(node), true);
}

function lightPath(node) {
  for (const [other, block] of blocks) {
    const onPath = node && other.items.every((item, at) => node.items[at] === item);
    block.classList.toggle("lit", Boolean(onPath));
  }
}

function newBlock(node) {
  const block = coloured(button("block", () => zoomIn(node)), node.item);
  block.setAttribute("aria-label", `${spelled(node.items)}: ${supportText(node.support)}`);
  addTooltip(block, () => patternLines(node));
  block.addEventListener("pointerenter", () => lightPath(node));
  block.addEventListener("pointerleave", () => lightPath(null));
  return block;
}

function labelBlock(block, { node, height, continues }, width) {
  block.classList.toggle("pale", node.parent !== root && !isConfident(node));
  block.classList.toggle("continues", continues);
  block.classList.toggle("tall", height >= 38);
  block.classList.toggle("slim", height < LABELLED - 1);
  block.replaceChildren();
  if (height < SLIM) return;
  const count = number(node.support);
  const room = width - (continues ? 22 : 14);
  block.append(element("bdi", "", fitted(texts[node.item], room)));
  if (height >= 38) block.append(element("small", "", `${count} · ${percent(node.share)}`));
  else if (widthOf(`${texts[node.item]}  ${count}`) < room) block.append(element("small", "", count));
}

function restBlock(rest) {
  const block = element("div", "block rest");
  block.addEventListener("click", () => zoomTo(rest[0].parent, rest[0]));
  addTooltip(block, () => [chain(rest[0].parent.items), `then ${counted(rest.length, "rarer item")}`]);
  return block;
}

function drawIcicle() {
  while (zoomed !== root && !frequentChildren(zoomed).length) [zoomed, icicleTurn] = [zoomed.parent, 0];
  const [width, height] = [icicle.clientWidth, icicle.clientHeight];
  const siblings = frequentChildren(zoomed);
  const pages = columnPages(siblings, height);
  icicleTurn = Math.max(0, Math.min(icicleTurn, pages.length - 1));
  const first = pages[icicleTurn] ?? [];

  const indent = zoomed === root ? 0 : BACK_WIDTH;
  const hasLongLabels = first.some((node) => widthOf(texts[node.item]) > 150);
  const most = Math.max(2, Math.floor((width - indent) / (hasLongLabels ? 200 : 118)));
  const boxes = layOut(first, 0, 0, height / totalSupport(first), most, []);
  const columnWidth = (width - indent) / Math.max(2, ...boxes.map((box) => box.column + 1));

  const drawn = new Map();
  const extras = [];
  for (const box of boxes) {
    const block = box.rest ? restBlock(box.rest) : (blocks.get(box.node) ?? newBlock(box.node));
    place(block, {
      left: indent + box.column * columnWidth,
      top: box.top,
      width: columnWidth - 2,
      height: Math.max(box.height - 1, 1),
    });
    if (box.rest) {
      extras.push(block);
    } else {
      labelBlock(block, box, columnWidth);
      drawn.set(box.node, block);
    }
  }
  if (zoomed !== root) extras.push(backBlock(height));
  if (!first.length) extras.push(element("p", "nothing", "No pattern reaches this support."));

  const kept = new Set(drawn.values());
  for (const child of [...icicle.children]) if (!kept.has(child)) child.remove();
  icicle.append(...[...kept].filter((block) => !block.isConnected), ...extras);
  blocks = drawn;
  setTabStop(icicle, blocks.get(first[0]));
  drawBreadcrumb();
  drawIciclePager(siblings, first);
}

function backBlock(height) {
  const block = coloured(button("block back", zoomOut, "‹"), zoomed.item);
  block.setAttribute("aria-label", "Zoom out");
  place(block, { left: 0, top: 0, width: BACK_WIDTH - 2, height: height - 1 });
  addTooltip(block, () => patternLines(zoomed));
  return block;
}

function drawBreadcrumb() {
  const trail = [];
  for (let node = zoomed; node !== root; node = node.parent) {
    const crumb = button("crumb", () => zoomTo(node), chip(node.item, 160));
    trail.unshift(element("span", "arrow", node.parent === root ? "/" : "→"), crumb);
  }
  const support = zoomed === root ? "" : element("span", "quiet", supportText(zoomed.support));
  const start = button("crumb", () => zoomTo(root), "All patterns");
  byId("breadcrumb").replaceChildren(start, ...trail, support);
}

function drawIciclePager(siblings, shown) {
  const start = siblings.indexOf(shown[0]);
  const end = start + shown.length;
  const all = counted(siblings.length, zoomed === root ? "first item" : "next item");
  const turn = (by) => () => {
    icicleTurn += by;
    drawIcicle();
  };
  fillPager(
    byId("icicle-pager"),
    shown.length < siblings.length ? `${rowRange(start + 1, end)} of ${all}` : all,
    start > 0 ? turn(-1) : null,
    shown.length && end < siblings.length ? turn(1) : null,
  );
}

addArrowKeys(icicle, zoomOut);
