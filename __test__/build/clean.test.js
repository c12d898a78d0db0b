'use strict';
// `clean` destroys nothing by surprise.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build } = require('groundup-native');
const { runGrunt } = require('../support/hosts.js');
const { cli, folderWith, listing, script, snapshot } = require('../support/site.js');

const files = {
  'site/index.html': 'a',
  'empty/notes.txt': '',
  'home/letter.txt': '',
  'api/package.json': '{}',
  'api/.gitignore': '',
  'php/.env': '',
  'pages.git/HEAD': '',
  'pages.git/objects/1': '',
  'pages.git/refs/2': '',
  'work/project/notes.txt': '',
  'work/project/.git/hooks/pre-commit': '',
  'work/project/node_modules/x/x.js': '',
  'work/project/dist/index.html': 'old',
};

for (const [source, target, reason] of [
  ['../../site', '.', 'the working folder'],
  ['../../site', '..', 'the working folder'],
  ['../../site', 'link', 'the working folder'],
  ['../../site', '.git', 'repository'],
  ['../../site', '.git/hooks', 'repository'],
  ['../../site', '../../pages.git', 'repository'],
  ['../../site', 'node_modules', 'installed packages'],
  ['../../site', '../../home', 'the home folder'],
  ['../../site', '../../api', 'a project'],
  ['../../site', '../../php', 'a project'],
  ['../../empty', 'dist', 'has no pages, and 1 file would be removed'],
])
  test(`clean refuses to build ${source} into ${target}`, () => {
    const folder = folderWith(files);
    const [cwd, home] = [path.join(folder, 'work', 'project'), path.join(folder, 'home')];
    const before = snapshot(folder);
    fs.symlinkSync(cwd, path.join(cwd, 'link'), 'junction');
    const env = { ...process.env, HOME: home, USERPROFILE: home };
    const { error } = JSON.parse(cli(['build', source, '--out', target, '--clean', '--json'], { cwd, env }).stdout);
    fs.unlinkSync(path.join(cwd, 'link'));
    assert.equal(error.code, 'invalid-target');
    assert.ok(error.message.includes(reason), error.message);
    assert.deepEqual(snapshot(folder), before);
  });

test('a source without pages builds with clean while nothing would be removed', async () => {
  const options = { source: folderWith({ 'a.txt': '' }), target: path.join(folderWith(), 'dist'), clean: true };
  for (const round of [1, 2]) assert.deepEqual((await build(options)).cleaned, [], `round ${round}`);
});

test('the result and the summary say what was removed', async () => {
  const stale = { 'dist/old.js': '', 'dist/gone/deep/a.css': '', 'dist/gone/.git/HEAD': '' };
  const cwd = folderWith({ 'src/index.html': 'a', ...stale });
  assert.match(cli(['build', '--clean'], { cwd }).stdout, /^Removed 2 stale files from the target$/m);
  assert.deepEqual(listing(path.join(cwd, 'dist')), ['gone/.git/HEAD', 'index.html']);
  const options = { source: path.join(cwd, 'src'), target: path.join(folderWith(stale), 'dist') };
  assert.equal((await build(options)).cleaned, undefined);
  assert.deepEqual((await build({ ...options, clean: true })).cleaned, ['gone/deep/a.css', 'old.js']);
});

test('a file may become a folder and a folder a file, and a failure puts both back', async () => {
  const source = folderWith({ 'about/index.html': 'a', feed: 'b', 'z/index.html': 'c' });
  const target = folderWith({ about: 'old', 'feed/1.xml': 'old' });
  const before = snapshot(target);
  fs.symlinkSync(folderWith(), path.join(target, 'z'), 'junction');
  await assert.rejects(build({ source, target, clean: true }), { code: 'outside-target' });
  fs.unlinkSync(path.join(target, 'z'));
  assert.deepEqual(snapshot(target), before);
  assert.deepEqual((await build({ source, target, clean: true })).cleaned, ['about', 'feed/1.xml']);
  assert.deepEqual(snapshot(target), snapshot(source));
});

test('what the build reads from the target stays', () => {
  const inputs = { 'dist/made/a.js': 'a()', 'dist/made/b.js': '', 'dist/options.json': '{}' };
  const cwd = folderWith({ 'src/index.html': script('a.js'), 'dist/old.js': '', ...inputs });
  const flags = ['--search-paths', 'dist/made', '--config', 'dist/options.json', '--cache', 'dist/cache'];
  assert.deepEqual(JSON.parse(cli(['build', '--clean', '--json', ...flags], { cwd }).stdout).cleaned, ['old.js']);
});

test('so does what the source links to there, which is not overwritten either', () => {
  const originals = { 'dist/media/a.jpg': 'a', 'dist/media/b.jpg': 'b', 'dist/js/a.js': 'var  a' };
  const cwd = folderWith({ 'src/index.html': '<img src="uploads/a.jpg"><img src="media/b.jpg">', ...originals });
  for (const [name, folder] of Object.entries({ uploads: 'media', media: 'media', js: 'js' }))
    fs.symlinkSync(path.join(cwd, 'dist', folder), path.join(cwd, 'src', name), 'junction');
  const run = () => JSON.parse(cli(['build', '--clean', '--json'], { cwd }).stdout);
  assert.deepEqual(run().cleaned, []);
  fs.writeFileSync(path.join(cwd, 'src', 'index.html'), script('js/a.js'));
  assert.equal(run().error.code, 'output-conflict');
  for (const [name, text] of Object.entries(originals))
    assert.equal(fs.readFileSync(path.join(cwd, name), 'utf8'), text);
});

test('in Grunt, it says what it removed, and spares an earlier mapping', async () => {
  const config = { site: { options: { clean: true }, files: ['a', 'b'].map((src) => ({ src, dest: 'out' })) } };
  const Gruntfile = `module.exports = (grunt) => {
    grunt.loadNpmTasks('groundup-native');
    grunt.initConfig({ groundup: ${JSON.stringify(config)} });
  }`;
  const project = { 'Gruntfile.js': Gruntfile, 'a/a.html': '', 'b/b.html': '', 'out/old.html': '' };
  const { output, folder } = await runGrunt(project, { args: ['groundup'] });
  assert.match(output, /Removed 1 stale file\./);
  assert.deepEqual(listing(path.join(folder, 'out')), ['a.html', 'b.html']);
});
