'use strict';
const { FolderBuild } = require('../tools/builds/folder.js');
const { usageError } = require('../tools/common/flags.js');
const { withProgressBar } = require('../tools/common/terminal.js');
const { validateAdded } = require('../tools/options/table.js');
const { printPage, tallyOf } = require('./comparison.js');
const { optionsFrom } = require('./option-flags.js');
const { projectFlags, subjectsOf } = require('./project.js');

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'verify [source] --out DIR [flags]',
  summary:
    'Uses each page of the source and of the built target in Chromium as a visitor does, and reports what differs. The exit code is 1 unless they are the same.',
  flags: projectFlags('verify'),

  async run(operands, { json, timeout, ...values }) {
    const loaded = await subjectsOf('verify', operands, values)[0].load();
    if (typeof loaded === 'string' || loaded.entries || loaded.ductTape)
      throw usageError('verify compares folders of pages, and takes no map');
    /** @type {import('../../index').VerifyOptions} */
    const options = { ...optionsFrom('verify', { timeout }, loaded), ...(!json && { onPage: printPage }) };
    const build = new FolderBuild(validateAdded('verify', options));
    const result = await withProgressBar({ 'pages compared': build.comparisons }, build.verify(options));
    console.log(json ? JSON.stringify(result, null, 2) : ['', ...tallyOf(result)].join('\n'));
    return result.same ? 0 : 1;
  },
};
