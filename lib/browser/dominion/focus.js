'use strict';

/**
 * @param {any} field
 * @returns {() => void} Puts its selection back.
 */
function rememberSelection(field) {
  const { selectionStart, selectionEnd, selectionDirection } = field;
  if (typeof selectionStart === 'number') {
    return () => {
      // Setting it needlessly would end the composing of a character.
      const isSame = field.selectionStart === selectionStart && field.selectionEnd === selectionEnd;
      if (!isSame && field.selectionStart !== null)
        field.setSelectionRange(selectionStart, selectionEnd, selectionDirection);
    };
  }
  if (!field.isContentEditable) return () => {};
  const selection = field.ownerDocument.getSelection();
  const { anchorNode, anchorOffset, focusNode, focusOffset } = selection;
  const holds = (/** @type {any} */ node, /** @type {number} */ offset) =>
    field.contains(node) && offset <= (node.length ?? node.childNodes.length);
  return () => {
    const isSame = selection.anchorNode === anchorNode && selection.anchorOffset === anchorOffset;
    if (!isSame && holds(anchorNode, anchorOffset) && holds(focusNode, focusOffset))
      selection.setBaseAndExtent(anchorNode, anchorOffset, focusNode, focusOffset);
  };
}

/**
 * Notes the focus under `root`, for when its node has to change parents.
 * @param {any} root
 * @returns {{ holders: Set<any>, restore: () => void }}
 */
function rememberFocus(root) {
  const scope = root.getRootNode?.();
  const active = scope?.activeElement;
  const holders = new Set();
  if (!active || !root.contains(active)) return { holders, restore() {} };
  for (let node = active; node; node = node.parentNode) holders.add(node);
  const restoreSelection = rememberSelection(active);
  return {
    holders,
    restore() {
      if (!active.isConnected) return;
      if (scope.activeElement !== active) active.focus({ preventScroll: true });
      restoreSelection();
    },
  };
}

exports.rememberFocus = rememberFocus;
