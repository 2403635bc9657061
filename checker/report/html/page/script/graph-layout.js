// Layered graph layout, after Sugiyama, Tagawa and Toda, "Methods for Visual Understanding of Hierarchical System
// Structures". States take the even layers, by their distance from the start. Labels take the odd ones.

/** @typedef {{layer: number, width: number, x: number, y: number, neighbours: Cell[]}} Cell a node, label or bend */
/** @typedef {{width: number, nodes: Cell[], edges: {label: Cell, cells: Cell[]}[], height: number}} GraphLayout */

const LAYER_HEIGHT = 40;
const CELL_GAP = 14;

/** @param {Graph} graph */
function graphDepths(graph) {
  const depths = new Map([[0, 0]]);
  for (const [node, depth] of depths) {
    for (const edge of graph.edges) {
      if (edge.from === node && !depths.has(edge.to)) depths.set(edge.to, depth + 1);
    }
  }
  return graph.nodes.map((_, node) => depths.get(node) || 0);
}

/**
 * The layers that an edge passes between its ends. Within one layer it dips below.
 * @param {number} from @param {number} to
 */
function layersBetween(from, to) {
  if (from === to) return [from + 1];
  return Array.from({ length: Math.abs(to - from) - 1 }, (_, index) => from + (index + 1) * Math.sign(to - from));
}

/**
 * Where a cell would like to be.
 * @param {Cell} cell @param {number} side -1 above, 1 below, 0 both
 */
function barycentre(cell, side) {
  const pulling = cell.neighbours.filter((other) => side === 0 || other.layer - cell.layer === side);
  return pulling.length ? sum(pulling.map((other) => other.x)) / pulling.length : cell.x;
}

/**
 * Puts cells nearest to their wishes, in order and apart, by pooling adjacent violators.
 * @param {Cell[]} layer
 */
function spread(layer) {
  /** @type {{first: number, count: number, total: number}[]} */
  const pools = [];
  let taken = 0;
  const offsets = layer.map((cell) => (taken += cell.width + CELL_GAP) - (cell.width + CELL_GAP) / 2);
  layer.forEach((cell, index) => {
    let pool = { first: index, count: 1, total: cell.x - offsets[index] };
    for (let last; (last = pools[pools.length - 1]) && last.total / last.count > pool.total / pool.count; pools.pop()) {
      pool = { first: last.first, count: last.count + pool.count, total: last.total + pool.total };
    }
    pools.push(pool);
  });
  for (const { first, count, total } of pools) {
    for (let index = first; index < first + count; index += 1) layer[index].x = total / count + offsets[index];
  }
}

/** @param {Cell[][]} layers */
function arrangeLayers(layers) {
  const orderingSweeps = 9;
  const smoothingSweeps = 40;
  layers.forEach(spread);
  for (let sweep = 0; sweep < orderingSweeps + smoothingSweeps; sweep += 1) {
    const side = sweep % 2 ? 1 : -1;
    for (const layer of side < 0 ? layers : [...layers].reverse()) {
      layer.forEach((cell) => { cell.x = barycentre(cell, sweep < orderingSweeps ? side : 0); });
      if (sweep < orderingSweeps + smoothingSweeps / 2) layer.sort((one, other) => one.x - other.x);
      spread(layer);
    }
  }
}

/** @param {Graph} graph @param {number[]} nodeWidths @param {number[]} labelWidths @returns {GraphLayout} */
function layOutGraph(graph, nodeWidths, labelWidths) {
  /** @type {Cell[][]} */
  const layers = [];
  /** @param {number} layer @param {number} width @returns {Cell} */
  const addCell = (layer, width) => {
    const cell = { layer, width, x: 0, y: 0, neighbours: [] };
    while (layers.length <= layer) layers.push([]);
    layers[layer].push(cell);
    return cell;
  };
  const nodes = graphDepths(graph).map((depth, node) => addCell(2 * depth, nodeWidths[node]));
  const edges = graph.edges.map(({ from, to }, index) => {
    const bends = layersBetween(nodes[from].layer, nodes[to].layer)
      .map((layer, order) => addCell(layer, order === 0 ? labelWidths[index] : 0));
    const cells = [nodes[from], ...bends, nodes[to]];
    cells.slice(1).forEach((cell, before) => {
      cell.neighbours.push(cells[before]);
      cells[before].neighbours.push(cell);
    });
    return { label: bends[0], cells };
  });
  arrangeLayers(layers);
  const all = layers.flat();
  const left = smallest(all.map((cell) => cell.x - cell.width / 2)) - 2 * CELL_GAP;
  all.forEach((cell) => { cell.x -= left; });
  const width = largest(all.map((cell) => cell.x + cell.width / 2)) + 2 * CELL_GAP;
  // The edges of a wide graph need more height to be told apart.
  const pitch = Math.max(LAYER_HEIGHT, Math.min(3 * LAYER_HEIGHT, width / 24));
  all.forEach((cell) => { cell.y = LAYER_HEIGHT + cell.layer * pitch; });
  return { nodes, edges, width, height: (layers.length - 1) * pitch + 2 * LAYER_HEIGHT };
}
