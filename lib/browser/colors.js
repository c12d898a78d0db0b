'use strict';
// ANSI escape sequences, by GroundUp's names.

const STYLES = { Reset: 0, Bright: 1, Dim: 2, Underscore: 4, Blink: 5, Reverse: 7, Hidden: 8 };
const HUES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];

/** @type {Record<string, any>} */
const colors = {};
for (const [name, code] of Object.entries(STYLES)) colors[name] = `\x1b[${code}m`;
for (const [index, hue] of HUES.entries()) colors[`Fg${hue}`] = `\x1b[${30 + index}m`;
for (const [index, hue] of HUES.entries()) colors[`Bg${hue}`] = `\x1b[${40 + index}m`;

colors.sets = [
  ...['White', 'Red', 'Green', 'Blue', 'Yellow', 'Magenta', 'Cyan'].map((hue) => ['BgBlack', `Fg${hue}`]),
  ...['Red', 'Green', 'Blue', 'Magenta', 'Cyan', 'Black'].map((hue) => ['BgWhite', `Fg${hue}`]),
];

/** @param {number} index */
colors.getSet = (index) => {
  const [background, foreground] = colors.sets.at(index % colors.sets.length);
  return colors[background] + colors[foreground];
};

exports.colors = /** @type {import('../../types/dominion').Colors} */ (colors);
