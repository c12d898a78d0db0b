'use strict';
// Hand-written types have one home, `types/`, where each entry's are named as the entry is.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const manifest = require('../../package.json');
const { folderWith, listing, root } = require('../support/site.js');

const DECLARATIONS = /\.d\.[cm]?ts$/;
const dropIns = fs
  .readdirSync(path.join(root, 'lib', 'compat'))
  .filter((name) => fs.existsSync(path.join(root, 'lib', 'compat', name, 'main.js')));
/** As they follow the package's name. */
const entries = Object.keys(manifest.exports)
  .filter((entry) => !['.', './package.json'].includes(entry))
  .flatMap((entry) => (entry.includes('*') ? dropIns.map((name) => entry.replace('*', name)) : entry))
  .map((entry) => entry.slice(2));

/** The entries that are commands, or further names of another entry. */
const SHARED_TYPES = [
  [/(\/|-)cli$|\/bin\//, 'command'],
  [/\/\.bin\/groundup$/, 'compat/groundup'],
  [/\/\.bin\/groundup\.web$/, 'browser'],
  [/\/\.bin\/ductTape$/, 'compat/groundup/duct-tape'],
];

function homeOf(entry) {
  const name = entry.replace(/\.js$/, '');
  return `types/${SHARED_TYPES.find(([pattern]) => pattern.test(name))?.[1] ?? name}`;
}

test('the only declarations beside the code are the generated ones', () => {
  const found = ['bin', 'lib', 'tasks'].flatMap((folder) =>
    listing(path.join(root, folder)).map((name) => `${folder}/${name}`),
  );
  assert.deepEqual(
    found.filter((name) => DECLARATIONS.test(name)),
    ['lib/native/jobs.d.ts'],
  );
});

for (const [name, module, mode] of [
  ['Node10', 'CommonJS'],
  ['Node16', 'Node16', 'CommonJS'],
  ['Node16', 'Node16', 'ESNext'],
  ['Bundler', 'ESNext'],
]) {
  test(`each entry has its types in their home, by ${name} resolution from ${mode ?? module}`, () => {
    const project = folderWith();
    fs.mkdirSync(path.join(project, 'node_modules'));
    const installed = path.join(project, 'node_modules', manifest.name);
    fs.symlinkSync(root, installed, 'junction');
    const options = {
      moduleResolution: ts.ModuleResolutionKind[name],
      module: ts.ModuleKind[module],
      preserveSymlinks: true,
    };
    function typesOf(specifier) {
      const user = path.join(project, 'use.ts');
      const found = ts.resolveModuleName(specifier, user, options, ts.sys, undefined, undefined, ts.ModuleKind[mode]);
      const file = path.relative(installed, found.resolvedModule?.resolvedFileName ?? installed);
      return file.replaceAll('\\', '/').replace(DECLARATIONS, '');
    }
    assert.equal(typesOf(manifest.name), 'index');
    for (const entry of entries) assert.equal(typesOf(`${manifest.name}/${entry}`), homeOf(entry), entry);
  });
}
