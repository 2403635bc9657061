// A trace as a sequence diagram. It is a list of rows rather than one picture, so that it breaks across printed pages.

/** Beyond this many lifelines, their names stand upright. */
const MOST_LEVEL_HEADS = 8;

/**
 * Lets a long name wrap after its punctuation.
 * @param {string} name @returns {Child}
 */
function breakable(name) {
  return (name.match(/[^.:_(]*[.:_(]*/g) || []).map((part) => [part, html('wbr')]);
}

/** @param {Step} step @param {number} laneCount */
function sequenceMarks({ lanes, label, told }, laneCount) {
  const [sender, ...receivers] = lanes;
  const left = lanes.length ? smallest(lanes) : 0;
  const right = largest(lanes, 0);
  // The label starts at the side of the step that leaves it more room.
  const fromRight = !told && right + 1 > laneCount - left + 1;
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

/** @param {Trace} trace @param {(position: number) => void} go @returns {View} */
function sequenceView(trace, go) {
  const { lifelines, loop } = trace;
  const rows = sequenceRows(trace, go);
  const head = html('thead', '', html('tr', '', html('th', 'number'), html('th', '',
    html('div', lifelines.length > MOST_LEVEL_HEADS ? 'heads upright' : 'heads',
      lifelines.map((name) => html('div', { title: name }, html('span', '', breakable(cut(name, 48)))))))));
  const body = html('tbody', '',
    rows.map((row, index) => [index === loop && sequenceBanner('loop-start', 'Loop: these steps repeat for ever'), row]),
    loop !== null && loop < rows.length && sequenceBanner('loop-end', `↺ back to step ${loop + 1}`),
    !rows.length && sequenceBanner('', 'No step is taken: this is the initial state.'),
    trace.ending && sequenceBanner('ending', trace.ending));
  const element = html('div', 'sequence', html('table', { '--lanes': lifelines.length }, head, body));
  return {
    element,
    show(position) {
      rows.forEach((row, index) => row.classList.toggle('current', index === position - 1));
      if (position === 0) element.scrollTop = 0;
      else if (position === rows.length) element.scrollTop = element.scrollHeight;
      const mark = position > 0 && rows[position - 1].querySelector('.label span');
      if (mark) reveal(element, mark, head.offsetHeight);
    },
  };
}
