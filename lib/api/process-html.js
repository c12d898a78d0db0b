'use strict';
const { resolveData } = require('../tools/common/data.js');
const { Processor, render } = require('../tools/tasks/process-html/processor.js');
const { twins } = require('../native/twins.js');
const { isRecord, requireText, rules, validate } = require('../tools/common/validate.js');

/** @type {(rule: import('../tools/common/validate.js').Rule) => import('../tools/common/validate.js').Rule} */
const orNull = ({ expected, accepts }) => ({ expected, accepts: (value) => value === null || accepts(value) });

/** @type {Record<string, import('../tools/common/validate.js').Rule>} */
const schema = {
  environment: orNull({ expected: 'a string', accepts: (value) => typeof value === 'string' }),
  data: rules.data,
  templateSettings: orNull({ expected: 'an object', accepts: isRecord }),
  includeBase: orNull(rules.text),
  commentMarker: rules.text,
  strip: rules.flag,
  recursive: rules.flag,
  process: rules.flag,
  list: orNull(rules.text),
  customBlockTypes: {
    expected: 'an array of module paths or functions',
    accepts: (value) =>
      Array.isArray(value) && value.every((entry) => rules.text.accepts(entry) || rules.function.accepts(entry)),
  },
};

const [processHtml, processHtmlSync] = twins(
  /**
   * @param {string | Uint8Array} html
   * @param {import('../../index').ProcessHtmlOptions} [options]
   * @returns {import('../native/twins.js').Steps<string>}
   */
  function* (html, options = {}) {
    requireText(html);
    validate(options, { ...schema, filename: rules.text });
    const data = yield* resolveData(options.data);
    const processor = new Processor({ ...options, data }, { isDropIn: false, hasReplace: true });
    return yield* render(processor, html, options.filename);
  },
);

module.exports = { processHtml, processHtmlSync, schema };
