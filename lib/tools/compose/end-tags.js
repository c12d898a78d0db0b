'use strict';
// An element that its own page closes by ending would stay open in another, and take in what follows it there.
const { select } = require('../../native/scan.js');

const OPTIONAL = new Set(
  'html head body p li dt dd rt rp option optgroup caption colgroup thead tbody tfoot tr td th'.split(' '),
);

/**
 * @param {string} html
 * @param {import('../../native/scan.js').Element} element
 * @param {boolean} isUnpacked Only its children are taken.
 * @returns {import('../../native/twins.js').Steps<string>} The end tags to put after it.
 */
function* missingEndTags(html, element, isUnpacked) {
  const { start, end } = isUnpacked ? element.inner : element.outer;
  const open = (yield* select(html, '*')).filter(({ name, tag, inner, outer, isVoid, selfClosing }) => {
    const isTaken = tag.start >= start && tag.start < tag.end && tag.end <= end;
    return isTaken && inner.end === outer.end && outer.end >= end && !isVoid && !selfClosing && !OPTIONAL.has(name);
  });
  return open.reduce((tags, { name }) => `</${name}>${tags}`, '');
}

exports.missingEndTags = missingEndTags;
