'use strict';
const { decode, encode } = require('@jridgewell/sourcemap-codec');
const { numberIn } = require('../compat/shared/numbering.js');

/**
 * @typedef {{ version: number, file?: string, sources: string[], sourcesContent?: (string | null)[], names?: string[], mappings: string }} SourceMap
 * @typedef {import('@jridgewell/sourcemap-codec').SourceMapSegment} Segment
 */

/**
 * @param {Segment[]} line
 * @param {number} column
 */
function segmentAt(line, column) {
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (line[middle][0] <= column) low = middle + 1;
    else high = middle;
  }
  return line[low - 1];
}

/**
 * Leads `map` on through the maps that earlier plugins left on its sources.
 * @param {SourceMap} map
 * @param {(source: string) => SourceMap | undefined} earlierOf
 * @returns {SourceMap}
 */
function compose(map, earlierOf) {
  const earlier = map.sources
    .map(earlierOf)
    .map((one) => (one?.mappings ? { ...one, lines: decode(one.mappings) } : undefined));
  const [sources, names] = [new Map(), new Map()];
  /** @type {(string | null)[]} */
  const sourcesContent = [];
  /** @type {(own: Segment) => Segment[]} */
  const trace = (own) => {
    if (own.length === 1) return [];
    const inner = earlier[own[1]];
    const [owner, found] = inner ? [inner, segmentAt(inner.lines[own[2]] ?? [], own[3])] : [map, own];
    if (!found || found.length === 1) return [];
    const source = numberIn(sources, owner.sources[found[1]]);
    sourcesContent[source] = owner.sourcesContent?.[found[1]] ?? null;
    const name = owner.names?.[found[4] ?? -1] ?? map.names?.[own[4] ?? -1];
    return [
      name === undefined
        ? [own[0], source, found[2], found[3]]
        : [own[0], source, found[2], found[3], numberIn(names, name)],
    ];
  };
  const mappings = encode(decode(map.mappings).map((line) => line.flatMap(trace)));
  return { ...map, mappings, sourcesContent, sources: [...sources.keys()], names: [...names.keys()] };
}

exports.compose = compose;
