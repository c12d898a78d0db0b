'use strict';
// A table of 1,000 rows, rendered by a compiled template and by precompiled Handlebars, turn by turn.
const assert = require('node:assert/strict');
const vm = require('node:vm');
const { compileTemplate } = require('../index.js');
const { median, row } = require('./figures.js');
const { outside } = require('../scripts/outside.js');

const [ROUNDS, RENDERS] = [41, 20];

const OURS = `<table>{{row@rows:index}}<tr id="r{{row.id}}"{{?row.isNew}} class="new"{{/row.isNew}}><td>{{index}}</td>
<td><a href="/users/{{row.id}}">{{row.name}}</a></td><td>{{row.address.city}}</td><td>{{row.note}}</td></tr>{{/row@rows}}</table>`;
const THEIRS = `<table>{{#each rows}}<tr id="r{{id}}"{{#if isNew}} class="new"{{/if}}><td>{{@index}}</td>
<td><a href="/users/{{id}}">{{name}}</a></td><td>{{address.city}}</td><td>{{note}}</td></tr>{{/each}}</table>`;

function measure() {
  const Handlebars = outside({ handlebars: '4.7.10' }).require('handlebars');
  const rows = Array.from({ length: 1000 }, (_, id) => ({
    id,
    isNew: id % 3 === 0,
    name: `User ${id}`,
    address: { city: `City ${id % 50}` },
    note: id % 10 === 0 ? 'stock < 10' : 'in stock',
  }));
  const contenders = Object.entries({
    compileTemplate: compileTemplate(OURS),
    'precompiled Handlebars': Handlebars.template(vm.runInThisContext(`(${Handlebars.precompile(THEIRS)})`)),
  }).map(([name, render]) => ({ name, render, times: /** @type {number[]} */ ([]) }));
  assert.equal(contenders[0].render({ rows }), contenders[1].render({ rows }));
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const { render, times } of contenders) {
      const start = performance.now();
      // Measuring the bytes makes V8 join the pieces of the string, as any use of it would.
      for (let count = 0; count < RENDERS; count += 1) Buffer.byteLength(render({ rows }));
      times.push((performance.now() - start) / RENDERS);
    }
  }
  for (const { name, times } of contenders) {
    row(name === contenders[0].name ? 'A table of 1,000 rows' : '', name, median(times), median(contenders[0].times));
  }
}

measure();
