'use strict';
// Respells rendered HTML as well-formed XML, which is the one thing that browsers and every xmldom read alike.

/**
 * What becomes of the pieces that XML has no spelling for.
 * @typedef {object} Dialect
 * @property {(name: string) => string} name Of an element or attribute.
 * @property {(reference: string) => string} reference A character reference that XML lacks.
 * @property {(text: string) => string} verbatim The content of a script or style, or white space that XML would change.
 * @property {(text: string) => string} control A character that XML forbids.
 * @property {(markup: string) => string} aside A comment, doctype, CDATA section or processing instruction.
 */

const VOID = new Set('area base br col embed hr img input link meta param source track wbr'.split(' '));
const ROWS = ['tr', 'tbody', 'tfoot'];
/** @type {Map<string, string[]>} Elements that need no end tag, with the start tags that end them. */
const ENDED_BY = new Map(
  Object.entries({
    li: ['li'],
    dt: ['dt', 'dd'],
    dd: ['dt', 'dd'],
    p: ['p', 'li', 'dt', 'dd', 'td', 'th', ...ROWS],
    option: ['option', 'optgroup'],
    optgroup: ['optgroup'],
    td: ['td', 'th', ...ROWS],
    th: ['td', 'th', ...ROWS],
    tr: ROWS,
    thead: ROWS.slice(1),
    tbody: ROWS.slice(1),
    tfoot: [],
  }),
);
const TEXT_ONLY = ['script', 'style', 'textarea', 'title'];

/** Narrower than `\s`: to a browser, a no-break space is part of an unquoted value. */
const SPACE = ' \\t\\n\\f\\r';
const MARKUP = new RegExp(
  String.raw`<(/?)([a-z][^${SPACE}/>]*)|<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<[!?][^>]*>?`,
  'gi',
);
const VALUE = `"([^"]*)"?|'([^']*)'?|([^${SPACE}>]*?)(?=[${SPACE}>]|/>|$)`;
const ATTRIBUTE = new RegExp(
  `([${SPACE}/]*)(?:(>|$)|([^${SPACE}/>][^${SPACE}/>=]*)(?:[${SPACE}]*=[${SPACE}]*(?:${VALUE}))?)`,
  'y',
);
// oxlint-disable-next-line no-control-regex
const SPECIAL = /&(?:#\d+|#x[\da-f]+|[a-z][a-z\d]*);|[&<>"\x00-\x1f\x85\u2028\u2029\ufffd-\uffff]/gi;
/** @type {Record<string, string>} */
const ESCAPED = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** @param {string} text */
const escapeXml = (text) => text.replace(/[&<>"]/g, (letter) => ESCAPED[letter]);

/** @param {string} reference */
function isXmlReference(reference) {
  if (reference[1] !== '#') return /^&(amp|lt|gt|quot|apos);/.test(reference);
  const code = reference[2] === 'X' ? NaN : Number(`0${reference.slice(2, -1)}`);
  return (code >= 0x20 && code < 0x7f) || (code >= 0xa0 && code < 0xd800);
}

/** @type {(text: string, dialect: Dialect, inAttribute?: boolean) => string} */
const respell = (text, dialect, inAttribute = false) =>
  text.replace(SPECIAL, (found) => {
    if (found.length > 1) return isXmlReference(found) ? found : dialect.reference(found);
    if ('\t\n'.includes(found) && !inAttribute) return found;
    return (
      ESCAPED[found] ?? ('\t\n\r\x85\u2028\u2029\ufffd'.includes(found) ? dialect.verbatim : dialect.control)(found)
    );
  });

/** @type {(html: string, from: number, dialect: Dialect) => { attributes: string, isEmpty: boolean, end: number }} */
function readAttributes(html, from, dialect) {
  const seen = new Set();
  let attributes = '';
  for (ATTRIBUTE.lastIndex = from; ;) {
    const [, gap, close, name, double, single, bare] = /** @type {RegExpExecArray} */ (ATTRIBUTE.exec(html));
    if (close !== undefined) return { attributes, isEmpty: gap.endsWith('/'), end: ATTRIBUTE.lastIndex };
    const spelled = seen.has(name) ? '' : dialect.name(name);
    if (spelled) attributes += ` ${spelled}="${respell(double ?? single ?? bare ?? name, dialect, true)}"`;
    seen.add(name);
  }
}

/** The output, and the elements that are open in it. */
class Writer {
  /** @type {string[]} */
  pieces = [];
  /** @type {{ key: string, name: string, index: number }[]} */
  open = [];
  /** @type {Map<string, number>} */
  counts = new Map();

  /** @type {(key: string, name: string, attributes: string, isEmpty: boolean) => void} */
  start(key, name, attributes, isEmpty) {
    for (let top; (top = this.open.at(-1)) && (VOID.has(top.key) || ENDED_BY.get(top.key)?.includes(key));) this.pop();
    this.pieces.push(`<${name}${attributes}`, '/>');
    if (isEmpty) return;
    this.open.push({ key, name, index: this.pieces.length - 1 });
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  /**
   * An element that needs an end tag and has none is left empty, as xmldom leaves it.
   * @param {string} [ended] The name in the end tag, if there is one.
   */
  pop(ended) {
    const { key, name, index } = /** @type {Writer['open'][0]} */ (this.open.pop());
    this.counts.set(key, (this.counts.get(key) ?? 1) - 1);
    if (key === ended || ENDED_BY.has(key)) {
      this.pieces[index] = '>';
      this.pieces.push(`</${name}>`);
    }
    return key;
  }

  /** @param {string} key */
  end(key) {
    if (this.counts.get(key)) while (this.pop(key) !== key);
  }
}

/**
 * @param {string} html
 * @param {Dialect} dialect
 */
function toXml(html, dialect) {
  const writer = new Writer();
  let done = 0;
  for (let found; (MARKUP.lastIndex = done), (found = MARKUP.exec(html));) {
    const [markup, slash, name] = found;
    writer.pieces.push(respell(html.slice(done, found.index), dialect));
    done = found.index + markup.length;
    if (!name) {
      writer.pieces.push(dialect.aside(markup));
      continue;
    }
    const { attributes, isEmpty, end } = readAttributes(html, done, dialect);
    const key = name.toLowerCase();
    done = end;
    if (slash) writer.end(key);
    else writer.start(key, dialect.name(name) || 'span', attributes, isEmpty);
    if (slash || isEmpty || !TEXT_ONLY.includes(key)) continue;
    const length = html.slice(done).search(new RegExp(`</${key}[${SPACE}/>]|$`, 'i'));
    const content = html.slice(done, (done += length));
    writer.pieces.push(key === 'script' || key === 'style' ? dialect.verbatim(content) : respell(content, dialect));
    if (done === html.length) writer.end(key);
  }
  writer.pieces.push(respell(html.slice(done), dialect));
  while (writer.open.length > 0) writer.pop();
  return writer.pieces.join('');
}

module.exports = { VOID, escapeXml, toXml };
