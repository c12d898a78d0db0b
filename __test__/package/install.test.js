'use strict';
// The package as users get it, outside the checkout.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { before, test } = require('node:test');
const { addonFile, platform } = require('../../lib/native/platform.js');
const { outside } = require('../../scripts/outside.js');
const { block, folderWith, root, script, write } = require('../support/site.js');

const tools = outside({ publint: '0.3.15', '@arethetypeswrong/cli': '0.18.5', gulp: '5.0.1', grunt: '1.6.1' });
const site = { 'package.json': '{}', 'src/index.html': block('js all.js', script('a.js')), 'src/a.js': 'a( 1 )' };

function run(command, args, cwd, env) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  return { status, output: stdout + stderr };
}

function succeed(...args) {
  const { status, output } = run(...args);
  assert.equal(status, 0, output);
  return output;
}

let project, tarball;
const node = (...args) => succeed(process.execPath, args, project);
before(() => {
  project = folderWith(site);
  // `prepare` would rewrite files that other tests are reading.
  succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', project], root);
  tarball = path.join(
    project,
    fs.readdirSync(project).find((name) => name.endsWith('.tgz')),
  );
  succeed('npm', ['install', '--no-audit', '--no-fund', tarball], project);
});

test('the command, require and import work', () => {
  succeed('npx', ['--no-install', 'groundup', 'build', '--no-hash', '--report'], project);
  assert.equal(fs.readFileSync(path.join(project, 'dist', 'all.js'), 'utf8'), 'a(1);\n');
  assert.match(
    node('-p', 'require("groundup-native").inlineSync("src/index.html").html'),
    /<script>a\( 1 \)<\/script>/,
  );
  const program =
    'import { compileTemplate as c } from "groundup-native"; import { DOMinion as d } from "groundup-native/browser"; console.log(c("{{a}}")({ a: 1 }), typeof d.update)';
  assert.equal(node('--input-type=module', '-e', program), '1 function\n');
});

test("the browser's entries load by require, with and without Node's support for requiring modules", () => {
  const program =
    'require("groundup-native/browser").HtmlCompiler.name + typeof require("groundup-native/browser/runtime").link';
  const older = process.features.require_module ? ['--no-experimental-require-module'] : [];
  for (const flags of [[], older]) assert.equal(node(...flags, '-p', program), 'HtmlCompilerfunction\n');
});

test('every drop-in loads, with its types, and no optional peer', () => {
  const names = fs
    .readdirSync(path.join(root, 'lib', 'compat'))
    .filter((name) => fs.existsSync(path.join(root, 'lib', 'compat', name, 'main.js')));
  const specifiers = [
    'groundup-native',
    'groundup-native/gulp',
    ...names.map((name) => `groundup-native/compat/${name}`),
  ];
  assert.ok(names.length >= 20);
  node('-e', specifiers.map((name) => `require("${name}");`).join(''));
  const imports = specifiers.map((name, index) => `import n${index} = require("${name}");`).join('\n');
  write(project, {
    'use.cts': `${imports}\nn0.build({ hash: "names" }).then(({ files }) => files[0].size.toFixed());\n// @ts-expect-error\nn0.build({ hash: 1 });`,
  });
  const typeRoots = path.join(root, 'node_modules', '@types');
  node(
    require.resolve('typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'node16',
    '--typeRoots',
    typeRoots,
    '--types',
    'node',
    'use.cts',
  );
});

test('the gulp plugins and the Grunt tasks work', () => {
  write(project, {
    'gulpfile.js': `const { src, dest } = require("gulp"); exports.default = () => src("src/*.html").pipe(require("groundup-native/gulp").useref({ hash: false })).pipe(dest("by-gulp"))`,
    'Gruntfile.js': `module.exports = (grunt) => { grunt.initConfig({ groundup: { all: { dest: "by-grunt", src: "src", options: { hash: false } } } }); grunt.loadNpmTasks("groundup-native") }`,
  });
  for (const [name, ...args] of [
    ['gulp', 'gulp.js'],
    ['grunt', 'grunt', 'groundup'],
  ]) {
    fs.symlinkSync(tools.file(name), path.join(project, 'node_modules', name));
    node(tools.file(name, 'bin', args[0]), ...args.slice(1));
    assert.equal(fs.readFileSync(path.join(project, `by-${name}`, 'all.js'), 'utf8'), 'a(1);\n');
  }
});

test('publint and attw find nothing', () => {
  assert.match(node(tools.file('publint', 'src', 'cli.js'), 'run', tarball, '--strict'), /All good/);
  node(tools.file('@arethetypeswrong/cli', 'dist', 'index.js'), tarball);
});

test("the loader takes the platform's package, and says what is missing", () => {
  const use = () =>
    run(process.execPath, ['-p', 'require("groundup-native").minifyCssSync("a { top: 0 }").code'], project).output;
  const folder = path.join(project, 'node_modules', `groundup-native-${platform}`);
  fs.renameSync(path.join(project, 'node_modules', 'groundup-native', addonFile), path.join(project, addonFile));
  assert.match(use(), new RegExp(`no binary for ${platform}.*Install again`));
  fs.cpSync(path.join(root, 'npm', platform), folder, { recursive: true });
  fs.renameSync(path.join(project, addonFile), path.join(folder, addonFile));
  assert.equal(use(), 'a{top:0}\n');
  write(folder, { [addonFile]: 'not a binary' });
  assert.match(use(), /cannot load .* another machine/);
});

test('with no binary and no cargo, preparing a clone says that it needs Rust', () => {
  const clone = folderWith();
  for (const name of ['scripts', 'lib']) fs.cpSync(path.join(root, name), path.join(clone, name), { recursive: true });
  const { status, output } = run(process.execPath, ['scripts/prepare.js'], clone, { PATH: clone });
  assert.deepEqual([status, /needs Rust 1\.95/.test(output)], [1, true]);
});
