// The last stage of a track plan: coordinates for each element, and for each port the track up to its joint.

/** @typedef {{left: number, right: number, least: number, weight: number}} Spacing between two elements' centres */
/**
 * @typedef {object} TrackLayout
 * @property {Point[]} centres
 * @property {Point[][][]} arms for each port, a line from the centre of its element to the joint
 * @property {number[][]} facing
 * @property {Link[]} jumps
 * @property {number} width
 * @property {number} height
 */

const LANE_HEIGHT = 84;
/** How far a diagonal runs for each unit that it rises. */
const DIAGONAL_RUN = 0.72;
const TRACK_CHARACTER_WIDTH = 7.4;
const LONGEST_TRACK_NAME = 18;

/**
 * The element that carries each section's name: its namesake, or else plain track.
 * @param {Station} station
 */
function nameBearers({ sections, elements }) {
  /** @param {TrackElement} element */
  const claim = ({ name, kind, section }) => (name === sections[Number(section)] ? 2 : Number(kind === 'plain'));
  const bearers = sections.map(() => -1);
  elements.forEach((element, id) => {
    const { section } = element;
    if (section === null) return;
    if (bearers[section] < 0 || claim(element) > claim(elements[bearers[section]])) bearers[section] = id;
  });
  return bearers;
}

/** @param {string} name */
function trackTextWidth(name) {
  return Math.min(name.length, LONGEST_TRACK_NAME) * TRACK_CHARACTER_WIDTH;
}

/**
 * For each port, the room that its element needs between its centre and the joint.
 * @param {Station} station
 */
function portReaches(station) {
  const bearers = nameBearers(station);
  const reaches = station.elements.map(({ name, kind, section, joins }, id) => {
    const named = section !== null && bearers[section] === id ? trackTextWidth(station.sections[section]) / 2 + 8 : 0;
    if (section === null) return joins.map(() => 16);
    if (kind === 'plain') return joins.map(() => (named ? Math.max(36, named) : 8));
    return joins.map(() => Math.max(36, named, trackTextWidth(name) / 2 + 18));
  });
  for (const { name, at: [id, side] } of station.signals) reaches[id][side] += Math.max(22, trackTextWidth(name) / 2);
  return reaches;
}

/**
 * Places each element as far left as it can be, and then lets the links pull it.
 * @param {number[]} order @param {Spacing[]} spacings
 */
function solveSpacings(order, spacings) {
  const x = order.map(() => 0);
  /** @type {Spacing[][][]} */
  const around = order.map(() => [[], []]);
  for (const spacing of spacings) {
    around[spacing.right][0].push(spacing);
    around[spacing.left][1].push(spacing);
  }
  /** @param {number} id */
  const lowest = (id) => largest(around[id][0].map(({ left, least }) => x[left] + least));
  /** @param {number} id */
  const highest = (id) => smallest(around[id][1].map(({ right, least }) => x[right] - least));
  const pull = around.map((sides) => sides.map((side) => sum(side.map((spacing) => spacing.weight))))
    .map(([leftwards, rightwards]) => rightwards - leftwards);
  for (const id of order) x[id] = Math.max(0, lowest(id));
  for (const id of [...order].reverse()) {
    if (pull[id] >= 0 && Number.isFinite(highest(id))) x[id] = highest(id);
  }
  for (const id of order) {
    if (pull[id] <= 0 && Number.isFinite(lowest(id))) x[id] = lowest(id);
  }
  for (let sweep = 0; sweep < 60; sweep += 1) {
    for (const id of order) {
      const wish = pull[id] > 0 ? highest(id) : pull[id] < 0 ? lowest(id) : (lowest(id) + highest(id)) / 2;
      if (Number.isFinite(wish)) x[id] = wish;
    }
  }
  return x;
}

/** @param {Topology} topology @param {number[][]} reaches @param {number[]} y @returns {Spacing[]} */
function linkSpacings({ links, level }, reaches, y) {
  return links.map(({ left: [left, leftSide], right: [right, rightSide] }) => {
    const run = Math.abs(y[left] - y[right]) * DIAGONAL_RUN;
    const [leftLevel, rightLevel] = [level[left][leftSide], level[right][rightSide]];
    const [leftReach, rightReach] = [reaches[left][leftSide], reaches[right][rightSide]];
    if (!run || leftLevel === rightLevel) {
      return { left, right, least: leftLevel || !run ? leftReach + rightReach : run, weight: leftLevel ? 1 : 3 };
    }
    return { left, right, least: run + 8 + (leftLevel ? leftReach : rightReach), weight: 1 };
  });
}

/**
 * Keeps the lines of one lane apart.
 * @param {Topology} topology @param {LanePlanner} planner @param {number[]} lanes
 */
function laneSpacings({ lines }, { spans }, lanes) {
  const sorted = [...lines.keys()].sort((one, other) => lanes[one] - lanes[other] || spans[one][0] - spans[other][0]);
  return sorted.slice(1).map((line, before) => [sorted[before], line])
    .filter(([one, other]) => lanes[one] === lanes[other])
    .map(([one, other]) => ({ left: lines[one].slice(-1)[0], right: lines[other][0], least: 210, weight: 0 }));
}

/**
 * A lane with nothing but crossings needs less room.
 * @param {Topology} topology @param {number[]} lanes
 */
function laneHeights({ lines, level }, lanes) {
  const wide = new Set(lanes.filter((_, line) => level[lines[line][0]].includes(true)));
  const heights = [0];
  for (let lane = 1; lane <= largest(lanes); lane += 1) {
    heights.push(heights[lane - 1] + LANE_HEIGHT * (wide.has(lane) && wide.has(lane - 1) ? 1 : 0.7));
  }
  return heights;
}

/**
 * The track from one centre to the next, as two arms that meet at the joint. Plain track takes up the slack.
 * @param {{centre: Point, level: boolean, reach: number, stretches: boolean}[]} ends the left and the right one
 * @returns {Point[][]}
 */
function linkArms(ends) {
  const [left, right] = ends;
  const [[x1, y1], [x2, y2]] = [left.centre, right.centre];
  const run = Math.abs(y2 - y1) * DIAGONAL_RUN;
  if (run && left.level !== right.level) {
    /** @type {Point[]} */
    const [bend, joint] = left.level ? [[x2 - run, y1], [x2 - run - 8, y1]] : [[x1 + run, y2], [x1 + run + 8, y2]];
    return ends.map((end) => (end.level ? [end.centre, joint] : [end.centre, bend, joint]));
  }
  if (run) return ends.map((end) => [end.centre, [(x1 + x2) / 2, (y1 + y2) / 2]]);
  if (!left.level && !right.level) {
    // Two diverging legs in one lane: a hump keeps their track off the straight one.
    const [top, inset] = [y1 - LANE_HEIGHT / 3, Math.min(20, (x2 - x1) / 2)];
    return ends.map((end) => [end.centre, [end === left ? x1 + inset : x2 - inset, top], [(x1 + x2) / 2, top]]);
  }
  const share = left.stretches === right.stretches ? 0.5 : Number(left.stretches);
  const x = x1 + left.reach + (x2 - x1 - left.reach - right.reach) * share;
  return ends.map((end) => [end.centre, [x, y1]]);
}

/**
 * A crossing between four diverging legs goes where the two diagonals meet.
 * @param {TrackElement[]} elements @param {Topology} topology @param {Point[]} centres
 */
function straightenCrossings(elements, { level }, centres) {
  elements.forEach(({ joins }, id) => {
    if (joins.length !== 4 || level[id].includes(true) || joins.some(([other, side]) => level[other][side])) return;
    const [[ax, ay], [bx, by], [cx, cy], [dx, dy]] = joins.map(([other]) => centres[other]);
    const share = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
    if (share > 0.25 && share < 0.75) centres[id] = [ax + (bx - ax) * share, ay + (by - ay) * share];
  });
}

/** @param {Station} station @returns {TrackLayout} */
function layOutTrack(station) {
  const { elements } = station;
  const topology = trackTopology(elements);
  const { facing, level, order } = topology;
  const reaches = portReaches(station);
  const rough = solveSpacings(order, linkSpacings(topology, reaches, elements.map(() => 0)));
  const planner = new LanePlanner(elements, topology, rough);
  const lanes = planner.plan();
  const heights = laneHeights(topology, lanes);
  const y = planner.lineOf.map((line) => heights[lanes[line]] + 62);
  const x = solveSpacings([...order].sort((one, other) => rough[one] - rough[other]),
    [...linkSpacings(topology, reaches, y), ...laneSpacings(topology, planner, lanes)]);
  const margin = largest(elements.map((one) => (one.section === null ? trackTextWidth(one.name) : 0)), 60) + 36;
  const shift = margin - smallest(x);
  /** @type {Point[]} */
  const centres = x.map((along, id) => [along + shift, y[id]]);
  straightenCrossings(elements, topology, centres);
  /** @type {Point[][][]} */
  const arms = centres.map(([cx, cy], id) => facing[id].map((end, side) =>
    [[cx, cy], [cx + end * reaches[id][side], level[id][side] ? cy : cy - end * LANE_HEIGHT / 2.5]]));
  /** @param {Port} port */
  const linkEnd = ([id, side]) => ({
    centre: centres[id], level: level[id][side], reach: reaches[id][side], stretches: elements[id].kind === 'plain',
  });
  for (const { left, right } of topology.links) {
    [arms[left[0]][left[1]], arms[right[0]][right[1]]] = linkArms([left, right].map(linkEnd));
  }
  return { centres, arms, facing, jumps: topology.jumps, width: largest(x) + shift + margin, height: largest(y) + 62 };
}
