'use strict';
const path = require('node:path');
const { numberIn } = require('../numbering.js');
const { slashed } = require('../../../tools/common/urls.js');

/**
 * @typedef {import('@jridgewell/sourcemap-codec').SourceMapSegment} Segment
 * @typedef {{ sources: string[], names?: string[], mappings?: string, sourceRoot?: string, sourcesContent?: (string | null)[] }} SourceMap
 */

/**
 * A file's own map. One that nothing has changed yet maps to itself, line by line.
 * @param {import('vinyl')} file
 * @param {string} text
 * @returns {SourceMap & { lines: Segment[][] }}
 */
function mapOf(file, text) {
  const map = typeof file.sourceMap === 'string' ? JSON.parse(file.sourceMap) : file.sourceMap;
  if (map?.mappings) return { ...map, lines: require('@jridgewell/sourcemap-codec').decode(map.mappings) };
  return {
    sources: [map?.sources?.[0] ?? slashed(file.relative)],
    sourcesContent: [map?.sourcesContent?.[0] ?? text],
    lines: text.split('\n').map((_, line) => [[0, 0, line, 0]]),
  };
}

/**
 * The version 3 map of `files` joined by `separator`.
 * @param {import('vinyl')[]} files
 * @param {string[]} texts What each file adds.
 * @param {string} separator
 * @param {string} name
 */
function joinMaps(files, texts, separator, name) {
  const [sources, names] = [new Map(), new Map()];
  /** @type {(string | null)[]} */
  const sourcesContent = [];
  /** @type {Segment[][]} */
  const lines = [];
  let [line, column] = [0, 0];
  for (const [index, text] of texts.entries()) {
    const map = mapOf(files[index], text);
    const sourceNumbers = map.sources.map((source, own) => {
      const root = map.sourceRoot && !path.posix.isAbsolute(source) ? map.sourceRoot.replace(/\/?$/, '/') : '';
      const number = numberIn(sources, root + source);
      sourcesContent[number] ??= map.sourcesContent?.[own] ?? null;
      return number;
    });
    const nameNumbers = (map.names ?? []).map((word) => numberIn(names, word));
    for (const [row, segments] of map.lines.slice(0, text.split('\n').length).entries()) {
      for (const segment of segments) {
        segment[0] += row === 0 ? column : 0;
        if (segment.length !== 1) segment[1] = sourceNumbers[segment[1]];
        if (segment.length === 5) segment[4] = nameNumbers[segment[4]];
        (lines[line + row] ??= []).push(segment);
      }
    }
    const added = (text + separator).split('\n');
    line += added.length - 1;
    column = (added.length > 1 ? 0 : column) + added[added.length - 1].length;
  }
  const mappings = require('@jridgewell/sourcemap-codec').encode(Array.from(lines, (segments) => segments ?? []));
  // In the order of gulp-concat, so that a written map has the same bytes.
  return {
    version: 3,
    sources: [...sources.keys()],
    names: [...names.keys()],
    mappings,
    file: slashed(name),
    sourcesContent,
  };
}

exports.joinMaps = joinMaps;
