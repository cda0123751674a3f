// A tree as an icicle that grows to the right, so that labels read across.

const LABELLED = 17; // The height that a label needs,
const SLIM = 12; // and one in small type.
const THINNEST = 3;
const BACK_WIDTH = 26;

// As many items to a page as can each have a label.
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

// `tree` has the `root`, its `name`, and for any node its `children`, a `summary` for screen
// readers, tooltip `lines` and whether it `isPale`. With `isPaged`, the first column is shown a page
// at a time. A node with a `kind` is no item, and is drawn in that style under its own `label`.
// `onDrawn` is told the node that is zoomed to, the most columns, and the pixels for each of support.
class Icicle {
  turn = 0;
  // Blocks are kept between drawings, so that they glide to their new places.
  blocks = new Map();

  constructor(id, tree) {
    Object.assign(this, { picture: byId(id), tree, zoomed: tree.root });
    this.section = this.picture.closest("section");
    addArrowKeys(this.picture, () => this.zoomOut());
  }

  pages(node) {
    const children = this.tree.children(node);
    return this.tree.isPaged ? columnPages(children, this.picture.clientHeight) : [children];
  }

  layOut(nodes, column, top, scale, columns, boxes) {
    const rest = nodes.filter((node) => node.support * scale < THINNEST);
    for (const node of nodes.filter((each) => each.support * scale >= THINNEST)) {
      const height = node.support * scale;
      const children = this.tree.children(node);
      const isLast = column + 1 === columns;
      boxes.push({ node, column, top, height, continues: isLast && children.length > 0 });
      if (!isLast) {
        // By sequences, the children's supports can add up to more than their parent's.
        const whole = Math.max(node.support, totalSupport(children));
        this.layOut(children, column + 1, top, height / whole, columns, boxes);
      }
      top += height;
    }
    const height = totalSupport(rest) * scale;
    if (height >= THINNEST) boxes.push({ rest, column, top, height });
    return boxes;
  }

  zoomTo(node, revealed = this.zoomed) {
    const hadFocus = this.section.contains(document.activeElement);
    this.zoomed = node;
    this.turn = Math.max(0, this.pages(node).findIndex((page) => page.includes(revealed)));
    hideTooltip();
    this.draw();
    setTabStop(this.picture, this.blocks.get(revealed) ?? this.blocks.values().next().value, hadFocus);
  }

  zoomIn(node) {
    if (this.tree.children(node).length) this.zoomTo(node);
    else this.zoomTo(node.parent, node);
  }

  zoomOut() {
    if (this.zoomed.parent) this.zoomTo(this.zoomed.parent);
  }

  reveal(node) {
    this.zoomTo(node.parent, node);
    this.section.scrollIntoView();
    setTabStop(this.picture, this.blocks.get(node), true);
  }

  lightPath(node) {
    const path = new Set();
    for (let each = node; each; each = each.parent) path.add(each);
    for (const [other, block] of this.blocks) block.classList.toggle("lit", path.has(other));
  }

  newBlock(node) {
    const block = coloured(button(`block ${node.kind ?? ""}`, () => this.zoomIn(node)), node.item);
    block.setAttribute("aria-label", this.tree.summary(node));
    addTooltip(block, () => this.tree.lines(node));
    block.addEventListener("pointerenter", () => this.lightPath(node));
    block.addEventListener("pointerleave", () => this.lightPath(null));
    return block;
  }

  labelBlock(block, { node, height, continues }, width) {
    block.classList.toggle("pale", this.tree.isPale(node));
    block.classList.toggle("continues", continues);
    block.classList.toggle("tall", height >= 38);
    block.classList.toggle("slim", height < LABELLED - 1);
    block.replaceChildren();
    if (height < SLIM) return;
    const [label, count] = [node.label ?? texts[node.item], number(node.support)];
    const room = width - (continues ? 22 : 14);
    block.append(element("bdi", "", fitted(label, room)));
    if (height >= 38) block.append(element("small", "", `${count} · ${percent(node.share)}`));
    else if (widthOf(`${label}  ${count}`) < room) block.append(element("small", "", count));
  }

  restBlock(rest) {
    const [block, { parent }] = [element("div", "block rest"), rest[0]];
    block.addEventListener("click", () => this.zoomTo(parent, rest[0]));
    addTooltip(block, () => [chain(parent.items), `then ${counted(rest.length, "block")} too thin to draw`]);
    return block;
  }

  backBlock(height) {
    const block = coloured(button("block back", () => this.zoomOut(), "‹"), this.zoomed.item);
    block.setAttribute("aria-label", "Zoom out");
    place(block, { left: 0, top: 0, width: BACK_WIDTH - 2, height: height - 1 });
    addTooltip(block, () => this.tree.lines(this.zoomed));
    return block;
  }

  draw() {
    const { picture, tree } = this;
    while (this.zoomed.parent && !tree.children(this.zoomed).length) [this.zoomed, this.turn] = [this.zoomed.parent, 0];
    const [width, height] = [picture.clientWidth, picture.clientHeight];
    const pages = this.pages(this.zoomed);
    this.turn = Math.max(0, Math.min(this.turn, pages.length - 1));
    const first = pages[this.turn] ?? [];

    const indent = this.zoomed.parent ? BACK_WIDTH : 0;
    const hasLongLabels = first.some((node) => widthOf(texts[node.item] ?? "") > 150);
    const most = Math.max(2, Math.floor((width - indent) / (hasLongLabels ? 200 : 110)));
    const boxes = this.layOut(first, 0, 0, height / totalSupport(first), most, []);
    const columnWidth = (width - indent) / Math.max(2, ...boxes.map((box) => box.column + 1));

    const drawn = new Map();
    const extras = [];
    for (const box of boxes) {
      const block = box.rest ? this.restBlock(box.rest) : (this.blocks.get(box.node) ?? this.newBlock(box.node));
      place(block, {
        left: indent + box.column * columnWidth,
        top: box.top,
        width: columnWidth - 2,
        height: Math.max(box.height - 1, 1),
      });
      if (box.rest) {
        extras.push(block);
      } else {
        this.labelBlock(block, box, columnWidth);
        drawn.set(box.node, block);
      }
    }
    if (indent) extras.push(this.backBlock(height));
    if (!first.length) extras.push(element("p", "nothing", "No pattern reaches this support."));

    const kept = new Set(drawn.values());
    for (const child of [...picture.children]) if (!kept.has(child)) child.remove();
    picture.append(...[...kept].filter((block) => !block.isConnected), ...extras);
    this.blocks = drawn;
    setTabStop(picture, drawn.values().next().value);
    this.drawBreadcrumb();
    tree.onDrawn?.(this.zoomed, most, height / totalSupport(first));
    if (tree.isPaged) this.drawPager(pages.flat(), first);
  }

  drawBreadcrumb() {
    const { root, name, unit } = this.tree;
    const trail = [];
    for (let node = this.zoomed; node !== root; node = node.parent) {
      const crumb = button("crumb", () => this.zoomTo(node), chip(node.item, 160));
      trail.unshift(element("span", "arrow", node.parent === root ? "/" : "→"), crumb);
    }
    const support = trail.length ? element("span", "quiet", counted(this.zoomed.support, unit)) : "";
    const start = button("crumb", () => this.zoomTo(root), name);
    this.section.querySelector("nav").replaceChildren(start, ...trail, support);
  }

  drawPager(siblings, shown) {
    const start = siblings.indexOf(shown[0]);
    const end = start + shown.length;
    const all = counted(siblings.length, this.zoomed.parent ? "next item" : "first item");
    const turn = (by) => () => {
      this.turn += by;
      this.draw();
    };
    fillPager(
      this.section.querySelector(".pager"),
      shown.length < siblings.length ? `${rowRange(start + 1, end)} of ${all}` : all,
      start > 0 ? turn(-1) : null,
      shown.length && end < siblings.length ? turn(1) : null,
    );
  }
}

const patternIcicle = new Icicle("icicle", {
  root,
  name: "All patterns",
  unit: data.by.slice(0, -1),
  isPaged: true,
  children: frequentChildren,
  summary: (node) => `${spelled(node.items)}: ${supportText(node.support)}`,
  lines: patternLines,
  isPale: (node) => node.parent !== root && !isConfident(node),
});
