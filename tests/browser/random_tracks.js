// Runs in a page. It lays out seeded random stations, and evaluates to what is wrong with their plans.
(() => {
  let seed = 7;
  const below = (bound) => (seed = (seed * 16807) % 2147483647) % bound;
  const shapes = [
    ['boundary', 1, []], ['plain', 2, [[[0, 1]]]], ['plain', 2, [[[0, 1]]]], ['point', 3, [[[0, 1]], [[0, 2]]]],
    ['crossing', 4, [[[0, 1], [2, 3]]]], ['slip', 4, [[[0, 1], [2, 3]], [[0, 3]]]],
  ];

  function randomStation(size) {
    const chosen = Array.from({ length: size }, () => shapes[below(shapes.length)]);
    if (sum(chosen.map(([, sides]) => sides)) % 2) chosen.push(shapes[0]);
    const elements = chosen.map(([kind, sides, positions], id) => ({
      name: `e${id}`, kind, section: sides > 1 ? id : null, joins: Array(sides).fill(null),
      positions: positions.map((ways) => ({ name: 'p', ways })),
    }));
    const free = elements.flatMap(({ joins }, id) => joins.map((_, side) => [id, side]));
    while (free.length) {
      const [one, [other]] = [free.pop(), free.splice(below(free.length), 1)];
      elements[one[0]].joins[one[1]] = other;
      elements[other[0]].joins[other[1]] = one;
    }
    return { elements, sections: elements.map(({ name }) => name), signals: [{ name: 's', at: [0, 0] }], routes: [] };
  }

  function faults(station) {
    const { centres, arms, jumps, width, height } = layOutTrack(station);
    const jumping = new Set(jumps.flatMap(({ left, right }) => [String(left), String(right)]));
    const joint = ([id, side]) => String(arms[id][side].slice(-1));
    return [
      !arms.flat(2).every(([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height) && 'track outside the plan',
      new Set(centres.map(String)).size < centres.length && 'two elements in one place',
      station.elements.some(({ joins }, id) => joins.some((other, side) =>
        !jumping.has(String(other)) && joint(other) !== joint([id, side]))) && 'a join that is not drawn',
    ].filter(Boolean);
  }

  return Array.from({ length: 200 }, (_, index) =>
    faults(randomStation(1 + index % 40)).map((fault) => `station ${index}: ${fault}`)).flat();
})();
