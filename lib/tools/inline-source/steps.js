'use strict';
// The built-in steps that follow the user's handlers.
const { minify } = require('../../native/code.js');
const { embedScript, embedStyle } = require('../../native/markup.js');
const { GroundupError } = require('../../native/errors.js');
const { printAttributes } = require('./attributes.js');

/**
 * @typedef {import('../../../types/inline-source').Source} Source
 * @typedef {import('./run.js').Step} Step
 * @typedef {import('./run.js').Task} Task
 */

/**
 * @param {Source} source
 * @param {Task} task
 * @param {string} type
 */
const isWaiting = (source, task, type) =>
  source.type === type && Boolean(source.fileContent || task.isEmptyFile) && !source.content && !source.errored;

/** Without these, a module reads the same as a classic script. */
const MODULE_WORDS = ['import', 'export', 'await', '<!--'];
/** Each ES2015 form that the minifier brings in has one of the first three. The last would end a comment. */
const UNFIT_FOR_CONDITION = ['`', '{', '=>', '-->'];

/**
 * As with terser's defaults, the top level stays where it can, and `import` and `export` pass whatever the tag says.
 * @param {string} code
 * @param {string} filename
 * @param {boolean} isModule
 * @returns {import('../../native/twins.js').Steps<string>}
 */
function* minifyScript(code, filename, isModule) {
  const mayBeModule = MODULE_WORDS.some((word) => code.includes(word));
  const problems = [];
  for (const module of mayBeModule && !isModule ? [false, true] : [mayBeModule]) {
    const minified = yield* minify('js', code, { filename, module });
    const problem = minified.warnings.find((warning) => warning.code === 'syntax');
    if (!problem) return minified.code;
    problems.push(problem);
  }
  // The warning goes on to say that the script is left as written, which an error does not do.
  throw new GroundupError({ ...problems[0], message: problems[0].message.split(', so the script')[0] });
}

/** @type {Step} */
function* js(source, _, task) {
  if (!isWaiting(source, task, 'js')) return;
  const module = String(source.attributes.type).toLowerCase() === 'module';
  let code = String(source.fileContent);
  if (source.compress) {
    const minified = yield* minifyScript(code, source.filepath, module);
    // Only Internet Explorer 9 and older run what is in a conditional comment.
    const isForOldBrowsers = task.tag?.element.within === 'conditional';
    if (!isForOldBrowsers || !UNFIT_FOR_CONDITION.some((text) => minified.includes(text))) code = minified;
  }
  // inline-source's spelling of the plain end tag. The core deals with every other way to end the element.
  code = code.replace(/<(?=\/script>)(?<!\\<)/gi, '\\x3C');
  source.content = task.escape(yield* embedScript(code, { module }), 'js');
}

/** @type {Step} */
function* css(source, _, task) {
  if (!isWaiting(source, task, 'css')) return;
  let code = String(source.fileContent);
  if (source.compress) {
    code = (yield* minify('css', code, { filename: source.filepath })).code;
  }
  source.content = task.escape(yield* embedStyle(code), 'css');
  source.tag = 'style';
}

/** @type {Step} */
function* img(source, _, task) {
  if (isWaiting(source, task, 'image')) yield* require('./images.js').embedImage(source, task);
}

/** @type {Step} */
function wrap(source, context, task) {
  const { attributes, content, errored, padding, tag } = source;
  if (content === null || source.replace) return;
  const start = `<${tag}${printAttributes(attributes, { ...task, keepsUrl: errored })}>`;
  if (errored && !content) {
    source.replace = start + (tag === 'link' || tag === 'img' || task.tag?.whole ? '' : `</${tag}>`);
    return;
  }
  const body = context.pretty ? `\n${content.replace(/^(?=.)/gm, () => padding)}\n${padding}` : content;
  source.replace = start + body + (tag === 'link' ? '' : `</${tag}>`);
  // Their old body is never shown, and their old end tag would be a stray one.
  task.takesBody = ['script', 'object'].includes(task.tag?.element.name ?? '');
}

/** @type {Step} */
function inline(source, _, { expansion, page, tag, takesBody = false }) {
  if (!source.replace) return;
  expansion.grow(String(source.replace));
  page.replace(tag, source, takesBody);
}

module.exports = { css, img, inline, js, wrap };
