// The panel beside a trace: the source line of the step, and the state of each component after it.

/** With more components than this, those that take part in a step move to the top. */
const MOST_FIXED_COMPONENTS = 7;

/** @param {Trace} trace @param {number} position */
function statesAt(trace, position) {
  const states = [...trace.initial];
  for (const step of trace.steps.slice(0, position)) {
    for (const update of step.updates) states[update.component] = update.state;
  }
  return states;
}

/** @param {string | null} before @param {string} after */
function changedValue(before, after) {
  return [before !== null && [html('del', '', before), ' → '], html('ins', '', after)];
}

/**
 * A function changes entry by entry, as in `occupied(3)`.
 * @param {ComponentState} state @param {Change[]} changes
 */
function variableRows(state, changes) {
  return state.variables.map(([name, value]) => {
    const whole = changes.find((change) => change.name === name);
    const entries = changes.filter((change) => change.name.startsWith(`${name}(`));
    return [
      html('dt', whole || entries.length ? 'changed' : '', name),
      html('dd', '', whole ? changedValue(whole.before, value) : value,
        entries.map((entry) => html('div', '', `${entry.name}: `, changedValue(entry.before, entry.after)))),
    ];
  });
}

/** @param {Source[]} sources @param {Trace} trace @param {Step} step */
function stepSources(sources, trace, step) {
  return step.parts.map(({ component, place }) => place && html('div', 'step-source',
    html('p', '', html('b', '', trace.components[component].name), ' ', placeName(sources, place)),
    excerpt(sources, place)));
}

/** @param {Trace} trace @param {number} position */
function componentCards(trace, position) {
  const step = trace.steps[position - 1];
  const before = statesAt(trace, Math.max(0, position - 1));
  return statesAt(trace, position).map((state, component) => {
    const { name, observer } = trace.components[component];
    const update = step && step.updates.find((one) => one.component === component);
    const acts = step && step.parts.some((part) => part.component === component);
    const moved = update && before[component].location !== state.location;
    return html('li', acts || update ? 'component active' : 'component',
      html('p', '', html('b', '', name), observer && html('span', 'faint', ' (observer)'), ' ',
        html('code', 'location', moved ? changedValue(before[component].location, state.location)
          : state.location !== name && state.location)),
      state.variables.length > 0 && html('dl', '', variableRows(state, update ? update.changes : [])));
  });
}

/**
 * @param {Source[]} sources @param {Trace} trace
 * @param {((position: number) => Child) | null} describe tells the state in place of the components
 * @returns {View}
 */
function statesView(sources, trace, describe) {
  const element = html('div', { class: 'states', tabindex: 0 });
  const origin = html('div', 'origin');
  const list = html('div', 'state-list');
  element.append(origin, list);
  const crowded = trace.components.length > MOST_FIXED_COMPONENTS;
  return {
    element,
    show(position) {
      const step = trace.steps[position - 1];
      fill(origin, step && step.parts.some((part) => part.place) &&
        [html('h4', '', 'Source of this step'), stepSources(sources, trace, step)]);
      const heading = !step ? 'State before step 1' : step.error ? 'State before this step, which leads to ERROR'
        : `State after step ${position}`;
      fill(list, html('h4', '', heading),
        describe ? describe(position) : html('ul', crowded ? 'crowded' : '', componentCards(trace, position)));
      const change = list.querySelector('.active dt.changed') || list.querySelector('.active p');
      if (crowded) list.scrollTop = 0;
      else if (change) reveal(list, change);
    },
  };
}
