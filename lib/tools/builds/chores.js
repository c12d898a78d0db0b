'use strict';
// The work of a build that only JavaScript can do. See `src/graph/chores.rs`.
const { GroundupError } = require('../../native/errors.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../index').BuildOptions} Options
 * @typedef {import('../../native/jobs').Chore} Chore
 * @typedef {import('../../native/jobs').ChoreAnswer} Answer
 */

/** After this long, the rest of the chores wait, so that the event loop gets its turn. */
const TURN_MS = 4;

/** The chores of one build, or of one watcher's builds. */
class Chores {
  #options;
  /** @type {Record<string, unknown> | undefined} */
  #data;

  /** @param {Options} options */
  constructor(options) {
    this.#options = options;
    // The first chore that needs the data reports its failure. Until then, Node would take it for unhandled, and exit.
    if (options.data instanceof Promise) options.data.catch(() => {});
  }

  /** The answerers for one job. It reads each partial once. */
  answerers() {
    /** @type {import('../templates/site.js').SiteTemplates | undefined} */
    let made;
    const templates = () => (made ??= new (require('../templates/site.js').SiteTemplates)(this.#options));
    return { chores: (/** @type {Chore[]} */ chores) => this.#doSome(chores, templates) };
  }

  /**
   * @param {Chore[]} chores
   * @param {() => import('../templates/site.js').SiteTemplates} templates
   * @returns {Steps<Answer[]>}
   */
  *#doSome(chores, templates) {
    const [answers, end] = [/** @type {Answer[]} */ ([]), performance.now() + TURN_MS];
    for (const chore of chores) {
      if (['template', 'layout', 'render'].includes(chore.kind))
        this.#data ??= yield* require('../common/data.js').resolveData(this.#options.data);
      try {
        answers.push(this.#do(chore, this.#data ?? {}, templates));
      } catch (error) {
        // Anything else is the exception of a user's function, and goes back to the user as it is.
        if (!(error instanceof GroundupError)) throw error;
        const { files, at } = /** @type {{ files?: string[], at?: number }} */ (error);
        answers.push({ failure: { ...error.toJSON(), at }, files });
      }
      if (performance.now() > end) break;
    }
    return answers;
  }

  /**
   * @param {Chore} chore
   * @param {Record<string, unknown>} data
   * @param {() => import('../templates/site.js').SiteTemplates} templates
   * @returns {Answer}
   */
  #do(chore, data, templates) {
    switch (chore.kind) {
      case 'sheet': {
        const { css, map, files } = require('../sheets/preprocess.js').preprocess(chore.language, chore);
        return { text: css, map, files };
      }
      case 'lessEntry': {
        const { css, files } = require('../maps/less-entry.js').compileEntry(chore.sources);
        return { text: css, files };
      }
      case 'replace': {
        const { replace = {} } = this.#options;
        return {
          text: require('../tasks/html-replace/items.js').formatTask(replace[chore.name], chore.file).join('\n'),
        };
      }
      case 'template':
        return this.#fillIn(chore.text, data);
      case 'layout':
        return require('../layouts/site.js').expandPage(chore.text, chore.file, this.#options, data);
      case 'render':
        return templates().render(chore.tree, data);
    }
  }

  /**
   * @param {string} template Lodash's.
   * @param {Record<string, unknown>} data
   * @returns {Answer} With no text if it needs data, and there is none.
   */
  #fillIn(template, data) {
    const { checkedTemplate } = require('../common/lodash-template.js');
    const { environment } = this.#options;
    try {
      return { text: require('lodash/template')(checkedTemplate(template))({ environment, ...data }) };
    } catch (/** @type {any} */ error) {
      if (this.#options.data === undefined) return {};
      throw new GroundupError({ code: 'template', message: `cannot render this template: ${error.message}` });
    }
  }
}

exports.Chores = Chores;
