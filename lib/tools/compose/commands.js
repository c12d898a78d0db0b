'use strict';
// The commands of `groundup compose`.
const fs = require('node:fs');
const { GroundupError } = require('../../native/errors.js');
const { drive } = require('../../native/twins.js');
const { checkProject } = require('./assemble.js');
const { buildProject } = require('./build.js');
const { OPTIONS, PASSWORD_VARIABLE, optionNamed } = require('./config-file.js');
const { locateReference } = require('./paths.js');
const { misuse, warning } = require('./problems.js');
const { describeQuery, parseQuery } = require('./query.js');

/**
 * @typedef {object} Context
 * @property {string} cwd
 * @property {import('./mappings-file.js').MappingsFile} project
 * @property {import('./config-file.js').ConfigFile} config
 * @property {(line: string) => void} say
 * @property {(question: string) => Promise<boolean>} confirm
 *
 * @typedef {{ warnings?: import('../../../index').Diagnostic[], [name: string]: unknown }} Result
 *
 * @typedef {object} Command
 * @property {string} usage What follows its name.
 * @property {string} summary
 * @property {[least: number, most: number]} operands
 * @property {Parameters<typeof import('./words.js').readOptions>[1]} [options]
 * @property {(context: Context, operands: string[], options: Record<string, string[] | undefined>) => Result | Promise<Result>} run
 */

/** @type {(kind: string, key: string) => Error} */
const unknown = (kind, key) => new GroundupError({ code: 'unknown-key', message: `there is no ${kind} "${key}"` });

/** @type {Record<string, Command>} */
exports.commands = {
  'ref set': {
    usage: 'KEY file|folder PATH [--reverse]',
    summary: "Names a page, or a folder of pages. A folder's pages are taken by name, or in reverse.",
    operands: [3, 3],
    options: { reverse: {} },
    run({ cwd, project, say }, [key, kind, path], { reverse }) {
      const type = /** @type {const} */ (['file', 'folder']).find((name) => name === kind.toLowerCase());
      if (!type || !key || !path) throw misuse('ref set takes a key, "file" or "folder", and a path');
      const reference = { key, path, type, reverse: Boolean(reverse) };
      project.setReference(reference);
      project.save();
      say(`Set reference ${key}.`);
      const exists = fs.existsSync(locateReference(cwd, path));
      return { reference, warnings: exists ? [] : [warning('missing-file', `there is no ${type} ${path} yet`, path)] };
    },
  },

  'ref remove': {
    usage: 'KEY',
    summary: 'Removes a reference and, if you agree, the mappings that use it.',
    operands: [1, 1],
    async run({ project, say, confirm }, [key]) {
      if (!project.references.some((reference) => reference.key === key)) throw unknown('reference', key);
      const users = project.mappings.filter(({ consumer, contributor }) => key === consumer || key === contributor);
      const mappings = users.map((mapping) => mapping.key);
      if (users.length && !(await confirm(`Remove ${key} and the mappings that use it (${mappings.join(', ')})?`))) {
        say(`Kept reference ${key}.`);
        return { removed: { references: [], mappings: [] } };
      }
      for (const mapping of mappings) project.removeMapping(mapping);
      project.removeReference(key);
      project.save();
      say(`Removed reference ${key}.`);
      return { removed: { references: [key], mappings } };
    },
  },

  'ref list': {
    usage: '[TEXT] [-p|--path] [-m|--mappings]',
    summary: 'Lists the references whose keys contain TEXT, with their paths or mappings.',
    operands: [0, 1],
    options: { path: { aliases: ['p'] }, mappings: { aliases: ['m', 'mapping'] } },
    run({ project: { references: all, mappings }, say }, [text = ''], options) {
      const references = all.filter(({ key }) => key.includes(text));
      say(`References (Total ${all.length}):`);
      for (const { key, path, type } of references) {
        say(options.path ? `${key}: ${path} (${type === 'file' ? 'File' : 'Folder'})` : key);
        for (const { consumer, contributor } of options.mappings ? mappings : []) {
          if (contributor === key) say(`\tthis -> ${consumer}`);
          if (consumer === key) say(`\tthis <- ${contributor}`);
        }
      }
      return { references };
    },
  },

  'map set': {
    usage: 'KEY CONSUMER CONTRIBUTOR --consumer QUERY... --contributor QUERY... [--unpack]',
    summary:
      "Appends the contributor's element, or its children, to the consumer's. A query is attr=value or name=TAG.",
    operands: [3, 3],
    options: { consumer: { takes: Infinity }, contributor: { takes: Infinity }, unpack: {} },
    run({ project, say }, [key, consumer, contributor], options) {
      if (!key || !options.consumer?.length || !options.contributor?.length)
        throw misuse('map set needs a key, and a query after both --consumer and --contributor');
      const [consumerQuery, contributorQuery] = [options.consumer, options.contributor].map(parseQuery);
      const mapping = { key, consumer, contributor, consumerQuery, contributorQuery, unpack: Boolean(options.unpack) };
      project.setMapping(mapping);
      checkProject(project);
      project.save();
      say(`Set mapping ${key}.`);
      return { mapping };
    },
  },

  'map remove': {
    usage: 'KEY',
    summary: 'Removes a mapping.',
    operands: [1, 1],
    run({ project, say }, [key]) {
      if (!project.removeMapping(key)) throw unknown('mapping', key);
      project.save();
      say(`Removed mapping ${key}.`);
      return { removed: { references: [], mappings: [key] } };
    },
  },

  'map list': {
    usage: '[TEXT] [-v|--verbose]',
    summary: 'Lists the mappings whose keys contain TEXT, by consumer, with their queries.',
    operands: [0, 1],
    options: { verbose: { aliases: ['v'] } },
    run({ project, say }, [text = ''], { verbose }) {
      const found = project.mappings.filter(({ key }) => key.includes(text));
      const consumers = [...new Set(found.map(({ consumer }) => consumer))];
      const mappings = consumers.flatMap((key) => found.filter(({ consumer }) => consumer === key));
      say('Mappings:');
      for (const { key, consumer, contributor, consumerQuery, contributorQuery } of mappings) {
        const queries = ` - ${describeQuery(consumerQuery)} <- ${describeQuery(contributorQuery)}`;
        say(`${key}: ${consumer} <- ${contributor}${verbose ? queries : ''}`);
      }
      return { mappings };
    },
  },

  build: {
    usage: '',
    summary: 'Writes each reference that contributes to nothing into OutputPath, with its media.',
    operands: [0, 0],
    async run({ cwd, project: { references, mappings }, config, say, confirm }) {
      const overwrite = (/** @type {string[]} */ files) => confirm(`Overwrite ${files.join(', ')}?`);
      const settings = { cwd, output: config.get('OutputPath'), media: config.copiesMedia, overwrite };
      const result = await drive(buildProject({ references, mappings }, settings));
      for (const { path } of result.files) say(`Wrote ${path}`);
      if (!result.files.length) say('Wrote nothing.');
      return { ...result };
    },
  },

  config: {
    usage: '[OPTION [VALUE]]',
    summary: 'Lists the options, prints one, or sets one.',
    operands: [0, 2],
    run({ config, say }, [name, value]) {
      const options = name === undefined ? OPTIONS : [optionNamed(name)];
      if (value !== undefined) {
        config.set(options[0], value);
        config.save();
      }
      for (const option of options)
        say(`${option}: ${option === 'ftp.Password' ? `(from ${PASSWORD_VARIABLE})` : config.get(option)}`.trimEnd());
      return { config: Object.fromEntries(options.map((option) => [option, config.get(option)])) };
    },
  },

  deploy: {
    usage: '[-d|--dry] [-f|--force RE,RE] [--delete]',
    summary: 'Mirrors ftp.DistPath over SFTP or FTP(S). Remote files are deleted only with --delete.',
    operands: [0, 0],
    options: { dry: { aliases: ['d'] }, force: { aliases: ['f'], takes: 1 }, delete: {} },
    run({ cwd, config, say }, _, { dry, force, delete: deletes }) {
      if (force?.length === 0) throw misuse('--force needs regular expressions, with commas between them');
      const request = { dry: Boolean(dry), force: force?.join(',') ?? '', deletes: Boolean(deletes) };
      return require('./deploy/main.js').deploy(cwd, config, request, say);
    },
  },
};
