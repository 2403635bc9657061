// State graphs, which follow the stepper where there is a trace.

const GRAPH_CHARACTER_WIDTH = 6.7;
const NODE_HEIGHT = 24;

/** @param {Graph} graph @param {number} index */
function nodeLabel(graph, index) {
  const { brief, ending } = graph.nodes[index];
  if (ending === 'error') return 'ERROR';
  const text = brief.join(' | ');
  return !text || (brief.length > 1 && text.length > 24) ? String(index) : cut(text, 48);
}

/** @param {GraphEdge} edge */
function edgeLabel({ actions, count }) {
  return cut(actions[0], 34) + (count > 1 ? ` +${count - 1}` : '');
}

/**
 * Where an edge meets a node: on the side that it comes from.
 * @param {Cell} node @param {Cell} bend @returns {Point}
 */
function nodeAnchor(node, bend, nudge = 0) {
  const reach = Math.max(0, node.width / 2 - 10);
  const shift = Math.max(-reach, Math.min(reach, (bend.x - node.x) / 4 + nudge));
  return [node.x + shift, node.y + Math.sign(bend.y - node.y) * NODE_HEIGHT / 2];
}

/**
 * The line of an edge, and the head of its arrow.
 * @param {Cell[]} cells
 */
function edgeOutlines(cells) {
  const [first, last] = [cells[0], cells[cells.length - 1]];
  const nudge = first === last ? 7 : 0;
  const start = nodeAnchor(first, cells[1], -nudge);
  const [tipX, tipY] = nodeAnchor(last, cells[cells.length - 2], nudge);
  const back = Math.sign(tipY - last.y) * 7;
  /** @type {Point[]} */
  const bends = cells.slice(1, -1).map((cell) => [cell.x, cell.y]);
  const points = [start, ...bends, [tipX, tipY + back]];
  // The line leaves and meets a node upright, and passes each bend as a Catmull-Rom spline does.
  const leans = points.map((_, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    return before && after && Math.abs(before[1] - after[1]) > NODE_HEIGHT ? (after[0] - before[0]) / 5 : 0;
  });
  const curves = points.slice(1).map(([x, y], index) => {
    const [fromX, fromY] = points[index];
    const rise = (y - fromY) * 0.4;
    return `C${fromX + leans[index]} ${fromY + rise} ${x - leans[index + 1]} ${y - rise} ${x} ${y}`;
  });
  return [`M${start.join(' ')}${curves.join('')}`, `M${tipX} ${tipY}l-4 ${back}h8z`];
}

/** @param {Graph} graph */
function drawGraph(graph) {
  const names = graph.nodes.map((_, index) => nodeLabel(graph, index));
  const labels = graph.edges.map(edgeLabel);
  const layout = layOutGraph(graph, names.map((name) => Math.max(30, name.length * GRAPH_CHARACTER_WIDTH + 18)),
    labels.map((label) => label.length * GRAPH_CHARACTER_WIDTH));
  const edges = layout.edges.map(({ cells, label }, index) => {
    const [line, head] = edgeOutlines(cells);
    const { actions, count } = graph.edges[index];
    return svg('g', 'edge', svg('title', '', actions.join('\n'), count > actions.length && '\n…'),
      svg('path', { d: line, class: 'line' }), svg('path', { d: head, class: 'head' }),
      svg('text', { x: label.x, y: label.y }, labels[index]));
  });
  const nodes = layout.nodes.map(({ x, y, width }, index) => svg('g', `node ${graph.nodes[index].ending}`,
    svg('title', '', [graph.nodes[index].ending, ...graph.nodes[index].lines].filter(Boolean).join('\n')),
    svg('rect', { x: x - width / 2, y: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: NODE_HEIGHT / 2 }),
    svg('text', { x, y }, names[index])));
  const { x, y } = layout.nodes[0];
  const entry = svg('path', { class: 'entry', d: `M${x} ${y - NODE_HEIGHT / 2}l-5 -10h10z` });
  const { width, height } = layout;
  const picture = svg('svg', {
    class: 'graph', viewBox: `0 0 ${width} ${height}`, '--width': width, role: 'img', 'aria-label': graph.name,
  }, entry, edges, nodes);
  return { picture, nodes, edges };
}

/** @param {Graph} graph */
function graphNote(graph) {
  return [
    `${counted(graph.nodes.length, graph.locationsOnly ? 'location' : 'state')}`,
    graph.whole ? '. ' : ' that it reaches in this model, and the steps that change them. ',
    graph.locationsOnly && 'Its data are left out. ',
    !graph.complete && html('b', '', 'Not every state of the model was visited, so there may be more. '),
  ];
}

/** @param {Run} run @param {Trace | null} trace @returns {View} */
function graphsView(run, trace) {
  const offered = run.graphs.map((graph, index) => ({ graph, path: trace && trace.paths[index] }))
    .filter(({ path }) => !trace || path);
  const chooser = html('select', { 'aria-label': 'Graph' }, offered.map(({ graph }) => html('option', '', graph.name)));
  // It opens with the graph in which the trace gets furthest.
  const reaches = offered.map(({ path }) => new Set(path).size);
  chooser.selectedIndex = reaches.indexOf(largest(reaches));
  const note = html('span', 'faint');
  const canvas = html('div', { class: 'canvas', tabindex: 0 });
  /** @type {ReturnType<typeof drawGraph> | null} */
  let drawn = null;
  let position = 0;
  const render = () => {
    const { graph, path } = offered[chooser.selectedIndex];
    if (!drawn) {
      drawn = drawGraph(graph);
      fill(canvas, drawn.picture);
      fill(note, graphNote(graph));
    }
    const past = path ? path.slice(0, position + 1) : [];
    /** @param {GraphEdge} edge @param {number} step */
    const takes = ({ from, to }, step) => step > 0 && past[step - 1] === from && past[step] === to;
    drawn.nodes.forEach((node, index) => {
      node.classList.toggle('visited', past.includes(index));
      node.classList.toggle('current', past[position] === index);
    });
    drawn.edges.forEach((edge, index) => {
      edge.classList.toggle('visited', past.some((_, step) => takes(graph.edges[index], step)));
      edge.classList.toggle('current', takes(graph.edges[index], position));
    });
    reveal(canvas, drawn.nodes[past[position] || 0]);
  };
  chooser.addEventListener('change', () => {
    drawn = null;
    render();
  });
  const undrawn = run.undrawn.length > 0 && html('span', 'faint', `Too large to draw: ${shortList(run.undrawn)}.`);
  return {
    element: html('div', 'graphs', html('p', '', chooser, ' ', note, undrawn), canvas),
    show(next) {
      position = next;
      render();
    },
  };
}
