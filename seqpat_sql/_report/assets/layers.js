// Lays a graph out in layers from top to bottom, by Sugiyama's method. It draws nothing.
// Boxes take the even layers. An arrow has a bend in each layer that it crosses, and one of those
// makes room for its label.

const BOX_HEIGHT = 36;
const LABEL_LAYER_HEIGHT = 40;
const SWEEPS = 12;

const clamped = (value, low, high) => Math.min(Math.max(value, low), high);

// Arrows come commonest first. One that would close a circle runs upwards.
function assignLayers(boxes, arrows) {
  const below = new Map(boxes.map((box) => [box, []]));
  const reaches = (box, goal, seen = new Set()) =>
    box === goal || (!seen.has(box) && seen.add(box) && below.get(box).some((next) => reaches(next, goal, seen)));
  for (const arrow of arrows) {
    arrow.rises = reaches(arrow.to, arrow.from);
    [arrow.upper, arrow.lower] = arrow.rises ? [arrow.to, arrow.from] : [arrow.from, arrow.to];
    below.get(arrow.upper).push(arrow.lower);
  }
  const sink = (box, layer) => {
    if (box.layer >= layer) return;
    box.layer = layer;
    for (const next of below.get(box)) sink(next, layer + 2);
  };
  for (const box of boxes) box.layer = -1;
  for (const box of boxes) sink(box, box.isStart ? 0 : 2);
  const end = boxes.find((box) => box.isEnd);
  if (end) end.layer = 2 + Math.max(...boxes.filter((box) => box !== end).map((box) => box.layer));
}

function fillLayers(boxes, arrows) {
  const layers = Array.from({ length: 1 + Math.max(...boxes.map((box) => box.layer)) }, () => []);
  const add = (spot) => (layers[spot.layer].push(Object.assign(spot, { links: [[], []] })), spot);
  boxes.forEach(add);
  for (const arrow of arrows) {
    arrow.route = [arrow.upper];
    for (let layer = arrow.upper.layer + 1; layer < arrow.lower.layer; layer++) {
      arrow.route.push(add({ layer, left: 2, right: 2, isBend: true }));
    }
    arrow.labelSpot = arrow.rises ? arrow.route.at(-1) : arrow.route[1];
    arrow.labelSpot.left = arrow.labelSpot.right = arrow.labelWidth / 2;
    arrow.route.push(arrow.lower);
    arrow.route.slice(1).forEach((spot, at) => {
      const above = arrow.route[at];
      // Long arrows and common ones are kept straightest.
      const pull = (spot.isBend && above.isBend ? 4 : 1) * (0.3 + arrow.weight);
      spot.links[0].push({ spot: above, pull });
      above.links[1].push({ spot, pull });
    });
  }
  return layers;
}

function crossingsAbove(layer) {
  const links = layer.flatMap((spot) => spot.links[0].map((link) => [spot.x, link.spot.x]));
  return sum(links, ([a, b]) => sum(links, ([c, d]) => Number(a < c && b > d)));
}

const pulledTo = (spot, links) =>
  links.length ? sum(links, (link) => link.spot.x * link.pull) / sum(links, (link) => link.pull) : spot.x;

function orderLayers(layers) {
  const numbered = (layer) => layer.forEach((spot, at) => (spot.x = at - layer.length / 2));
  let [best, fewest] = [layers, Infinity];
  layers.forEach(numbered);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const side = sweep % 2;
    for (const layer of side ? [...layers].reverse() : layers) {
      for (const spot of layer) spot.x = pulledTo(spot, spot.links[side]);
      numbered(layer.sort((a, b) => a.x - b.x));
    }
    const crossings = sum(layers, crossingsAbove);
    if (crossings < fewest) [best, fewest] = [layers.map((layer) => [...layer]), crossings];
  }
  return best;
}

// Moves each spot towards its neighbours. Those that would overlap move as one group.
function settle(layer, gap) {
  const groups = [];
  let offset = 0;
  layer.forEach((spot, at) => {
    const before = layer[at - 1];
    if (before) offset += before.right + gap + spot.left;
    const links = spot.links.flat();
    const weight = sum(links, (link) => link.pull) || 1;
    let group = { members: [[spot, offset]], weight, x: pulledTo(spot, links) - offset };
    while (groups.at(-1)?.x > group.x) {
      const other = groups.pop();
      const both = other.weight + group.weight;
      const x = (other.x * other.weight + group.x * group.weight) / both;
      group = { members: [...other.members, ...group.members], weight: both, x };
    }
    groups.push(group);
  });
  for (const { members, x } of groups) for (const [spot, own] of members) spot.x = x + own;
}

// Puts each run of an arrow's bends on one upright line, as far as their neighbours leave room.
function straighten(arrow, layers, gap) {
  const runs = [];
  for (const spot of arrow.route.slice(1, -1)) {
    const at = layers[spot.layer].indexOf(spot);
    const [before, after] = [layers[spot.layer][at - 1], layers[spot.layer][at + 1]];
    const low = before ? before.x + before.right + gap / 2 + spot.left : -Infinity;
    const high = after ? after.x - after.left - gap / 2 - spot.right : Infinity;
    const run = runs.at(-1);
    if (run && low <= run.high && high >= run.low) {
      Object.assign(run, { low: Math.max(low, run.low), high: Math.min(high, run.high) }).spots.push(spot);
    } else {
      runs.push({ low, high, spots: [spot] });
    }
  }
  for (const { low, high, spots } of runs) {
    const x = clamped(sum(spots, (spot) => spot.x) / spots.length, low, high);
    for (const spot of spots) spot.x = x;
  }
}

// Gives each arrow its `points`, from its tail to its head. Arrows meet a box side by side.
function routeArrows(arrows) {
  const port = (box, side, neighbour) => {
    const spots = box.links[side].map((link) => link.spot).sort((a, b) => a.x - b.x);
    const reach = box.left - 12;
    const spacing = Math.min(16, (2 * reach) / spots.length);
    let x = box.x - reach - spacing;
    for (const [at, spot] of spots.slice(0, spots.indexOf(neighbour) + 1).entries()) {
      x = clamped(spot.x, x + spacing, box.x + reach - (spots.length - 1 - at) * spacing);
    }
    return [x, box.y + (side ? BOX_HEIGHT : -BOX_HEIGHT) / 2];
  };
  for (const arrow of arrows) {
    const bends = arrow.route.slice(1, -1);
    const passing = ({ x, y, layer }) => (layer % 2 ? [[x, y]] : [[x, y - BOX_HEIGHT / 2], [x, y + BOX_HEIGHT / 2]]);
    arrow.points = [port(arrow.upper, 1, bends[0]), ...bends.flatMap(passing), port(arrow.lower, 0, bends.at(-1))];
    if (arrow.rises) arrow.points.reverse();
  }
}

// A box reaches `left` and `right` of its middle, which this sets as `x` and `y`. An arrow has
// `from`, `to`, a `weight` of up to 1 and a `labelWidth`. Returns the size of the whole.
function layOutGraph(boxes, arrows, gap) {
  assignLayers(boxes, arrows);
  const layers = orderLayers(fillLayers(boxes, arrows));
  for (let round = 0; round < 80; round++) {
    for (const layer of round % 2 ? [...layers].reverse() : layers) settle(layer, gap);
  }
  for (const arrow of [...arrows, ...arrows, ...arrows]) straighten(arrow, layers, gap);
  const spots = layers.flat();
  const margin = 4 - Math.min(...spots.map((spot) => spot.x - spot.left));
  let height = 2;
  layers.forEach((layer, at) => {
    // Arrows that travel far sideways need more room to be told apart.
    const travel = Math.max(0, ...layer.flatMap((spot) => spot.links.flat().map((link) => Math.abs(link.spot.x - spot.x))));
    const own = at % 2 ? LABEL_LAYER_HEIGHT + Math.min(travel / 5, 44) : BOX_HEIGHT;
    for (const spot of layer) spot.y = height + own / 2;
    height += own;
  });
  for (const spot of spots) spot.x += margin;
  routeArrows(arrows);
  return { width: 4 + Math.max(...spots.map((spot) => spot.x + spot.right)), height: height + 2 };
}
