// Source text: the line of a step, and a whole file with its coverage.

/** @typedef {{from: number, to: number, kind: string, title?: string}} Mark characters of one line, counted from 0 */

const LONGEST_EXCERPT = 240;

/** @param {Source} source @param {number} number */
function sourceLine(source, number) {
  return source.lines[source.numbers ? source.numbers.indexOf(number) : number - 1] || '';
}

/** @param {Source[]} sources @param {Place} place */
function placeName(sources, place) {
  const { path } = sources[place[0]];
  return html('span', { class: 'place', title: path }, `${path.split('/').pop()}:${place[1]}`);
}

/**
 * A mark that overlaps an earlier one yields to it.
 * @param {string[]} characters @param {Mark[]} marks
 */
function markedText(characters, marks) {
  /** @type {Child[]} */
  const parts = [];
  let done = 0;
  for (const mark of [...marks].sort((one, other) => one.from - other.from || one.to - other.to)) {
    const from = Math.max(mark.from, done);
    const to = Math.min(mark.to, characters.length);
    if (from >= to) continue;
    parts.push(characters.slice(done, from).join(''),
      html('mark', { class: mark.kind, title: mark.title || '' }, characters.slice(from, to).join('')));
    done = to;
  }
  return [parts, characters.slice(done).join('')];
}

/**
 * The line on which a place starts, with the place marked.
 * @param {Source[]} sources @param {Place} place
 */
function excerpt(sources, place) {
  const [source, line, column, endLine, endColumn] = place;
  const characters = [...sourceLine(sources[source], line)];
  const indent = Math.max(0, characters.findIndex((character) => character.trim() !== ''));
  const start = column > LONGEST_EXCERPT / 2 ? column - LONGEST_EXCERPT / 4 : indent;
  const shown = characters.slice(start, start + LONGEST_EXCERPT);
  const mark = { from: column - 1 - start, to: endLine === line ? endColumn - 1 - start : Infinity, kind: 'here' };
  return html('code', 'excerpt', start > indent && '… ', markedText(shown, [mark]),
    characters.length > start + LONGEST_EXCERPT && ' …');
}

/**
 * The first lines of a property's own text.
 * @param {Source[]} sources @param {Place} place
 */
function statement(sources, [source, line, , endLine]) {
  const most = 8;
  const lines = Array.from({ length: Math.min(endLine - line + 1, most) },
    (_, index) => cut(sourceLine(sources[source], line + index), LONGEST_EXCERPT));
  return html('code', 'excerpt', lines.join('\n').trimEnd(), endLine - line >= most && '\n…');
}

/** @param {Source[]} sources @param {Remark} remark */
function remarkItem(sources, { severity, message, place }, label = String(severity)) {
  return html('li', `remark ${severity}`,
    html('p', '', html('b', '', label), ' ', place && placeName(sources, place), ' ', prose(message)),
    place && excerpt(sources, place));
}

/** @param {Piece[]} pieces @returns {Map<number, Mark[]>} by line */
function coverageMarks(pieces) {
  const marks = new Map();
  for (const { place: [, line, column, endLine, endColumn], fired, idle } of pieces) {
    const kind = !fired ? 'unfired' : idle.length ? 'partly' : 'fired';
    const title = !fired ? 'never fires' : idle.length ? `never fires in ${shortList(idle)}` : 'fires';
    for (let number = line; number <= endLine; number += 1) {
      if (!marks.has(number)) marks.set(number, []);
      const to = number === endLine ? endColumn - 1 : Infinity;
      marks.get(number).push({ from: number === line ? column - 1 : 0, to, kind, title });
    }
  }
  return marks;
}

/** @param {Source} source @param {Piece[]} pieces */
function listing(source, pieces) {
  const marks = coverageMarks(pieces);
  return html('div', { class: 'listing', tabindex: 0 }, source.lines.map((text, index) => {
    const number = source.numbers ? source.numbers[index] : index + 1;
    const own = marks.get(number) || [];
    return html('div', own.some((mark) => mark.kind === 'unfired') ? 'line gap' : 'line',
      html('span', 'number', number), html('code', '', own.length ? markedText([...text], own) : text));
  }));
}

/** @param {Coverage} coverage @param {HTMLElement} lines */
function coverageSummary({ pieces, actions, unfired }, lines) {
  const gaps = lines.querySelectorAll('.gap');
  let next = 0;
  const showNextGap = () => reveal(lines, gaps[next++ % gaps.length]);
  return [
    html('p', 'coverage',
      html('b', '', `${pieces.filter((piece) => piece.fired).length} of ${counted(pieces.length, 'step')}`),
      ' that the text gives this model can fire. ', html('mark', 'fired', 'fires'), ' ',
      html('mark', 'partly', 'only in some components'), ' ', html('mark', 'unfired', 'never fires'), ' ',
      gaps.length > 0 && button('screen-only', showNextGap, 'Next gap')),
    unfired.length > 0 && html('details', '',
      html('summary', '', `${unfired.length} of ${counted(actions, 'action')} never happen`),
      html('p', 'code', shortList(unfired, 500))),
  ];
}

/** @param {Source[]} sources @param {Run} run */
function sourcePanel(sources, run) {
  if (run.source === null) return null;
  const source = sources[run.source];
  const lines = listing(source, run.coverage ? run.coverage.pieces.filter((one) => one.place[0] === run.source) : []);
  const unknown = 'Coverage is unknown, because not every state was visited. `check --coverage` visits them all.';
  return html('section', run.coverage ? 'card source' : 'card source screen-only',
    html('h3', '', run.coverage ? 'Coverage of ' : 'Source of ', html('code', '', source.path)),
    run.coverage ? coverageSummary(run.coverage, lines) : !run.station && html('p', 'faint', prose(unknown)),
    source.numbers && html('p', 'faint', 'The file is large, so only the lines that this page refers to are here.'),
    lines);
}
