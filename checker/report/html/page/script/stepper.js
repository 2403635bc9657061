// The controls that walk through a trace, and the views that follow them.

const PLAY_INTERVAL_MS = 1100;

/** @param {string} label @param {string} name @param {string} type @param {string} text */
function downloadButton(label, name, type, text) {
  return button({ title: `Save this trace as ${name}` }, () => {
    const href = URL.createObjectURL(new Blob([text], { type }));
    html('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }, label);
}

/** @param {string} outline in a square of 12 */
function icon(outline) {
  return svg('svg', { viewBox: '0 0 12 12', class: 'icon', 'aria-hidden': true }, svg('path', { d: outline }));
}

/**
 * One of several views at a time, or in print the first.
 * @param {[string, View][]} tabs @returns {View}
 */
function tabbedView(tabs) {
  let position = 0;
  let chosen = 0;
  /** @param {number} index */
  const choose = (index) => {
    chosen = index;
    tabs.forEach(([, view], other) => {
      view.element.classList.toggle('folded', other !== index);
      buttons[other].setAttribute('aria-pressed', String(other === index));
    });
    tabs[index][1].show(position);
  };
  const buttons = tabs.map(([name], index) => button('', () => choose(index), name));
  const element = html('div', 'tabbed', tabs.length > 1 && html('div', 'tabs screen-only', buttons),
    tabs.map(([, view]) => view.element));
  choose(0);
  return {
    element,
    show(next) {
      position = next;
      tabs[chosen][1].show(position);
    },
  };
}

class Stepper {
  /**
   * @param {Source[]} sources @param {Run} run @param {Trace} trace @param {Story | null} story
   * @param {() => void} onMove
   */
  constructor(sources, run, trace, story, onMove) {
    this.trace = trace;
    this.onMove = onMove;
    this.position = 0;
    this.timer = 0;
    this.slider = html('input', { type: 'range', min: 0, max: trace.steps.length, 'aria-label': 'Step' });
    this.slider.addEventListener('input', () => this.go(Number(this.slider.value)));
    this.counter = html('span', 'counter');
    this.caption = html('p', { class: 'caption', 'aria-live': 'polite' });
    this.player = button('play', () => this.togglePlay(), 'Play');
    this.backwards = [
      this.control('first', 'First step (Home)', 'M1 1h2v10H1zM11 1v10L4 6z', () => this.go(0)),
      this.control('previous', 'Previous step (←)', 'M10 1v10L2 6z', () => this.go(this.position - 1)),
    ];
    this.next = this.control('next', 'Next step (→)', 'M2 1v10l8-5z', () => this.go(this.following()));
    this.last = this.control('last', 'Last step (End)', 'M9 1h2v10H9zM1 1v10l7-5z', () => this.go(Infinity));

    /** @type {[string, View][]} */
    const tabs = [['Sequence diagram', sequenceView(sources, trace, (position) => this.go(position))]];
    if (trace.paths.some(Boolean)) tabs.push(['State graphs', graphsView(run, trace)]);
    const { station } = run;
    const plan = station && story && trackView(station, story);
    const panes = [
      tabbedView(tabs),
      statesView(sources, trace, station && story && ((position) => stationState(station, story.snapshots[position]))),
    ];
    this.views = plan ? [plan, ...panes] : panes;
    this.element = html('div', 'stepper', this.toolbar(), this.caption, plan && plan.element,
      html('div', 'panes', panes.map((view) => view.element)));
  }

  /** @param {string} kind @param {string} title @param {string} outline @param {() => void} action */
  control(kind, title, outline, action) {
    return button({ class: kind, title, 'aria-label': title }, action, icon(outline));
  }

  toolbar() {
    return html('div', 'toolbar screen-only', html('span', 'group', this.backwards, this.next, this.last), this.player,
      this.slider, this.counter, html('span', 'group',
        downloadButton('SVG', 'trace.svg', 'image/svg+xml', this.trace.svg),
        downloadButton('Mermaid', 'trace.mmd', 'text/plain', this.trace.mermaid)));
  }

  /** After the last step of an infinite run comes the first of its loop. */
  following() {
    const { steps, loop } = this.trace;
    return Math.min(steps.length, this.position === steps.length && loop !== null ? loop + 1 : this.position + 1);
  }

  /** @param {number} position */
  go(position) {
    this.pause();
    this.show(position);
    this.onMove();
  }

  /** @param {number} wanted */
  show(wanted) {
    const { steps, loop } = this.trace;
    const position = Math.max(0, Math.min(steps.length, wanted));
    const step = steps[position - 1];
    this.position = position;
    this.slider.value = String(position);
    fill(this.counter, `Step ${position} of ${steps.length}`);
    fill(this.caption, step ? [html('b', 'ordinal', position), html(step.told ? 'span' : 'code', '', step.label)]
      : html('span', 'faint', 'Step with the buttons or the arrow keys, or choose a row.'),
    loop !== null && position > loop && html('span', 'badge caution', 'in the loop'),
    position === steps.length && this.trace.ending && html('span', 'badge bad', this.trace.ending));
    this.backwards.forEach((control) => control.setAttribute('aria-disabled', String(position === 0)));
    this.next.setAttribute('aria-disabled', String(this.following() === position));
    this.last.setAttribute('aria-disabled', String(position === steps.length));
    this.views.forEach((view) => view.show(position));
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    fill(this.player, 'Play');
  }

  togglePlay() {
    if (this.timer) {
      this.go(this.position);
      return;
    }
    const advance = () => {
      this.show(this.following());
      if (this.following() === this.position) this.go(this.position);
    };
    fill(this.player, 'Pause');
    this.timer = setInterval(advance, PLAY_INTERVAL_MS);
    if (this.following() === this.position) this.show(0);
    else advance();
  }

  /** @param {string} key @returns {boolean} whether the key is one of the stepper's */
  press(key) {
    const targets = new Map([
      ['ArrowRight', this.following()], ['ArrowLeft', this.position - 1], ['Home', 0], ['End', Infinity]]);
    const target = targets.get(key);
    if (target !== undefined) this.go(target);
    return target !== undefined;
  }
}
