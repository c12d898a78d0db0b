'use strict';

/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/**
 * Divides a box among some weights, in rows whose parts are as near to square as they can be.
 * Bruls, Huizing and van Wijk, "Squarified Treemaps".
 * @param {number[]} weights Above zero, largest first.
 * @param {Box} box
 * @returns {Box[]}
 */
function treemap(weights, box) {
  const scale = (box.width * box.height) / weights.reduce((sum, weight) => sum + weight, 0);
  const areas = weights.map((weight) => weight * scale);
  const boxes = [];
  let { x, y, width, height } = box;
  for (let start = 0; start < areas.length;) {
    const side = Math.min(width, height);
    /** @type {(sum: number, smallest: number) => number} */
    const worstRatio = (sum, smallest) =>
      Math.max((side ** 2 * areas[start]) / sum ** 2, sum ** 2 / (side ** 2 * smallest));
    let [end, sum] = [start + 1, areas[start]];
    while (end < areas.length && worstRatio(sum + areas[end], areas[end]) <= worstRatio(sum, areas[end - 1]))
      sum += areas[end++];
    const [thickness, isColumn] = [sum / side, width >= height];
    let done = 0;
    for (const length of areas.slice(start, end).map((area) => area / thickness)) {
      boxes.push(
        isColumn
          ? { x, y: y + done, width: thickness, height: length }
          : { x: x + done, y, width: length, height: thickness },
      );
      done += length;
    }
    if (isColumn) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
    start = end;
  }
  return boxes;
}

exports.treemap = treemap;
