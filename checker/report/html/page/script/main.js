// The page as a whole. The address's fragment says which result and step it shows, so that a link can name them.

class Page {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    /** @type {Map<string, Details>} by anchor, for each choice that has been made */
    this.built = new Map();
    /** @type {Choice | null} */
    this.choice = null;
    this.results = html('div', 'results');
    this.model = html('div', 'model');
    document.title = printable(`${data.title || data.command} · railcheck`);
    document.body.append(html('main', '', this.header(), overview(data), this.results, this.model));
    window.addEventListener('hashchange', () => this.follow());
    window.addEventListener('beforeprint', () => this.preparePrint());
    document.addEventListener('keydown', (event) => this.press(event));
    this.follow();
  }

  header() {
    const { tool, command, title, summary, tone } = this.data;
    const toggleTheme = () => document.documentElement.classList.toggle('other-theme');
    return html('header', '',
      html('div', '', html('p', 'faint', html('b', '', 'railcheck'), ` ${tool} · ${command}`), html('h1', '', title)),
      html('span', `badge summary ${tone}`, summary || 'nothing was decided'),
      button('screen-only', toggleTheme, 'Light / dark'));
  }

  /**
   * All choices, the most pressing first.
   * @returns {Choice[]}
   */
  choices() {
    const all = this.data.runs.flatMap((run, index) => [
      { run: index, result: -1, rank: run.failure ? 0 : 9 },
      ...run.results.map(({ tone, trace }, result) => (
        { run: index, result, rank: 1 + 2 * ['bad', 'caution', 'caught', 'good'].indexOf(tone) + Number(!trace) })),
    ]);
    return all.sort((one, other) => one.rank - other.rank);
  }

  /** @param {Choice} choice */
  details(choice) {
    const anchor = choiceAnchor(choice);
    const details = this.built.get(anchor) || resultDetails(this.data, choice, () => this.remember());
    if (!this.built.has(anchor)) this.results.append(details.element);
    this.built.set(anchor, details);
    return details;
  }

  stepper() {
    return this.choice && this.details(this.choice).stepper;
  }

  follow() {
    const choices = this.choices();
    const named = choices.find((one) => choiceAnchor(one) === location.hash.replace(/&step=.*/, ''));
    const choice = named || choices[0];
    if (!choice) return;
    const previous = this.stepper();
    if (previous) previous.pause();
    this.choice = choice;
    const { element, stepper } = this.details(choice);
    for (const other of this.results.children) other.classList.toggle('chosen', other === element);
    for (const link of document.querySelectorAll('.choice')) {
      link.setAttribute('aria-current', String(link.getAttribute('href') === choiceAnchor(choice)));
    }
    const run = this.data.runs[choice.run];
    showModel(this.model, this.data, run, !stepper);
    if (stepper) stepper.show(parseInt(new URLSearchParams(location.hash.slice(1)).get('step') || '', 10) || 0);
    if (named) (element.hidden ? this.model : element).scrollIntoView({ block: 'nearest' });
  }

  remember() {
    const stepper = this.stepper();
    if (!this.choice || !stepper) return;
    try {
      history.replaceState(null, '', `${choiceAnchor(this.choice)}&step=${stepper.position}`);
    } catch {
      // A sandboxed frame refuses, and some browsers limit the rate. Only the address falls behind.
    }
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const stepper = this.stepper();
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (stepper && !modified && !(event.target instanceof HTMLSelectElement) && stepper.press(event.key)) {
      event.preventDefault();
    }
  }

  /** Paper has no stepper, so it gets every result that matters, each at its last step. */
  preparePrint() {
    const current = this.stepper();
    const position = current ? current.position : 0;
    for (const choice of this.choices()) {
      const { results, failure } = this.data.runs[choice.run];
      if (!(choice.result < 0 ? failure : results[choice.result].noteworthy)) continue;
      const { element, stepper } = this.details(choice);
      element.classList.add('printed');
      if (stepper) stepper.show(Infinity);
    }
    if (current) current.show(Infinity);
    window.addEventListener('afterprint', () => current && current.show(position), { once: true });
  }
}

// The event comes once all the scripts have run, so their order does not matter.
document.addEventListener('DOMContentLoaded', () => {
  const [text, data] = document.querySelectorAll('#text-report, #data');
  new Page(JSON.parse(data.textContent || ''));
  text.remove();
});
