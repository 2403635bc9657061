// Why each component is stuck at the end of a trace.

/** @param {Stuck} stuck */
function hasNothingToOffer({ finished, offers }) {
  return !finished && !offers.some((offer) => offer.enabled);
}

/** @param {Stuck} stuck @returns {Child} */
function stuckReasons({ finished, offers }) {
  if (finished) return html('p', 'faint', 'has finished');
  /** @param {Stuck['offers']} some */
  const actions = (some) => html('code', '', shortList([...new Set(some.map((offer) => offer.action))], 8));
  const open = offers.filter((offer) => offer.enabled);
  // A condition with an else leaves an offer open, and so blocks nothing.
  const blocking = [...new Set(offers.map((offer) => offer.condition))]
    .filter((condition) => condition && !open.some((offer) => offer.condition === condition));
  return [
    !offers.length && html('p', '', 'has no step to take'),
    open.length > 0 && html('p', '', 'waits for ', actions(open)),
    blocking.map((condition) => html('p', open.length ? 'faint' : '',
      'cannot do ', actions(offers.filter((offer) => offer.condition === condition)), ': ',
      html('code', '', condition), ' is false')),
  ];
}

/**
 * A component that could not move even with a partner is the likely cause, so it comes first.
 * @param {Source[]} sources @param {Trace} trace
 */
function deadlockAccount(sources, trace) {
  const states = statesAt(trace, trace.steps.length);
  const ordered = [...trace.stuck.filter(hasNothingToOffer), ...trace.stuck.filter((one) => !hasNothingToOffer(one))];
  return ordered.length > 0 && html('ul', 'stuck', ordered.map((stuck) => {
    const { place } = states[stuck.component];
    return html('li', hasNothingToOffer(stuck) ? 'culprit' : '', html('b', '', trace.components[stuck.component].name),
      html('div', '', stuckReasons(stuck)), place && placeName(sources, place));
  }));
}
