// The process map: a box for each item, and an arrow for each move from one to the next.

// It opens with enough arrows to show this share of all moves, but within these bounds.
const OPENING = { share: 0.85, fewest: 16, most: 26 };
const LOOP_WIDTH = 22;
const HEAD_LENGTH = 7;

const mapBoxes = new Map(data.map?.boxes.map(([item, occurrences, sequences, repeated]) =>
  [item, { item, occurrences, sequences, repeated, label: fitted(texts[item], 170) }]));
const [startBox, endBox] = [{ label: "Start", isStart: true }, { label: "End", isEnd: true }];
const moves = (data.map?.moves ?? []).map(([item, next, occurrences, sequences, median, mean]) =>
  ({ from: mapBoxes.get(item) ?? startBox, to: mapBoxes.get(next) ?? endBox, occurrences, sequences, median, mean }));
const moveStops = [...new Set(moves.map((move) => move.occurrences))].reverse();

const isLoop = (move) => move.from === move.to;
const isOuter = (move) => move.from === startBox || move.to === endBox;
const shareOfMoves = (some) => sum(some, (move) => move.occurrences) / (data.events + data.sequences);
const boxesOf = (some) => new Set(some.flatMap((move) => [move.from, move.to]));

// The common moves, and the main way into and out of each of their boxes, so that none dangles.
function movesFrom(least) {
  const chosen = new Set(moves.filter((move) => move.occurrences >= least));
  for (const move of chosen) {
    for (const box of [move.from, move.to]) {
      for (const side of ["from", "to"]) chosen.add(moves.find((each) => each[side] === box && !isLoop(each)) ?? move);
    }
  }
  return moves.filter((move) => chosen.has(move));
}

function moveShape(move) {
  const points = isLoop(move) ? [] : move.points.map((point) => [...point]);
  const half = 3.5 + move.weight * 3;
  if (isLoop(move)) {
    const [x, y] = [move.from.x + move.from.left, move.from.y];
    const [far, neck] = [x + LOOP_WIDTH + 4, x + HEAD_LENGTH];
    return [`M${x},${y - 9} C${far},${y - 12} ${far},${y + 9} ${neck},${y + 9}`, `M${x},${y + 9} l${HEAD_LENGTH},${-half} v${2 * half} Z`];
  }
  const [x, y] = points.at(-1);
  const back = move.rises ? HEAD_LENGTH : -HEAD_LENGTH;
  points.at(-1)[1] += back;
  const curves = points.slice(1).map(([toX, toY], at) => {
    const [fromX, fromY] = points[at];
    return `C${fromX},${(fromY + toY) / 2} ${toX},${(fromY + toY) / 2} ${toX},${toY}`;
  });
  return [`M${points[0]} ${curves.join(" ")}`, `M${x},${y} l${-half},${back} h${2 * half} Z`];
}

const boxName = (box) => texts[box.item] ?? box.label;

function moveLines(move) {
  const [from, to] = [move.from, move.to].map((box) => (box.item === undefined ? box.label : chip(box.item, Infinity)));
  return [
    element("span", "", from, " → ", to),
    `${counted(move.occurrences, "time")}, in ${counted(move.sequences, "sequence")}`,
    move.median === null ? "" : `Median ${duration(move.median)}${move.mean === null ? "" : `, mean ${duration(move.mean)}`}`,
  ];
}

function drawMove(move) {
  const [line, head] = moveShape(move);
  const shape = svgElement("g", { class: `move${isOuter(move) ? " outer" : ""}`, role: "img" });
  shape.ariaLabel = `${boxName(move.from)} → ${boxName(move.to)}: ${move.label}`;
  shape.style.setProperty("--weight", move.weight);
  shape.append(svgElement("path", { class: "line", d: line }), svgElement("path", { class: "head", d: head }));
  const { x, y } = isLoop(move) ? { x: move.from.x + move.from.right - move.labelWidth / 2, y: move.from.y } : move.labelSpot;
  const label = svgElement("text", { class: "move-label", x, y, "aria-hidden": true });
  label.append(move.label);
  for (const part of [shape, label]) addTooltip(part, () => moveLines(move));
  return [shape, label];
}

function drawBox(box, light) {
  const isItem = box.item !== undefined;
  const shape = coloured(svgElement("g", { class: isItem ? "box" : "box outer" }), box.item);
  const frame = { x: box.x - box.left, y: box.y - BOX_HEIGHT / 2, width: 2 * box.left, height: BOX_HEIGHT };
  shape.append(svgElement("rect", { ...frame, rx: isItem ? 5 : BOX_HEIGHT / 2 }));
  shape.appendChild(svgElement("text", { x: box.x, y: box.y - 7 })).append(box.label);
  const count = svgElement("text", { class: "count", x: box.x, y: box.y + 8 });
  shape.appendChild(count).append(number(box.occurrences ?? data.sequences));
  if (isItem) {
    addTooltip(shape, () => [
      chip(box.item, Infinity),
      `${counted(box.occurrences, "time")}, in ${counted(box.sequences, "sequence")}`,
      box.repeated ? `More than once in ${number(box.repeated)} of them` : "",
    ]);
  }
  shape.addEventListener("pointerenter", () => light(box));
  shape.addEventListener("pointerleave", () => light(null));
  return shape;
}

function drawMap() {
  const [least, byTime] = [moveStops[byId("map-slider").value], byId("map-by-time").checked];
  const shown = movesFrom(least);
  const size = (move) => Math.max((byTime ? move.median : move.occurrences) ?? 0, 0);
  const greatest = Math.max(...shown.map(size)) || 1;
  const boxes = [...boxesOf(shown)];
  for (const box of boxes) {
    box.left = box.right = Math.max(widthOf(box.label), widthOf(number(data.events)), 80) / 2 + 12;
  }
  for (const move of shown) {
    const time = move.median === null ? "" : duration(move.median);
    // Both labels get room, so that switching between them moves nothing.
    move.labelWidth = Math.max(widthOf(time), widthOf(number(move.occurrences)));
    move.label = byTime ? time : number(move.occurrences);
    move.weight = move.occurrences / shown[0].occurrences;
    if (isLoop(move)) move.from.right += LOOP_WIDTH + move.labelWidth;
  }
  const gap = clamped(byId("map-picture").clientWidth / shown.length, 8, 30);
  const { width, height } = layOutGraph(boxes, shown.filter((move) => !isLoop(move)), gap);
  for (const move of shown) move.weight = (size(move) / greatest) ** (byTime ? 0.4 : 0.7);

  const drawn = shown.map(drawMove);
  const light = (box) => shown.forEach((move, at) => {
    for (const part of drawn[at]) part.classList.toggle("dim", Boolean(box) && move.from !== box && move.to !== box);
  });
  const drawing = svgElement("svg", { viewBox: `0 0 ${width} ${height}`, class: byTime ? "by-time" : "" });
  drawing.append(...drawn.map(([shape]) => shape), ...drawn.map(([, label]) => label), ...boxes.map((box) => drawBox(box, light)));
  // It shrinks to fit, but scrolls before its labels get too small.
  place(drawing, { maxWidth: width, minWidth: width * 0.7 });
  byId("map-picture").replaceChildren(drawing);
  byId("map-least").textContent = counted(least, "time");
  byId("map-slider").setAttribute("aria-valuetext", counted(least, "time"));
  byId("map-cover").textContent = `The arrows shown are ${percent(shareOfMoves(shown))} of all moves.`;
}

function addMap() {
  const repeated = [...mapBoxes.values()].filter((box) => box.repeated).sort((a, b) => b.repeated - a.repeated);
  fillList("rework", repeated.slice(0, 8).map((box) =>
    [chip(box.item, 150), number(box.sequences), number(box.repeated), percent(box.repeated / box.sequences)]));
  const waits = moves.filter((move) => move.median > 0 && move.sequences >= data.sequences / 50);
  fillList("waits", waits.sort((a, b) => b.median - a.median).slice(0, 6).map((move) =>
    [chain([move.from.item, move.to.item]), number(move.occurrences), duration(move.median)]));
  byId("process").hidden = !moves.length;
  if (!moves.length) return;
  let count = OPENING.fewest;
  while (count < OPENING.most && shareOfMoves(moves.slice(0, count)) < OPENING.share) count++;
  const opening = moves.slice(0, count).at(-1).occurrences;
  Object.assign(byId("map-slider"), { max: moveStops.length - 1, disabled: moveStops.length === 1 });
  byId("map-slider").value = moveStops.indexOf(opening);
  byId("map-measures").hidden = moves.every((move) => move.median === null);
  byId("map").addEventListener("input", drawMap);
  drawMap();
}
