'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { serving } = require('../support/serving.js');
const { folderWith, root } = require('../support/site.js');
const { profileFor, tabOn } = require('../support/tabs.js');

test('the example application works under groundup serve', async (context) => {
  const copy = folderWith();
  for (const name of ['browser', 'examples/app/src', 'examples/app/app.map.json'])
    fs.cpSync(path.join(root, name), path.join(copy, name), { recursive: true });
  const app = path.join(copy, 'examples/app');
  const { url } = await serving(context, app, ['app.map.json', '--port', '0']);
  const tab = await tabOn(await profileFor(context), url);
  const titles = () => tab.getByLabel('Title').evaluateAll((fields) => fields.map(({ value }) => value));
  function edit(name, from, to) {
    const file = path.join(app, 'src', name);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
  }

  assert.equal(await tab.locator('h1 img').evaluate((icon) => icon.naturalWidth > 0), true);
  assert.equal(await tab.innerText('footer span'), '1 / 3 done');
  for (let left = 3; left > 0; left--) await tab.getByLabel('Remove').first().click();
  assert.match(await tab.innerText('#board'), /Nothing to do/);

  const awkward = '"><b>{{total}} & co';
  for (const title of ['Milk', awkward]) {
    await tab.getByLabel('New task').fill(title);
    await tab.keyboard.press('Enter');
  }
  await tab.getByLabel('Title').first().press('End');
  await tab.keyboard.type(' and tea');
  await tab.getByLabel('Done').first().press('Space');
  assert.deepEqual(await titles(), [awkward, 'Milk and tea']);
  assert.equal(await tab.evaluate('document.activeElement.name'), 'done-1');
  assert.equal(await tab.innerText('footer span'), '1 / 2 done');

  await tab.getByLabel('New task').fill('half typed');
  edit('styles/theme.less', '#0b7a63', '#000080');
  await tab.waitForFunction(
    () => getComputedStyle(document.querySelector('form button')).backgroundColor === 'rgb(0, 0, 128)',
  );
  assert.equal(await tab.getByLabel('New task').inputValue(), 'half typed');

  edit('parts/form.html', 'Add', 'Save');
  await tab.getByRole('button', { name: 'Save' }).waitFor();
  edit('view.js', "'done',", "'finished' 1,");
  assert.match(await tab.innerText('groundup-error'), /view\.js:\d+:\d+/);
  edit('view.js', "'finished' 1,", "'finished',");
  await tab.getByText('1 / 2 finished').waitFor();
  assert.deepEqual(await titles(), [awkward, 'Milk and tea']);
});
