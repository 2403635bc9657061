// The first stage of a track plan: which way round each element lies, and which elements form one straight line.

/** @typedef {{left: Port, right: Port}} Link two joined ports, as they are drawn */
/**
 * @typedef {object} Topology
 * @property {number[][]} facing for each port, -1 if it is at the left of its element and 1 if at the right
 * @property {boolean[][]} level for each port, whether the track leaves it horizontally
 * @property {Link[]} links
 * @property {Link[]} jumps the joins that close a ring or turn a train round, which are drawn as a pair of markers
 * @property {number[]} order the elements, each after those to its left
 * @property {number[][]} lines
 */

/**
 * The two sides of a way are at opposite ends.
 * @param {TrackElement} element
 */
function endsOf(element) {
  const ways = element.positions.flatMap((position) => position.ways);
  const ends = element.joins.map(() => 0);
  /** @param {number} side @param {number} end */
  const put = (side, end) => {
    if (ends[side]) return;
    ends[side] = end;
    ways.filter((way) => way.includes(side)).forEach(([one, other]) => put(one + other - side, -end));
  };
  // The two ways of a crossing share no side, but its sides 0 and 2 are at one end.
  ends.forEach((_, side) => put(side, side % 2 ? 1 : -1));
  return ends;
}

/** @param {TrackElement[]} elements */
function orient(elements) {
  /** @type {number[][]} */
  const facing = [];
  // The first piece of track keeps its direction, so a plan reads as its table does.
  const seeds = [...elements.keys()].filter((id) => elements[id].section !== null).concat([...elements.keys()]);
  for (const seed of seeds) {
    if (facing[seed]) continue;
    facing[seed] = endsOf(elements[seed]);
    const queue = [seed];
    for (const id of queue) {
      elements[id].joins.forEach(([other, otherSide], side) => {
        if (facing[other]) return;
        const ends = endsOf(elements[other]);
        facing[other] = ends.map((end) => -end * ends[otherSide] * facing[id][side]);
        queue.push(other);
      });
    }
  }
  return facing;
}

/**
 * A depth-first search from left to right, which cuts each ring.
 * @param {TrackElement[]} elements @param {number[][]} facing
 */
function sortTrack(elements, facing) {
  /** @type {Link[]} */
  const links = [];
  /** @type {Link[]} */
  const jumps = [];
  /** @type {Set<number>} */
  const finished = new Set();
  const seen = new Set();
  const ends = [...elements.keys()].filter((id) => facing[id].every((end) => end > 0));
  for (const root of [...ends, ...elements.keys()]) {
    const stack = seen.has(root) ? [] : [[root, 0]];
    seen.add(root);
    for (let top; (top = stack.pop());) {
      const [id, side] = top;
      if (side === elements[id].joins.length) {
        finished.add(id);
        continue;
      }
      stack.push([id, side + 1]);
      const [other, otherSide] = elements[id].joins[side];
      /** @type {Link} */
      const link = { left: [id, side], right: [other, otherSide] };
      if (facing[id][side] === facing[other][otherSide]) {
        if (id < other || (id === other && side < otherSide)) jumps.push(link);
      } else if (facing[id][side] > 0) {
        (seen.has(other) && !finished.has(other) ? jumps : links).push(link);
        if (!seen.has(other)) stack.push([other, 0]);
        seen.add(other);
      }
    }
  }
  return { links, jumps, order: [...finished].reverse() };
}

/**
 * An element has at most one level port at each end.
 * @param {TrackElement[]} elements @param {number[][]} facing
 */
function levelPorts(elements, facing) {
  const level = facing.map((ends) => ends.map((end, side) => ends.indexOf(end) === side));
  /** @param {number} id @param {number} side */
  const meetsLevel = (id, side) => level[elements[id].joins[side][0]][elements[id].joins[side][1]];
  elements.forEach((element, id) => {
    // Where only the reverse leg can go straight on, as at a siding's trap point, it does.
    if (element.joins.length === 3 && !level[id][2] && !meetsLevel(id, 1) && meetsLevel(id, 2)) {
      level[id] = [true, false, true];
    }
  });
  /**
   * How many pieces of plain track lie beyond a port, and one more if the track there is level at all.
   * @param {number} id @param {number} side
   */
  const stretch = (id, side) => {
    let length = Number(meetsLevel(id, side));
    for (let [at, by] = elements[id].joins[side]; elements[at].joins.length === 2; length += 1) {
      [at, by] = elements[at].joins[1 - by];
    }
    return length;
  };
  elements.forEach((element, id) => {
    if (element.joins.length !== 4) return;
    // Of a crossing's two ways, the one with the longer lines goes straight on.
    const [first, second] = [stretch(id, 0) + stretch(id, 1), stretch(id, 2) + stretch(id, 3)];
    level[id] = [0, 1, 2, 3].map((side) => first + second > 0 && (side < 2) === (first >= second));
  });
  return level;
}

/** @param {TrackElement[]} elements @returns {Topology} */
function trackTopology(elements) {
  const facing = orient(elements);
  const { links, jumps, order } = sortTrack(elements, facing);
  const level = levelPorts(elements, facing);
  const next = new Map(links.filter(({ left, right }) => level[left[0]][left[1]] && level[right[0]][right[1]])
    .map(({ left, right }) => [left[0], right[0]]));
  const followers = new Set(next.values());
  const lines = [...elements.keys()].filter((id) => !followers.has(id)).map((first) => {
    const line = [first];
    for (let id = next.get(first); id !== undefined; id = next.get(id)) line.push(id);
    return line;
  });
  return { facing, level, links, jumps, order, lines };
}
