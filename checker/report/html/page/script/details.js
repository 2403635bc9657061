// What the page shows below the overview: one result with its trace, and the model that it is about.

/** @typedef {{element: HTMLElement, stepper: Stepper | null}} Details */

/** @param {PageData} data @param {Run} run @param {Result} result @returns {Child} */
function resultText({ sources, matrices }, run, result) {
  const { place, flaws, trace } = result;
  return [
    html('h2', result.tone, matrices.length > 0 && html('span', 'faint', `${run.title}: `), result.headline, ' ',
      place && placeName(sources, place)),
    result.sentence ? html('p', 'sentence', html('span', 'faint', 'Required: '), result.sentence)
      : place && statement(sources, place),
    result.explanation.map((line) => (line.startsWith('  ') ? html('code', 'excerpt', line.trim())
      : html('p', '', prose(line)))),
    result.excuse && html('p', '', html('b', '', 'The project accepts this: '), result.excuse),
    flaws.length > 0 && html('ul', '', flaws.map((flaw) => remarkItem(sources, flaw, trace ? 'To blame' : 'Flaw'))),
  ];
}

/** @param {PageData} data @param {Choice} choice @param {() => void} onMove @returns {Details} */
function resultDetails(data, choice, onMove) {
  const run = data.runs[choice.run];
  const result = run.results[choice.result];
  const trace = result ? result.trace : run.failure;
  const stepper = trace && new Stepper(data.sources, run, trace, result ? result.story : null, onMove);
  const failure = [html('h2', 'bad', `${run.title}: the model cannot be evaluated`),
    html('p', '', 'This trace leads to the state that the error is about.')];
  const goBack = () => document.querySelectorAll('.choice[aria-current="true"]')
    .forEach((link) => link.scrollIntoView({ block: 'center' }));
  const element = html('article', { class: 'card details', hidden: !result && !trace },
    result && data.matrices.length > 1 && button('back screen-only', goBack, '↑ Matrix'),
    result ? resultText(data, run, result) : failure,
    trace && trace.skipped > 0 && html('p', '', html('b', '', `The first ${counted(trace.skipped, 'step')} `,
      'of this trace are left out, and the rest numbered from 1. '), prose('`--json` has them all.')),
    stepper && stepper.element);
  return { element, stepper };
}

/** @param {HTMLElement} parent @param {PageData} data @param {Run} run @param {boolean} withPlan */
function showModel(parent, data, run, withPlan) {
  const graphs = run.graphs.length > 0 && graphsView(run, null);
  const plan = run.station && withPlan && trackView(run.station, null);
  const failure = run.failure && html('a', { href: choiceAnchor({ run: data.runs.indexOf(run), result: -1 }) },
    'The model cannot be evaluated in one state: see the way there.');
  fill(parent,
    (data.matrices.length > 0 || failure) && html('section', 'card', html('h3', '', run.title),
      searchNote(run), failure),
    plan && html('section', 'card', html('h3', '', 'Track plan'), plan.element),
    run.station && html('section', 'card', html('h3', '', 'Assumptions'),
      html('ul', 'bullets', run.station.assumptions.map((line) => html('li', '', prose(line))))),
    (graphs || run.undrawn.length > 0) && html('section', 'card', html('h3', '', 'State graphs'),
      graphs ? graphs.element : html('p', 'faint', `Too large to draw: ${shortList(run.undrawn)}.`)),
    sourcePanel(data.sources, run));
  for (const view of [plan, graphs]) if (view) view.show(0);
  const lines = parent.querySelector('.listing');
  const telling = lines && (lines.querySelector('.gap') || lines.querySelector('mark'));
  if (lines && telling) reveal(lines, telling);
}
