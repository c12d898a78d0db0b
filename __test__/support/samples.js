'use strict';
// Runs the manual's samples as they are written, each in a project of its own.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { projectWith, runNode } = require('./hosts.js');
const { folderWith, root } = require('./site.js');

/** Languages that are data, with nothing to run. */
const DATA = ['html', 'json', 'css', 'text'];

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

const commandsOf = (code) =>
  code
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean);

/** Splits a line as a shell does: quotes hold a word together, and variables are filled in outside single quotes. */
function wordsOf(line, env) {
  const filled = (text) => text.replace(/\$(\w+)/g, (_, name) => env[name] ?? assert.fail(`${name} is not set`));
  const unquoted = (_, single, double, bare) => single ?? filled(double ?? bare);
  return line
    .match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g)
    .map((word) => word.replace(/'([^']*)'|"([^"]*)"|([^'"]+)/g, unquoted));
}

/** The script that a command line starts, and its arguments. */
function nodeArgsOf(line, { tools = {}, env = {} }) {
  const own = line.replace(/^node bin\/groundup\.js /, 'groundup ');
  const [name, ...args] = wordsOf(own.replace(/^npx /, ''), env);
  if (name === 'groundup') return [path.join(root, 'bin', 'groundup.js'), ...args];
  return [tools[name]?.() ?? assert.fail(`cannot run ${line}`), ...args];
}

async function runSample({ language, code }, how, linesNotRun) {
  const { files = {}, page: html, shows, saveAs, command, host } = how;
  if (host) return host(code, files);
  const name = saveAs ?? (/\brequire\(/.test(code) ? 'sample.cjs' : 'sample.mjs');
  const text = [html && `const page = ${JSON.stringify(html)};`, code, shows && `console.log(${shows});`];
  const folder = projectWith(language === 'sh' ? files : { ...files, [name]: text.filter(Boolean).join('\n') });
  // verify leaves its pictures in the temporary folder.
  const options = { cwd: folder, env: { ...process.env, NO_COLOR: '1', TMPDIR: folderWith() } };
  if (language !== 'sh' && !saveAs) return { ...(await runNode([name], options)), folder };

  let output = '';
  for (const line of commandsOf(command ?? code).filter((each) => !linesNotRun[each])) {
    const result = await runNode(nodeArgsOf(line, how), options);
    output += result.output;
    if (result.status !== 0) return { status: result.status, output, folder };
  }
  return { status: 0, output, folder };
}

/**
 * Adds a test for each sample that `run` names, and one that no sample is forgotten. `notRun` has the reason for each
 * of the others, and `linesNotRun` for single lines of samples that are run.
 *
 * In an entry of `run`, `files` is the project, and `page` the variable of that name. `writes` and `prints` are what has
 * to come of it, and `check` gets `{ folder, read }` to assert anything else. `shows` is an expression that is printed
 * after a script. A sample that is itself a file of the project has `saveAs`, and the `command` that reads it. `env` has
 * the variables of command lines, and `tools` a function for each other command, which returns its script. `host` runs a
 * sample that is for gulp or Grunt.
 */
function testSamples(samples, { run, notRun = {}, linesNotRun = {} }) {
  for (const sample of samples.filter(({ name }) => run[name])) {
    test(`the sample ${sample.name} runs`, async () => {
      const { prints, writes = {}, check } = run[sample.name];
      const { status, output, folder } = await runSample(sample, run[sample.name], linesNotRun);
      const read = (name, encoding = 'utf8') => fs.readFileSync(path.join(folder, name), encoding);
      assert.equal(status, 0, output);
      assert.doesNotMatch(output, /^(warning|error)\b/im);
      if (prints) assert.match(output, prints);
      for (const [name, pattern] of Object.entries(writes)) assert.match(read(name), pattern);
      await check?.({ folder, read });
    });
  }

  test('every sample is run, or listed with the reason why not', () => {
    const namesOf = ({ name, file, language }) => (language === 'diff' ? [name, `${file} diff`] : [name]);
    const listed = [...Object.keys(run), ...Object.keys(notRun)];
    const unlisted = samples
      .filter((sample) => !DATA.includes(sample.language) && !namesOf(sample).some((name) => listed.includes(name)))
      .map(({ name }) => name);
    assert.deepEqual(unlisted, [], 'add these to RUN or NOT_RUN');

    const present = samples.flatMap((sample) => [...namesOf(sample), ...commandsOf(sample.code)]);
    const stale = [...listed, ...Object.keys(linesNotRun)].filter((name) => !present.includes(name));
    assert.deepEqual(stale, [], 'the manual has no such samples');
  });
}

module.exports = { testSamples, under };
