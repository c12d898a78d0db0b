'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { before, test } = require('node:test');
const { build } = require('groundup-native');
const { folderWith, root } = require('../support/site.js');
const { profileFor, tabOn } = require('../support/tabs.js');

const target = folderWith();
before(() =>
  build({
    source: root,
    target,
    entries: { 'bundle.js': { source: 'lib/browser/dominion/main.js', format: 'iife', name: 'bundle' } },
  }),
);

async function opened(context, hasMoveBefore) {
  const tab = await tabOn(await profileFor(context), 'about:blank');
  if (!hasMoveBefore) await tab.evaluate('delete Element.prototype.moveBefore');
  await tab.addScriptTag({ content: fs.readFileSync(path.join(target, 'bundle.js'), 'utf8') });
  const show = (innerHTML) =>
    tab.evaluate(
      (html) =>
        window.bundle.DOMinion.update(
          document.body,
          Object.assign(document.createElement('body'), { innerHTML: html }),
        ),
      innerHTML,
    );
  return { tab, show };
}

const list = (order) =>
  `<ul>${[...order].map((id) => `\n<li id="${id}"><input name="note"> <button>Remove</button></li>`).join('')}</ul>`;

/** Runs in the page. */
function describeFocus() {
  const { value, selectionStart, selectionEnd, selectionDirection, parentNode } = document.activeElement;
  return [parentNode.id, value, selectionStart, selectionEnd, selectionDirection];
}

for (const hasMoveBefore of [true, false]) {
  const how = hasMoveBefore ? 'with moveBefore' : 'without moveBefore';

  test(`an input keeps its focus, selection and text while its list is reordered, ${how}`, async (context) => {
    const { tab, show } = await opened(context, hasMoveBefore);
    await show(list('abcd'));
    await tab.locator('#b input').pressSequentially('hello');
    for (const key of ['ArrowLeft', 'Shift+ArrowLeft', 'Shift+ArrowLeft']) await tab.keyboard.press(key);
    await tab.evaluate(() => {
      window.moved = [];
      const note = (records) =>
        window.moved.push(...records.flatMap(({ removedNodes }) => [...removedNodes].map(({ id }) => id)));
      new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
    });
    for (const order of ['acdb', 'bacd', 'dcab', 'xbd', 'dyzxb']) {
      await show(list(order));
      assert.equal(await tab.innerHTML('body'), list(order));
      assert.deepEqual(await tab.evaluate(describeFocus), ['b', 'hello', 2, 4, 'backward']);
    }
    assert.ok(!(await tab.evaluate('moved')).includes('b'));

    await show(`<p>Now in a section</p><section>${list('bd')}</section>`);
    assert.deepEqual(await tab.evaluate(describeFocus), ['b', 'hello', 2, 4, 'backward']);
    await tab.keyboard.type('!');
    assert.deepEqual(await tab.locator('input').evaluateAll((inputs) => inputs.map(({ value }) => value)), [
      'he!o',
      '',
    ]);
  });

  test(`editable text keeps its caret under a new parent, ${how}`, async (context) => {
    const { tab, show } = await opened(context, hasMoveBefore);
    const editor = '<p id="e" contenteditable>abc</p>';
    await show(editor);
    await tab.locator('#e').press('ArrowRight');
    await show(`<div>${editor}</div>`);
    await tab.keyboard.type('!');
    assert.equal(await tab.innerText('#e'), 'a!bc');
  });
}

test('controls keep what the user chose, and SVG gets its namespaced attributes', async (context) => {
  const { tab, show } = await opened(context, true);
  const radios = '<input type="radio" name="r" id="one" checked><input type="radio" name="r" id="two">';
  await show(`${radios}<select id="s"></select><svg><use id="u"/></svg>`);
  await tab.check('#two');
  await show(
    `<div>${radios}</div><select id="s"><option>a</option><option>b</option></select><svg id="g"><use id="u" xlink:href="#x"/></svg>`,
  );
  assert.deepEqual(await tab.evaluate('[two.checked, s.value, u.href.baseVal]'), [true, 'a', '#x']);
  await tab.selectOption('#s', 'b');
  await show('<select id="s"><option>new</option><option>a</option><option>b</option></select>');
  assert.equal(await tab.inputValue('#s'), 'b');
  await show('<select id="s"><option>b</option><option selected>c</option></select>');
  assert.equal(await tab.inputValue('#s'), 'c');
});
