// A trace as a sequence diagram. It is a list of rows rather than one picture, so that it breaks across printed pages.

/** Lifelines whose names need more pixels than this, side by side, get upright names. */
const WIDEST_LEVEL_HEADS = 860;

/**
 * The parts between which a long name may wrap.
 * @param {string} name
 */
function nameParts(name) {
  return cut(name, 48).replace(/[:_ ]|\.(?=\D)|[a-z](?=[A-Z])/g, '$&\n').split('\n');
}

/** @param {string[]} lifelines */
function sequenceHeads(lifelines) {
  const parts = lifelines.map(nameParts);
  const widest = largest(parts.flat().map((part) => part.length)) * 7.6 + 20;
  const upright = widest * lifelines.length > WIDEST_LEVEL_HEADS && lifelines.length > 3;
  const heads = html('div', upright ? 'heads upright' : 'heads', lifelines.map((name, lane) =>
    html('div', { title: name }, html('span', '', parts[lane].map((part) => [part, html('wbr')])))));
  return { heads, narrowest: upright ? 26 : widest };
}

/** @param {Step} step @param {number} laneCount */
function sequenceMarks({ lanes, label }, laneCount) {
  const [sender, ...receivers] = lanes;
  const left = lanes.length ? smallest(lanes) : 0;
  const right = largest(lanes, 0);
  // The label starts at the side of the step that leaves it more room.
  const fromRight = right >= laneCount - left;
  return [
    html('span', { class: fromRight ? 'label from-right' : 'label', '--lane': fromRight ? right : left },
      html('span', '', label)),
    receivers.map((lane) => html('span', {
      class: lane > sender ? 'arrow rightwards' : 'arrow leftwards',
      '--lane': Math.min(lane, sender),
      '--span': Math.abs(lane - sender),
    })),
    lanes.length > 0 && html('span', { class: 'dot', '--lane': sender }),
  ];
}

/** @param {Trace} trace @param {(position: number) => void} go */
function sequenceRows(trace, go) {
  return trace.steps.map((step, index) => {
    const kinds = ['row', step.lanes.length > 1 ? 'message' : 'local', step.told ? 'told' : ''];
    if (trace.loop !== null && index >= trace.loop) kinds.push('looping');
    const row = html('tr', kinds.join(' '), html('td', 'number', index + 1),
      html('td', { class: 'lanes', title: step.lanes.map((lane) => trace.lifelines[lane]).join(' → ') },
        sequenceMarks(step, trace.lifelines.length)));
    row.addEventListener('click', () => go(index + 1));
    return row;
  });
}

/** @param {string} kind @param {string} text */
function sequenceBanner(kind, text) {
  return html('tr', `banner ${kind}`, html('td', { colspan: 2 }, html('span', '', text)));
}

/** @param {Source[]} sources @param {Trace} trace @param {(position: number) => void} go @returns {View} */
function sequenceView(sources, trace, go) {
  const { lifelines, loop } = trace;
  const rows = sequenceRows(trace, go);
  const { heads, narrowest } = sequenceHeads(lifelines);
  const head = html('thead', '', html('tr', '', html('th', 'number'), html('th', '', heads)));
  const body = html('tbody', '',
    rows.map((row, index) => [index === loop && sequenceBanner('loop-start', 'These steps repeat for ever'), row]),
    loop !== null && loop < rows.length && sequenceBanner('loop-end', `↺ back to step ${loop + 1}`),
    !rows.length && sequenceBanner('', 'No step is taken: this is the initial state.'),
    trace.ending && sequenceBanner('ending', trace.ending));
  const element = html('div', 'sequence',
    html('table', { '--lanes': lifelines.length, '--narrowest': narrowest }, head, body),
    deadlockAccount(sources, trace));
  return {
    element,
    show(position) {
      rows.forEach((row, index) => row.classList.toggle('current', index === position - 1));
      if (position === 0) element.scrollTop = 0;
      // From the far end, so that what follows the last step comes into sight with it.
      else if (position === rows.length) element.scrollTop = element.scrollHeight;
      const mark = position > 0 && rows[position - 1].querySelector('.label span');
      if (mark) reveal(element, mark, head.offsetHeight);
    },
  };
}
