// The overview: a list of verdicts, or for a project a matrix for each model.

/** @typedef {{run: number, result: number}} Choice result -1 is the run itself */

/** @param {Choice} choice */
function choiceAnchor({ run, result }) {
  return result < 0 ? `#run=${run}` : `#run=${run}&result=${result}`;
}

/** @param {Result} result */
function verdictBadge(result) {
  return html('span', `badge ${result.tone}`, result.mark);
}

/** @param {Result} result */
function traceNote({ trace, witness }) {
  if (!trace) return '';
  const loop = trace.loop === null ? '' : `, the last ${trace.steps.length - trace.loop} repeating`;
  return `${witness ? 'witness' : 'counterexample'} of ${counted(trace.skipped + trace.steps.length, 'step')}${loop}`;
}

/** @param {Result} result @param {number} index */
function verdictRow(result, index) {
  const remarks = [result.sentence, ...(result.vacuous ? result.explanation : [])];
  return html('a', { class: 'choice', href: choiceAnchor({ run: 0, result: index }) },
    html('span', '', verdictBadge(result)),
    html('span', '', html('b', '', result.title), ' ', html('span', 'faint', prose(remarks.join(' ')))),
    html('span', 'faint', traceNote(result)));
}

/** @param {Run} run */
function searchNote({ constants, search }) {
  return html('p', 'faint', constants.length > 0 && ['With ', html('code', '', constants.join(', ')), '. '],
    prose(search.join(' ')));
}

/** @param {Run} run */
function verdictList(run) {
  return html('section', 'card', html('h2', '', 'Verdicts'), searchNote(run),
    html('div', 'verdicts', run.results.map(verdictRow)));
}

/** @param {PageData} data @param {Matrix} matrix @param {(number | null)[]} cells */
function matrixRow(data, matrix, cells) {
  const results = cells.map((index, column) => (index === null ? null : data.runs[matrix.runs[column]].results[index]));
  const [{ title, sentence }] = results.flatMap((result) => (result ? [result] : []));
  return html('tr', '', html('th', { scope: 'row' }, html('b', '', title), ' ', html('span', 'faint', sentence)),
    results.map((result, column) => html('td', '', !result ? html('span', { class: 'faint', title: 'not checked' }, '–')
      : html('a', {
        class: 'choice', title: result.headline,
        href: choiceAnchor({ run: matrix.runs[column], result: Number(cells[column]) }),
      }, verdictBadge(result)))));
}

/** @param {PageData} data @param {Matrix} matrix */
function matrixTable(data, matrix) {
  const runs = matrix.runs.map((index) => data.runs[index]);
  const heads = matrix.runs.map((run) =>
    html('th', { scope: 'col' }, html('a', { href: choiceAnchor({ run, result: -1 }) }, data.runs[run].variant)));
  return html('section', 'card', html('h2', '', matrix.name), html('div', 'matrix', html('table', '',
    html('thead', '', html('tr', '', html('th', 'faint', 'Requirement'), heads)),
    html('tbody', '', matrix.rows.map((cells) => matrixRow(data, matrix, cells))),
    html('tfoot', 'faint',
      html('tr', '', html('th', '', 'states'), runs.map((run) => html('td', '', run.states))),
      html('tr', '', html('th', '', 'time'), runs.map((run) => html('td', '', run.time)))))));
}

/**
 * Errors are open, and lesser remarks folded away.
 * @param {PageData} data
 */
function diagnosticsCard({ diagnostics, sources }) {
  /** @param {string} severity */
  const count = (severity) => diagnostics.filter((one) => one.severity === severity).length;
  const summary = ['error', 'warning', 'note'].filter(count).map((severity) => counted(count(severity), severity));
  return diagnostics.length > 0 && html('details', { class: 'card', open: count('error') > 0 },
    html('summary', '', summary.join(', ')), html('ul', '', diagnostics.map((one) => remarkItem(sources, one))));
}

/** @param {PageData} data @returns {Child} */
function overview(data) {
  const { differences, matrices, runs } = data;
  return [
    diagnosticsCard(data),
    matrices.length ? matrices.map((matrix) => matrixTable(data, matrix)) : runs.map(verdictList),
    matrices.length > 0 && html('p', 'legend', data.legend.map((line) => html('span', '', line))),
    differences && html('section', 'card', html('h2', '', 'Since the baseline'),
      differences.length ? differences.map((line) => html('p', '', line)) : html('p', '', 'No change.')),
  ];
}
