'use strict';
// The package's types, as the TypeScript compiler reads them.
const path = require('node:path');
const ts = require('typescript');
const { root } = require('./site.js');

const COMPILER_OPTIONS = {
  strict: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2022.d.ts'],
  types: [],
};

/** Compiles `code` as a file in the package's root. */
function compile(code) {
  const name = path.join(root, 'sample.cts').replaceAll('\\', '/');
  const host = ts.createCompilerHost(COMPILER_OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (file, ...rest) =>
    file === name ? ts.createSourceFile(file, code, rest[0]) : getSourceFile(file, ...rest);
  const program = ts.createProgram([name], COMPILER_OPTIONS, host);
  const [checker, file] = [program.getTypeChecker(), program.getSourceFile(name)];
  const aliases = file.statements.filter(ts.isTypeAliasDeclaration);
  return {
    checker,
    /** What each `type` of the code stands for. */
    types: Object.fromEntries(aliases.map((alias) => [alias.name.text, checker.getTypeAtLocation(alias.name)])),
    /** The lines that have an error, counted from 0. */
    faultyLines: () =>
      new Set(program.getSemanticDiagnostics(file).map(({ start }) => file.getLineAndCharacterOfPosition(start).line)),
  };
}

/** The names of the functions, classes and constants that an entry's types declare. */
function declaredValues(specifier) {
  const { checker, types } = compile(`type Entry = typeof import('${specifier}');`);
  return checker.getPropertiesOfType(types.Entry).map(({ name }) => name);
}

module.exports = { compile, declaredValues };
