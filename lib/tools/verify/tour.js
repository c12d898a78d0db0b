'use strict';
// Decides what a visitor does next on an open page, until each kind of control has been tried.
const { listControls } = require('./in-page/controls.js');
const { stepsFor } = require('./steps.js');

/**
 * @typedef {import('./compare.js').Verdict} Verdict
 * @typedef {import('./steps.js').Step} Step
 * @typedef {import('./steps.js').Control} Control Here its kind and family are those of both sides together.
 *
 * @typedef {object} Errand
 * @property {Control} control
 * @property {Step[]} path What brought the control out.
 * @property {typeof RESORTS} resorts The ways back to it that have not been tried.
 */

/** A page may make new kinds without end. */
const MOST_STEPS = 200;
const MOST_OF_A_FAMILY = 6;
/** @type {('repeat' | 'escape' | 'reopen')[]} */
const RESORTS = ['repeat', 'escape', 'reopen'];
/** @type {typeof RESORTS} */
const ONLY_IF_AT_HAND = [];
/** @type {Step[]} */
const [TAB, ESCAPE] = ['Tab', 'Escape'].map((key) => ({ verb: 'press', key }));

class Tour {
  /** @type {Errand[]} Those that a step has just brought out come first, while they still show. */
  #errands = [];
  /** @type {Map<string, Set<string>>} The kinds that have been seen, by family. */
  #families = new Map();
  /** @type {Set<string>} The kinds that other pages try. */
  #taken = new Set();
  /** @type {Control[]} */
  #atHand = [];
  /** @type {Verdict | undefined} */
  #unstable;
  /** What the source says after the last step. */
  #text = '';
  #comparison;
  #hovered;
  #word;
  #tries;
  stepsTaken = 0;

  /**
   * @param {import('./compare.js').Comparison} comparison It has opened the page.
   * @param {import('./in-page/conditions.js').Conditions[]} conditions Of each side.
   * @param {import('./views.js').View['tries']} tries
   */
  constructor(comparison, conditions, tries) {
    this.#comparison = comparison;
    // A rule that only one side has is worth the mouse, too.
    this.#hovered = `:is(${[...new Set(conditions.flatMap(({ hovered }) => hovered))]})`;
    this.#word = conditions[0].word;
    this.#tries = tries;
  }

  /** @param {Step[]} path What has led to the present state. */
  async #lookAround(path) {
    const lists = await this.#comparison.pair.both((visitor) => visitor.ask(listControls, this.#hovered));
    const [ours, theirs] = lists.map((list) => (list instanceof Error ? [] : list));
    /** @param {import('./steps.js').Control} control */
    const placeOf = ({ use, label, nth }) => `${use} ${nth} ${label}`;
    const counterparts = new Map(theirs.map((control) => [placeOf(control), control]));
    this.#atHand = ours.filter(this.#tries).map((control) => {
      const other = counterparts.get(placeOf(control));
      return { ...control, kind: `${control.kind} ${other?.kind}`, family: `${control.family} ${other?.family}` };
    });
    const fresh = this.#atHand.filter(({ kind, family }) => {
      const relatives = this.#families.get(family) ?? new Set();
      if (relatives.has(kind) || relatives.size >= MOST_OF_A_FAMILY) return false;
      this.#families.set(family, relatives.add(kind));
      return !this.#taken.has(kind);
    });
    this.#errands.unshift(...fresh.map((control) => ({ control, path, resorts: RESORTS })));
  }

  /** @returns {Promise<Errand | undefined>} The first that can be reached now, which is then no longer due. */
  async #pick() {
    for (const errand of this.#errands) {
      const control = this.#atHand.find(({ kind }) => kind === errand.control.kind);
      if (!control) continue;
      const [point] = control.isInSight
        ? [true]
        : await this.#comparison.pair.both((visitor) => visitor.reach(control));
      this.#errands = this.#errands.filter((other) => other !== errand);
      if (point && !(point instanceof Error)) return { ...errand, control };
      // At the front, it would be tried in vain before each further step.
      this.#errands.push(errand);
    }
    return undefined;
  }

  /**
   * @param {Step[]} steps
   * @param {Step[]} path
   * @returns {Promise<Verdict | undefined>} A difference.
   */
  async #take(steps, path) {
    for (const [index, step] of steps.entries()) {
      const before = [...path, ...steps.slice(0, index)];
      const verdict = await this.#comparison.take(step, before);
      this.stepsTaken += 1;
      this.#text = verdict.sights[0] instanceof Error ? '' : verdict.sights[0].text;
      if (verdict.status === 'differs') return verdict;
      if (verdict.status === 'unstable') {
        // The sides have parted, so nothing after this could be judged.
        this.#unstable ??= verdict;
        await this.#comparison.reopen();
        return void (await this.#lookAround([]));
      }
      await this.#lookAround([...before, step]);
    }
    return undefined;
  }

  /**
   * A click that has changed what the page says is made once more, since the same control often undoes that.
   * @param {Errand} errand
   */
  async #try({ control, path, resorts }) {
    const steps = stepsFor(control, this.#word);
    const due = this.#errands.length;
    const text = this.#text;
    const found = await this.#take(steps, path);
    if (control.use === 'click' && resorts !== ONLY_IF_AT_HAND && this.#text !== text)
      // After the controls that the click has brought out, and before those that were due already.
      this.#errands.splice(this.#errands.length - due, 0, {
        control,
        path: [...path, ...steps],
        resorts: ONLY_IF_AT_HAND,
      });
    return found;
  }

  /**
   * Earlier steps have hidden or covered all that is left to try. Opening a menu again costs far less than a new visit.
   * @returns {Promise<Verdict | undefined>} A difference.
   */
  async #comeBack() {
    const [first] = this.#errands;
    const { path } = first;
    const isAtHand = (/** @type {Step} */ step) =>
      step.verb === 'click' && this.#atHand.some(({ kind }) => kind === step.control.kind);
    const from = path.findLastIndex(isAtHand);
    const resort = first.resorts.find((one) => one !== 'repeat' || from >= 0);
    // A new visit is the last word.
    first.resorts = first.resorts.filter((one) => one !== resort && resort !== 'reopen');
    if (resort === 'repeat') return this.#take(path.slice(from), path.slice(0, from));
    if (resort === 'escape') return this.#take([ESCAPE], []);
    if (resort === 'reopen') {
      await this.#comparison.reopen(path);
      await this.#lookAround(path);
    } else {
      // What does not show after the very steps that brought it out cannot be reached.
      this.#errands = this.#errands.filter((errand) => errand.path !== path);
    }
    return undefined;
  }

  /**
   * @param {(kinds: string[]) => Promise<Set<string>>} claim Gives those that other pages try.
   * @returns {Promise<Verdict | undefined>} The first difference, or else the first step that proved nothing.
   */
  async run(claim) {
    await this.#lookAround([]);
    this.#taken = await claim(this.#errands.map(({ control }) => control.kind));
    this.#errands = this.#errands.filter(({ control }) => !this.#taken.has(control.kind));
    let found = (await this.#take([TAB], [])) ?? (await this.#take([{ verb: 'scroll' }], []));
    while (!found && this.#errands.length > 0 && this.stepsTaken < MOST_STEPS) {
      const errand = await this.#pick();
      found = await (errand ? this.#try(errand) : this.#comeBack());
    }
    return found ?? this.#unstable;
  }
}

exports.Tour = Tour;
