// The second stage of a track plan: a lane for each straight line, with short diagonals and few false crossings.

/** @typedef {{one: number, other: number, x: number}} Diagonal between two lines */
/** @typedef {[number, number]} Interval */

const LANE_ATTEMPTS = 24;
/** Each attempt takes time quadratic in the number of lines, so a large plan gets fewer. */
const LANE_EFFORT = 40000;

class LanePlanner {
  /** @param {TrackElement[]} elements @param {Topology} topology @param {number[]} x of each element, roughly */
  constructor(elements, { lines, links, level, facing }, x) {
    this.lineOf = elements.map(() => 0);
    lines.forEach((line, index) => line.forEach((id) => { this.lineOf[id] = index; }));
    /** @type {Interval[]} */
    this.spans = lines.map((line) => [x[line[0]] - 20, x[line[line.length - 1]] + 20]);
    /** @type {Diagonal[]} */
    this.diagonals = [];
    for (const { left: [left, leftSide], right: [right, rightSide] } of links) {
      const [one, other] = [this.lineOf[left], this.lineOf[right]];
      if (one === other) continue;
      // A level port runs on in its own lane, up to the point that it joins.
      if (level[left][leftSide]) this.spans[one][1] = Math.max(this.spans[one][1], x[right] - 30);
      if (level[right][rightSide]) this.spans[other][0] = Math.min(this.spans[other][0], x[left] + 30);
      const ends = level[left][leftSide] ? [x[right] - 30, x[right]]
        : [x[left], level[right][rightSide] ? x[left] + 30 : x[right]];
      this.diagonals.push({ one, other, x: sum(ends) / 2 });
    }
    this.own = lines.map((_, line) => this.diagonals.filter(({ one, other }) => one === line || other === line));
    this.crossings = [...elements.keys()].filter((id) => facing[id].length === 4)
      .map((id) => [id, ...elements[id].joins.map(([other]) => other)].map((one) => this.lineOf[one]));
    /** NaN for a line that is not placed yet. */
    this.lanes = lines.map(() => NaN);
    this.seed = 1;
  }

  /** The minimal standard generator of Park and Miller, so that a station always looks the same. */
  random() {
    this.seed = (this.seed * 16807) % 2147483647;
    return this.seed / 2147483647;
  }

  /** @param {Diagonal} diagonal @param {number} line */
  cuts({ one, other, x }, line) {
    const { lanes, spans } = this;
    return (lanes[one] - lanes[line]) * (lanes[other] - lanes[line]) < 0 && spans[line][0] < x && x < spans[line][1];
  }

  /**
   * Each way of a crossing should run straight through it, and not along the other.
   * @param {number[]} lines
   */
  crossingCost([centre, ...neighbours]) {
    const [a, b, c, d] = neighbours.map((line) => Math.sign(this.lanes[line] - this.lanes[centre]));
    return 6 * [a * b > 0, c * d > 0, a * c > 0, b * d > 0].filter(Boolean).length;
  }

  /**
   * What a line costs where it is.
   * @param {number} line
   */
  cost(line) {
    const { lanes, spans } = this;
    let cost = 0;
    for (const diagonal of this.own[line]) {
      const rise = Math.abs(lanes[diagonal.one] - lanes[diagonal.other]);
      if (!Number.isNaN(rise)) cost += rise === 0 ? 50 : Math.ceil(rise);
      for (let other = 0; other < lanes.length; other += 1) cost += this.cuts(diagonal, other) ? 10 : 0;
    }
    for (const diagonal of this.diagonals) cost += this.cuts(diagonal, line) ? 10 : 0;
    for (const crossing of this.crossings) cost += crossing.includes(line) ? this.crossingCost(crossing) : 0;
    const overlaps = lanes.some((lane, other) => other !== line && lane === lanes[line] &&
      spans[other][0] < spans[line][1] && spans[line][0] < spans[other][1]);
    return overlaps ? Infinity : cost;
  }

  /**
   * Moves a line to its best lane, which may be a new one between two others.
   * @param {number} line
   */
  place(line, noise = 0) {
    this.lanes[line] = NaN;
    const count = largest(this.lanes.filter((lane) => !Number.isNaN(lane)), -1) + 1;
    let best = { lane: count, cost: Infinity };
    for (let lane = count - 0.5; lane >= -0.5; lane -= 0.5) {
      this.lanes[line] = lane;
      const widening = Number.isInteger(lane) ? 0 : lane < 0 || lane > count - 1 ? 0.4 : 0.8;
      const cost = this.cost(line) + widening + noise * this.random();
      if (cost < best.cost) best = { lane, cost };
    }
    this.lanes[line] = best.lane;
    const used = [...new Set(this.lanes.filter((lane) => !Number.isNaN(lane)))].sort((one, other) => one - other);
    this.lanes = this.lanes.map((lane) => (Number.isNaN(lane) ? NaN : used.indexOf(lane)));
  }

  /** The longest lines first, and each of the others after one that it joins. */
  placingOrder() {
    /** @param {number} line */
    const length = (line) => this.spans[line][1] - this.spans[line][0];
    /** @type {Set<number>} */
    const order = new Set();
    for (const root of [...this.lanes.keys()].sort((one, other) => length(other) - length(one))) {
      if (order.has(root)) continue;
      order.add(root);
      for (const line of order) this.own[line].forEach(({ one, other }) => order.add(one + other - line));
    }
    return [...order];
  }

  /**
   * Greedy placement and local search, from several random starts.
   * @returns {number[]} the lane of each line
   */
  plan() {
    const order = this.placingOrder();
    const attempts = Math.min(LANE_ATTEMPTS, Math.ceil(LANE_EFFORT / order.length ** 2));
    let best = { lanes: this.lanes, cost: Infinity };
    for (let attempt = 0; attempt < attempts; attempt += 1) {
      this.lanes = this.lanes.map(() => NaN);
      for (const noise of [attempt === 0 ? 0 : 2.5, 0, 0]) order.forEach((line) => this.place(line, noise));
      const cost = sum(order.map((line) => this.cost(line))) + largest(this.lanes);
      if (cost < best.cost) best = { lanes: [...this.lanes], cost };
    }
    // The line that the table starts with goes in the upper half.
    const lowest = largest(best.lanes);
    return best.lanes[this.lineOf[0]] > lowest / 2 ? best.lanes.map((lane) => lowest - lane) : best.lanes;
  }
}
