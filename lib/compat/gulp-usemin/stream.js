'use strict';
// The plugin that gulp-usemin and gulp-usemin-extend both are.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { decode, errorAt } = require('../../native/text.js');
const { report } = require('../shared/vinyl/pages.js');
const { newFile } = require('../shared/vinyl/transform.js');
const { pageTransform } = require('../shared/pipelines/pages.js');
const { runPipeline, withConcat } = require('../shared/pipelines/run.js');
const { isBundle, surround } = require('./body.js');
const { blocksIn } = require('./markers.js');
const { planBlock } = require('./plan.js');
const { tagWriter } = require('./tags.js');

/** @typedef {import('vinyl')} Vinyl */

/**
 * @param {import('./plan.js').Options} options
 * @param {{ lacks: string[], importEnd: string }} dialect `lacks` are the options that only the other one has.
 */
function useminStream(options, { lacks, importEnd }) {
  options = Object.fromEntries(Object.entries(options).filter(([name]) => !lacks.includes(name)));

  /**
   * @param {import('vinyl').BufferFile} page
   * @param {import('../shared/pipelines/pages.js').Output} output
   * @returns {import('../../native/twins.js').Steps<void>}
   */
  function* work(page, output) {
    /** @type {(files: Vinyl[], id: string, name: string) => Vinyl[] | Promise<Vinyl[]>} */
    const run = (files, id, name) => {
      const steps = withConcat(files.length > 0 && Object.hasOwn(options, id) && options[id], id);
      return runPipeline(files, steps, { name, separator: '\n' }, { isAwaited: isBundle, late: output });
    };
    const { text, encode } = decode(page.contents, 'html');
    const blocks = yield* blocksIn(text, page.path, options);
    const plans = [];
    for (const block of blocks) plans.push(yield* planBlock(page, text, block, options));
    const started = plans.map(({ sources, name }, index) => run(sources, blocks[index].header.id, name));

    const tagsOf = tagWriter(options, importEnd);
    const edits = new Edits();
    const bundles = [];
    const warnings = [];
    for (const [index, plan] of plans.entries()) {
      /** @type {Vinyl[]} */
      const files = yield started[index];
      const tags = yield* tagsOf(plan, files);
      if (!plan.isInline) bundles.push(...files);
      edits.replace(blocks[index], surround(plan.body, plan.references, tags));
      if (files.length === 0 && plan.sources.length > 0) {
        const problem = { code: 'not-bundled', message: 'the pipeline of this block gave no file, so it has no tag' };
        warnings.push(errorAt(problem, { text, offset: blocks[index].start, file: page.path }).toJSON());
      }
    }

    const name = path.relative(page.base, page.path);
    const built = newFile(page, { path: name, contents: edits.isEmpty ? page.contents : encode(edits.apply(text)) });
    report(built, warnings);
    /** @type {Vinyl[]} */
    const pages = yield run([built], 'html', name);
    [...bundles, ...pages].forEach(output.push);
  }

  return pageTransform('gulp-usemin', work, { streams: 'Streams are not supported!' });
}

exports.useminStream = useminStream;
