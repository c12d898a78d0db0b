'use strict';
// What differs between two visits, in words.
const { changedPixels } = require('./pixels.js');
const { fetchedAgain, growth, hasNewPhotos } = require('./traffic.js');

/**
 * @typedef {import('./visitor.js').Sight} Sight
 * @typedef {import('./in-page/describe.js').ElementState} ElementState
 * @typedef {keyof typeof ASPECTS} Aspect
 */

const MOST_LISTED = 5;
const MOST_STRAY_PIXELS = 20;
const NUMBER = /-?\d*\.?\d+(?:e[-+]?\d+)?/g;

/** @type {(items: string[], others: string[]) => string[]} */
const without = (items, others) => [...new Set(items)].filter((item) => !others.includes(item));

/** @param {string} message */
const unknownName = (message) => /(\S+) is not defined$/m.exec(message)?.[1];

/** @param {string} text A script may make a link from the URL of an image, to which the build has added a hash, or `.webp`. */
const withoutHashes = (text) =>
  text.replace(/(\.|[?&]v=)[\da-f]{10}\b/g, '').replace(/(\.(jpe?g|png))?\.(jpe?g|png|webp)\b/gi, '');

/** @type {(lines: string[], noun: string) => string[]} */
const shortened = (lines, noun) =>
  lines.length > MOST_LISTED + 1
    ? [...lines.slice(0, MOST_LISTED), `and ${lines.length - MOST_LISTED} more ${noun}`]
    : lines;

/** @type {(label: string, was: string, now: string) => string[]} */
function changedText(label, was, now) {
  if (was === now) return [];
  let at = 0;
  while (was[at] === now[at]) at += 1;
  const start = Math.max(0, at - 20);
  const [before, after] = [was, now].map((text) => JSON.stringify(text.slice(start, start + 60)));
  return [`${label}: ${before} became ${after}`];
}

/**
 * Equal but for the rounding that a minifier may do to lengths and colours.
 * @type {(was: string, now: string) => boolean}
 */
function isClose(was, now) {
  if (was === now) return true;
  const [shape, other] = [was, now].map((value) => value.replace(NUMBER, '#').replaceAll('"', ''));
  const theirs = now.match(NUMBER) ?? [];
  const slack = shape.includes('#px') ? 0.1 : 0.01;
  return (
    shape === other && (was.match(NUMBER) ?? []).every((one, i) => Math.abs(Number(one) - Number(theirs[i])) <= slack)
  );
}

/** @param {number[]} box */
function boxInWords(box) {
  const [x, y, width, height] = box.map((length) => Number(length.toFixed(1)));
  return `${width}x${height} at ${x},${y}`;
}

/** @type {(was: ElementState, now: ElementState) => string[]} */
function changedStyle(was, now) {
  if (!was.isRead || !now.isRead) return [];
  const style = Object.keys(was.styles).find((name) => !isClose(was.styles[name], now.styles[name]));
  // The URL of an image changes with every build.
  const content = (/** @type {string} */ value) => value.replace(/url\(".*"\)/s, 'url()');
  return [
    ...(style ? [`${was.label} ${style}: ${was.styles[style]} became ${now.styles[style]}`] : []),
    ...changedText(`${was.label}::before`, content(was.before), content(now.before)),
    ...changedText(`${was.label}::after`, content(was.after), content(now.after)),
  ];
}

/** @type {(was: ElementState, now: ElementState) => string[]} */
const changedLook = (was, now) =>
  [
    ...changedStyle(was, now),
    ...changedText(`${was.label} value`, was.value, now.value),
    ...changedText(`${was.label} link`, withoutHashes(was.link), withoutHashes(now.link)),
    ...changedText(`${was.label} image width`, String(was.imageWidth), String(now.imageWidth)),
  ].slice(0, 1);

/** @type {(was: ElementState, now: ElementState) => string[]} */
const changedBox = (was, now) =>
  was.box.some((length, i) => Math.abs(length - now.box[i]) > 0.6)
    ? [`${was.label} box: ${boxInWords(was.box)} became ${boxInWords(now.box)}`]
    : [];

/**
 * Minifying renames what a message names, so the number of errors decides. But a page that lacks its CDN has errors
 * already, and a spoiled script only takes the place of one. So those that no renaming explains count too.
 * @type {(was: Sight, now: Sight) => string[]}
 */
function newErrors(was, now) {
  const fresh = without(now.errors, was.errors);
  if (now.errors.length > was.errors.length) return fresh.length > 0 ? fresh : now.errors.slice(-1);
  const unparsed = now.syntaxErrors.length > was.syntaxErrors.length ? now.syntaxErrors : [];
  const unknown = new Set(was.errors.map(unknownName));
  return fresh.filter(
    (message) => unparsed.includes(message) || (unknownName(message) && !unknown.has(unknownName(message))),
  );
}

/** @satisfies {Record<string, (was: Sight, now: Sight) => string[]>} */
const ASPECTS = {
  errors(was, now) {
    return shortened(
      newErrors(was, now).map((message) => `script error: ${message.split('\n')[0]}`),
      'script errors',
    );
  },

  files(was, now) {
    const remote = (/** @type {Sight} */ sight) => sight.remote.map((url) => url.split('?')[0]);
    /** @param {Sight} sight */
    const missing = ({ asked }) => asked.flatMap(({ name, file }) => (file ? [] : [name])).sort();
    // `cleanReferences` asks a CDN for the minified twin.
    const requested = remote(now).flatMap((url) => [url, url.replace(/\.min\.js$/, '.js')]);
    const lines = [
      ...without(missing(now), missing(was)).map((name) => `missing file: ${name}`),
      ...without(remote(was), requested).map((url) => `no longer requested: ${url}`),
      ...without(was.fonts, now.fonts).map((family) => `font not loaded: ${family}`),
    ];
    return shortened(lines, 'files');
  },

  traffic: ({ downloads: was }, { downloads: now }) => [
    ...shortened(fetchedAgain(was, now), 'files'),
    ...growth(was, now),
  ],

  outcomes(was, now) {
    const [ours, theirs] = [was, now].map(({ outcomes }) => outcomes.map(withoutHashes));
    const at = [...ours, undefined].findIndex((outcome, i) => outcome !== theirs[i]);
    const [before, after] = [ours, theirs].map((outcomes) => outcomes[at] ?? 'nothing');
    return [...(at < 0 ? [] : [`outcome: ${before} became ${after}`]), ...changedText('URL', was.address, now.address)];
  },

  motion: (was, now) => without(was.animations, now.animations).map((name) => `animation no longer runs: ${name}`),

  text: (was, now) => [
    ...changedText('title', was.title, now.title),
    ...changedText('document mode', was.mode, now.mode),
    ...changedText('viewport', was.viewport, now.viewport),
    ...changedText('text', was.text, now.text),
  ],

  elements({ elements: was }, { elements: now }) {
    const at = was.findIndex((element, i) => element.tag !== now[i]?.tag);
    if (at >= 0 || was.length !== now.length) {
      const first =
        at >= 0 ? `${was[at].label} became ${now[at]?.label ?? 'nothing'}` : `${now[was.length].label} is new`;
      return [`${was.length} elements became ${now.length}: ${first}`];
    }
    // One changed style moves many boxes, so styles come first.
    const lines = [changedLook, changedBox].flatMap((compare) => was.flatMap((element, i) => compare(element, now[i])));
    return shortened([...new Set(lines)], 'differences in elements');
  },

  pixels(was, now) {
    const { count, top } = changedPixels(was.picture, now.picture, hasNewPhotos(was.downloads, now.downloads));
    return [
      ...(Math.abs(was.height - now.height) > 1 ? [`page height: ${was.height} became ${now.height}`] : []),
      ...(count > MOST_STRAY_PIXELS ? [`${count} pixels differ, from ${top} px down`] : []),
    ];
  },
};

/**
 * @param {Sight} was
 * @param {Sight} now
 * @param {Set<Aspect>} [ignored]
 * @returns {{ aspect: Aspect, words: string }[]}
 */
const differences = (was, now, ignored) =>
  /** @type {Aspect[]} */ (Object.keys(ASPECTS))
    .filter((aspect) => !ignored?.has(aspect))
    .flatMap((aspect) => ASPECTS[aspect](was, now).map((words) => ({ aspect, words })));

exports.differences = differences;
