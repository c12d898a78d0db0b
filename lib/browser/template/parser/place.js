'use strict';
// Follows the HTML of a template far enough to know how each value has to be escaped.
const { SPACE } = require('./tags.js');

/**
 * The mode, which in a quoted value is the quote, and the text-only element whose start tag or content it is in.
 * @typedef {[mode: 'text' | 'comment' | 'tag' | 'before' | 'unquoted' | '"' | "'", element: string]} State
 */

const TEXT_ONLY = /(?:script|style|textarea|title)(?=[ \t\n\f\r/>]|$)/iy;

/** @type {(text: string, at: number) => string} */
function textOnlyAt(text, at) {
  TEXT_ONLY.lastIndex = at;
  return TEXT_ONLY.exec(text)?.[0].toLowerCase() ?? '';
}

/** @type {(state: State, text: string, at: number) => State} */
function step(state, text, at) {
  const [mode, element] = state;
  const letter = text[at];
  if (mode === 'text') {
    if (letter !== '<') return state;
    if (element) return text[at + 1] === '/' && textOnlyAt(text, at + 2) === element ? ['tag', ''] : state;
    if (text.startsWith('<!--', at)) return ['comment', ''];
    return /[a-z]/i.test(text[at + 1] ?? 'a') ? ['tag', textOnlyAt(text, at + 1)] : state;
  }
  if (mode === 'comment') return text.startsWith('-->', at) ? ['text', ''] : state;
  if (mode === '"' || mode === "'") return letter === mode ? ['tag', element] : state;
  if (letter === '>') return ['text', element];
  if (mode === 'tag') return text.startsWith('/>', at) ? ['tag', ''] : letter === '=' ? ['before', element] : state;
  if (SPACE.includes(letter)) return mode === 'unquoted' ? ['tag', element] : state;
  return mode === 'before' ? [letter === '"' || letter === "'" ? letter : 'unquoted', element] : state;
}

/** Every state that the output may be in. */
class Position {
  /** @type {State[]} */
  states = [['text', '']];

  /** @param {State[]} states */
  join(states) {
    const all = [...this.states, ...states];
    this.states = [...new Map(all.map((state) => [state.join(), state])).values()];
  }

  /** @param {string} text */
  passText(text) {
    this.states = this.states.map((state) => {
      for (let at = 0; at < text.length; at += 1) state = step(state, text, at);
      return state;
    });
    if (this.states.length > 1) this.join([]);
  }

  /**
   * @param {string} next The text after the value.
   * @returns {import('../../../../types/internal/template-tree').Place}
   */
  passValue(next) {
    const modes = this.states.map(([mode]) => mode);
    this.states = this.states.map(([mode, element]) => [mode === 'before' ? 'unquoted' : mode, element]);
    if (modes.every((mode) => mode === 'before') && next && `${SPACE}>`.includes(next[0])) return 'whole';
    if (modes.some((mode) => ['tag', 'before', 'unquoted'].includes(mode))) return 'unquoted';
    return modes.includes('"') || modes.includes("'") ? 'quoted' : 'text';
  }
}

exports.Position = Position;
