// The track plan as a signalling diagram: rails, points, signals and trains, in the state of a snapshot.

/** @type {WeakMap<Station, TrackLayout>} */
const trackLayouts = new WeakMap();

/** @param {Point} from @param {Point} to @param {number} distance @returns {Point} */
function towards([x1, y1], [x2, y2], distance) {
  const share = Math.min(1, distance / (Math.hypot(x2 - x1, y2 - y1) || 1));
  return [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
}

/** @param {string} kind @param {Point} at @param {string} text @param {Child} more */
function trackText(kind, [x, y], text, more = null) {
  return svg('text', { class: kind, x, y }, svg('title', '', text), cut(text, LONGEST_TRACK_NAME), more);
}

/** @param {string} name such as "normal" */
function positionMark(name) {
  return name === 'normal' ? 'N' : name === 'reverse' ? 'R' : cut(name, 6);
}

class TrackPlan {
  /** @param {Station} station @param {Snapshot} snapshot */
  constructor(station, snapshot) {
    this.station = station;
    this.snapshot = snapshot;
    this.layout = trackLayouts.get(station) || layOutTrack(station);
    trackLayouts.set(station, this.layout);
    this.bearers = nameBearers(station);
    /** @type {Map<number | null, string>} how each section is lit */
    this.lights = new Map();
    for (const { sections, state } of snapshot.routes) sections.forEach((section) => this.lights.set(section, state));
    for (const { section } of snapshot.trains) if (section !== null) this.lights.set(section, 'occupied');
  }

  /** @param {number} id */
  waysSet(id) {
    const position = this.station.elements[id].positions[this.snapshot.positions[id]];
    return position ? position.ways : [];
  }

  /**
   * Of a crossing's two ways, the one that is in use.
   * @param {number} id
   */
  sidesLit(id) {
    const { elements } = this.station;
    /** @param {number} side */
    const evidence = (side) => {
      const [other, otherSide] = elements[id].joins[side];
      const leadsOn = this.lights.has(elements[other].section) && this.waysSet(other).flat().includes(otherSide);
      const headedFor = this.snapshot.trains.some(({ front }) => front[0] === id && front[1] === side);
      return headedFor ? 3 : Number(leadsOn);
    };
    const ways = this.waysSet(id);
    const scores = ways.map((way) => sum(way.map(evidence)));
    return ways.filter((_, index) => scores[index] === largest(scores)).flat();
  }

  /**
   * A gap parts two sections, and a leg that is not set stops short of its point.
   * @param {number} id
   */
  rails(id) {
    const { elements } = this.station;
    const { section, joins, positions, kind } = elements[id];
    const [set, lit] = [this.waysSet(id).flat(), this.sidesLit(id)];
    const arms = this.layout.arms[id].map((arm, side) => {
      const points = [...arm];
      const last = points.length - 1;
      if (elements[joins[side][0]].section !== section) points[last] = towards(points[last], points[last - 1], 2);
      if (positions.length > 1 && !set.includes(side)) points[0] = towards(points[0], points[1], 17);
      return points;
    });
    /** @param {Point[]} points @param {string} light */
    const rail = (points, light) => svg('polyline', { class: `rail ${light}`, points: points.join(' ') });
    /** @param {boolean} inUse */
    const ways = (inUse) => this.waysSet(id).filter(([one]) => lit.includes(one) === inUse).map(([one, other]) =>
      rail([...arms[one]].reverse().concat(arms[other].slice(1)), (inUse && this.lights.get(section)) || ''));
    return svg('g', { class: 'element', 'data-name': elements[id].name },
      arms.map((arm, side) => !set.includes(side) && rail(arm, kind === 'boundary' ? 'beyond' : '')),
      ways(false), ways(true));
  }

  /** @param {number} id */
  end(id) {
    const { name, kind } = this.station.elements[id];
    const [x, y] = this.layout.centres[id];
    const outwards = -this.layout.facing[id][0];
    return [
      kind === 'buffer' && svg('path', { class: 'buffer', d: `M${x + 6 * outwards} ${y - 9}H${x}v18h${6 * outwards}` }),
      trackText(outwards < 0 ? 'end-name at-left' : 'end-name', [x + 12 * outwards, y], name),
    ];
  }

  /**
   * A point's name goes on the side that has no leg.
   * @param {number} id
   */
  names(id) {
    const { name, kind, section, positions } = this.station.elements[id];
    if (section === null) return this.end(id);
    const [x, y] = this.layout.centres[id];
    const arms = this.layout.arms[id];
    const sectionName = this.bearers[section] === id && this.station.sections[section];
    if (kind === 'plain') return sectionName && trackText('section-name', [this.middle(id)[0], y - 21], sectionName);
    const away = arms.some((arm) => arm[1][1] < y) && !arms.some((arm) => arm[1][1] > y) ? 1 : -1;
    const clearance = arms.length > 3 ? 30 : 21;
    const locked = this.snapshot.routes.some((route) => route.points.includes(id));
    const movable = positions.length > 1;
    return [
      movable && trackText(locked ? 'point-name locked' : 'point-name', [x, y + away * clearance], name,
        svg('tspan', 'position', ` ${positionMark(positions[this.snapshot.positions[id]].name)}`)),
      sectionName && (sectionName !== name || !movable) &&
        trackText('section-name', [x, y + away * (clearance + (movable ? 15 : 0))], sectionName),
    ];
  }

  /** @param {number} id @returns {Point} */
  middle(id) {
    const [x, y] = this.layout.centres[id];
    if (this.station.elements[id].kind !== 'plain') return [x, y];
    // Signals take room at the joints.
    const ends = this.layout.arms[id].map((arm, side) => {
      const signalled = this.station.signals.some(({ at }) => at[0] === id && at[1] === side);
      return arm[arm.length - 1][0] - (signalled ? 22 * this.layout.facing[id][side] : 0);
    });
    return [sum(ends) / 2, y];
  }

  /**
   * It stands to the left of the trains that it faces, with its lamp pointing their way.
   * @param {number} index
   */
  signal(index) {
    const { name, at: [id, side] } = this.station.signals[index];
    const arm = this.layout.arms[id][side];
    const way = this.layout.facing[id][side];
    const [x, y] = towards(arm[arm.length - 1], arm[arm.length - 2], 3);
    const proceed = this.snapshot.proceed.includes(index);
    const [post, lamp] = [x - 22 * way, y - 19 * way];
    return svg('g', { class: proceed ? 'signal proceed' : 'signal', 'data-name': name },
      svg('title', '', `${name}: ${proceed ? 'proceed' : 'stop'}`),
      svg('path', { class: 'post', d: `M${post} ${y - 6 * way}V${lamp}h${10 * way}` }),
      svg('circle', { cx: post + 16 * way, cy: lamp, r: 6.5 }),
      svg('path', { class: 'aspect', d: `M${post + 16 * way} ${lamp}${proceed ? 'm0 -3.5v7' : 'm-3.5 0h7'}` }),
      trackText('signal-name', [post + 10 * way, lamp - 17 * way], name));
  }

  /**
   * Trains in one place are drawn nose to nose, or nose to tail.
   * @param {Train} train
   */
  train(train) {
    const { trains } = this.snapshot;
    /** @param {Train} one */
    const heading = ({ front }) => this.layout.facing[front[0]][front[1]];
    const [id] = train.front;
    const together = trains.filter(({ front }) => front[0] === id).sort((one, other) => heading(other) - heading(one));
    const way = heading(train);
    const [middle, y] = this.middle(id);
    const rank = together.indexOf(train) - (together.length - 1) / 2;
    const x = middle + 38 * rank - (train.section === null ? 8 * way : 0);
    return svg('g', { class: 'train', transform: `translate(${x} ${y})` }, svg('title', '', `train ${train.number}`),
      svg('path', { d: 'M-18 -10H9L19 0L9 10H-18z', transform: `scale(${way} 1)` }),
      svg('text', { x: -2 * way }, train.number));
  }

  /** @param {Link} jump @param {number} index */
  jump({ left, right }, index) {
    return [left, right].map(([id, side]) => {
      const [x, y] = this.layout.arms[id][side][1];
      const cx = x + 9 * this.layout.facing[id][side];
      return svg('g', 'jump', svg('title', '', 'The track goes on at the other marker with this number.'),
        svg('circle', { cx, cy: y, r: 9 }), svg('text', { x: cx, y }, index + 1));
    });
  }

  /** @param {Story} story */
  hazard({ section, point }) {
    const hit = this.snapshot.trains.find((train) => section !== null && train.section === section);
    const id = point !== null ? point : hit ? hit.front[0] : null;
    if (id === null) return null;
    const [cx, cy] = this.middle(id);
    return svg('circle', { class: 'hazard', cx, cy, r: 50 }, svg('title', '', 'the hazard'));
  }

  /** @param {Story | null} ended the story, if this is its last snapshot */
  picture(ended) {
    const { width, height, jumps } = this.layout;
    const ids = [...this.station.elements.keys()];
    const frame = { class: 'track', viewBox: `0 0 ${width} ${height}`, '--width': width };
    return svg('svg', { ...frame, role: 'img', 'aria-label': 'Track plan' }, ended && this.hazard(ended),
      ids.map((id) => this.rails(id)), ids.map((id) => this.names(id)),
      jumps.map((jump, index) => this.jump(jump, index)), this.station.signals.map((_, index) => this.signal(index)),
      this.snapshot.trains.map((train) => this.train(train)));
  }
}

function trackLegend() {
  const lights = [['', 'free'], ['reserved', 'route set'], ['cleared', 'route cleared, or held for its train'],
    ['occupied', 'occupied']];
  return html('p', 'legend', lights.map(([light, meaning]) => html('span', '', html('i', light), meaning)),
    html('span', '', 'A point’s name is coloured while it is locked.'));
}

/** @param {Station} station @param {Story | null} story without one, the station is at rest @returns {View} */
function trackView(station, story) {
  const canvas = html('div', { class: 'canvas', tabindex: 0 });
  const fit = button('fit screen-only', () => canvas.classList.toggle('fitted'), 'Whole plan / detail');
  const resting = { positions: station.elements.map(() => 0), proceed: [], trains: [], routes: [] };
  return {
    element: html('div', 'plan', fit, canvas, story && trackLegend()),
    show(position) {
      const plan = new TrackPlan(station, story ? story.snapshots[position] : resting);
      const picture = plan.picture(story && position === story.snapshots.length - 1 ? story : null);
      const { scrollLeft, scrollTop } = canvas;
      fill(canvas, picture);
      canvas.scrollTo(scrollLeft, scrollTop);
      fit.hidden = !canvas.classList.contains('fitted') && canvas.scrollWidth <= canvas.clientWidth;
      const earlier = JSON.stringify(story && position > 0 ? story.snapshots[position - 1].trains : []);
      const moved = plan.snapshot.trains.findIndex((train) => !earlier.includes(JSON.stringify(train)));
      const focus = picture.querySelector('.hazard') || picture.querySelectorAll('.train')[moved] ||
        picture.querySelector('.proceed') || picture.querySelector('.rail.reserved');
      if (focus) reveal(canvas, focus);
    },
  };
}

/**
 * The snapshot in words.
 * @param {Station} station @param {Snapshot} snapshot @returns {Child}
 */
function stationState({ sections, routes, signals, elements }, snapshot) {
  /** @param {string} name @param {string} text */
  const item = (name, text) => html('li', 'component', html('p', '', html('b', '', name), ' ', text));
  /** @param {number} id */
  const lie = (id) => `${elements[id].name} ${elements[id].positions[snapshot.positions[id]].name}`;
  const states = { reserved: 'is set', cleared: 'is cleared', locked: 'is in use' };
  const moved = [...elements.keys()].filter((id) => snapshot.positions[id] !== 0);
  return html('ul', '',
    snapshot.trains.map(({ number, section, route }) => item(`Train ${number}`,
      (section === null ? 'waits outside' : `is in ${sections[section]}`) +
      (route === null ? '' : `, on route ${routes[route]}`))),
    snapshot.routes.map((held) => item(`Route ${routes[held.route]}`, `${states[held.state]}, and holds ` +
      (shortList([...held.sections.map((id) => sections[id]), ...held.points.map((id) => elements[id].name)], 40) ||
        'nothing'))),
    item('Signals', snapshot.proceed.length
      ? `at proceed: ${shortList(snapshot.proceed.map((id) => signals[id].name))}` : 'are all at stop'),
    item('Points', moved.length ? `that have moved: ${shortList(moved.map(lie), 40)}` : 'all lie as at the start'));
}
