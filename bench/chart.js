'use strict';

const WIDTH = 760;
const LABELS = 150;
const BAR = 26;
const LONGEST = 470;

/**
 * A bar chart of times, on a linear scale.
 * @param {string} title
 * @param {{ name: string, time: number }[]} results The first two are ours.
 */
function chart(title, results) {
  const slowest = Math.max(...results.map(({ time }) => time));
  const bars = results
    .toSorted((a, b) => a.time - b.time)
    .map(({ name, time }, index) => {
      const [top, length] = [44 + index * BAR, Math.max(2, (LONGEST * time) / slowest).toFixed(1)];
      const isOurs = results.slice(0, 2).some((own) => own.name === name);
      return `<text x="${LABELS - 10}" y="${top + 14}" text-anchor="end"${isOurs ? ' font-weight="bold"' : ''}>${name}</text>
<rect x="${LABELS}" y="${top}" width="${length}" height="${BAR - 7}" fill="${isOurs ? '#13795b' : '#9aa6b4'}"/>
<text x="${LABELS + Number(length) + 8}" y="${top + 14}">${(time / 1000).toFixed(2)} s</text>`;
    });
  const height = 56 + results.length * BAR;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="14" fill="#1c2430">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-weight="bold">${title}</text>
${bars.join('\n')}
</svg>
`;
}

exports.chart = chart;
