'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { DOMinion, Errors } = require('groundup-native');
const { outside } = require('../../scripts/outside.js');
const { chooser } = require('../support/site.js');

const { map, update, bind } = DOMinion;
const libraries = outside({ xmldom: '0.1.27', '@xmldom/xmldom': '0.9.8' });

for (const library of ['xmldom', '@xmldom/xmldom']) {
  const { DOMParser, XMLSerializer } = libraries.require(library);
  const documentOf = (text) => new DOMParser().parseFromString(text, 'text/xml');
  const tree = (inner) => documentOf(`<div>${inner}</div>`).documentElement;
  const print = (node) => new XMLSerializer().serializeToString(node);
  const all = (root, name) => Array.from(root.getElementsByTagName(name));
  /** Where each of `now` was in `before`, or -1 if it is new. */
  const origins = (now, before) => now.map((node) => before.indexOf(node));

  function updated(from, to, name, ...rest) {
    const current = tree(from);
    const before = all(current, name);
    assert.equal(update(current, tree(to), ...rest), undefined);
    assert.equal(print(current), print(tree(to)));
    return origins(all(current, name), before);
  }

  describe(library, () => {
    test('map gives ids by the first rule that applies, last child first', () => {
      const root = tree(
        '<ul id="list" name="n"><b>x y</b></ul><a href="h" name="n" src="">t</a><p id=""><!--c--><![CDATA[d]]><?pi x?></p>',
      );
      const nodes = map(root);
      assert.deepEqual(
        [...nodes.keys()],
        [
          'root',
          'root>p[2]',
          'root>p[2]>Processing Instruction[2]',
          'root>p[2]>CDATA Section[1]',
          'root>p[2]>Comment[0]',
          'a|name:n|href:h',
          'a|name:n|href:h>Text[0]',
          'ul#list',
          'b=xy',
          'b=xy>Text[0]',
        ],
      );
      assert.deepEqual(nodes.get('root'), {
        id: 'root',
        node: root,
        parentId: '',
        children: ['ul#list', 'a|name:n|href:h', 'root>p[2]'],
      });
      assert.equal(nodes.get('b=xy').parentId, 'ul#list');
      assert.deepEqual([...map(documentOf('<a/>')).keys()], ['root', 'root>a[0]']);
    });

    test('update keeps what both have, moves in what is new, and drops the rest', () => {
      assert.deepEqual(updated('<i>a</i><i>b</i><i>c</i>', '<i>c</i><i>d</i><i class="k">a</i>', 'i'), [2, -1, 0]);
      const [current, plan] = [documentOf('<a id="x"><b/></a>'), documentOf('<c><a id="x" k="v"/></c>')];
      const [kept, added] = [current.documentElement, plan.documentElement];
      update(current, plan);
      assert.equal(print(current), '<c><a id="x" k="v"/></c>');
      assert.ok(current.firstChild === added && added.firstChild === kept && !plan.firstChild);
    });

    test('D19: the text of a kept node follows the plan', () => {
      const current = tree('<p id="a">x</p><!--x--><b>a b</b>');
      const text = current.firstChild.firstChild;
      update(current, tree('<p id="a">yz</p><!--y--><b>ab</b>'));
      assert.equal(print(current), '<div><p id="a">yz</p><!--y--><b>ab</b></div>');
      assert.ok(current.firstChild.firstChild === text);
      assert.deepEqual([text.data, text.nodeValue, text.length], ['yz', 'yz', 2]);
    });

    test('D20: repeats are told apart', () => {
      assert.deepEqual(map(tree('<li>a</li><li>a~2</li><li>a</li>')).get('root').children, [
        'li=a',
        'li=a~2',
        'li=a~3',
      ]);
      assert.deepEqual(
        updated('<li>a</li><li>a</li>', '<li>a</li><li>b</li><li>a</li><li>a</li>', 'li'),
        [0, -1, 1, -1],
      );
      const rows = (...ids) => ids.map((id) => `<li id="${id}"><p><input name="n"/></p></li>`).join('');
      assert.deepEqual(updated(rows('a', 'b', 'c'), rows('c', 'new', 'a'), 'input'), [2, -1, 0]);
    });

    test('D20: a node under a new parent is the same node', () => {
      assert.deepEqual(
        updated('<b id="x"/><b>t</b><b>t</b>', '<p><i><b>t</b><b id="x"/><b>t</b></i></p>', 'b'),
        [1, 0, 2],
      );
      assert.deepEqual(updated('<p id="old"><b name="n"/></p>', '<p id="new"><b name="n"/></p>', 'b'), [0]);
      assert.deepEqual(updated('<b id="x"><b id="y"/></b>', '<b id="y"><b id="x"/></b>', 'b'), [1, 0]);
    });

    test('D21: stale attributes stay, unless their removal is asked for', () => {
      const current = documentOf('<p id="a" old="1" data-js-binded="true"/>').documentElement;
      update(current, documentOf('<p id="b" new="2"/>').documentElement);
      assert.equal(print(current), '<p id="a" old="1" data-js-binded="true" new="2"/>');
      update(current, documentOf('<p new="3"/>').documentElement, null, { removeAttributes: true });
      assert.equal(print(current), '<p id="a" data-js-binded="true" new="3"/>');
    });

    test('one row that moves is one move', () => {
      const list = (order) => tree([...order].map((id) => `\n<li id="${id}"/>`).join(''));
      for (const order of ['bcdefa', 'fabcde', 'abecdf']) {
        const [current, moved] = [list('abcdef'), []];
        const { insertBefore } = current;
        current.insertBefore = (node, next) => (moved.push(node.nodeName), insertBefore.call(current, node, next));
        update(current, list(order));
        assert.equal(print(current), print(list(order)));
        assert.equal(moved.filter((name) => name === 'li').length, 1, order);
      }
    });

    test('any tree becomes any other', () => {
      const { below, pick } = chooser(7);
      const markup = (depth) =>
        Array.from({ length: below(4) }, () => {
          if (depth === 0 || below(4) === 0) return pick(['x', 'y', ' ', '<!--c-->']);
          const tag = pick(['a', 'b']);
          return `<${tag}${pick(['', '', ' id="1"', ' id="2"', ' id="3"', ' name="n"'])}>${markup(depth - 1)}</${tag}>`;
        }).join('');
      const current = tree('');
      for (let round = 0; round < 1000; round++) {
        const next = markup(4);
        update(current, tree(next), null, { removeAttributes: true });
        assert.equal(print(current), print(tree(next)));
      }
    });

    test('depth does not overflow the stack', () => {
      function deep(text) {
        const top = tree(`<i id="i">${text}</i>`);
        let node = top;
        for (let depth = 0; depth < 20_000; depth++)
          node = top.ownerDocument.createElement('b').appendChild(node).parentNode;
        return node;
      }
      let node = deep('x');
      update(node, deep('y'));
      while (node.firstChild) node = node.firstChild;
      assert.equal(node.data, 'y');
    });

    test('bind calls each controller once, and lists those that are missing', () => {
      const markup = '<a data-js="note"/><b data-js="note"/><i data-js="toString"/><u data-js=""/>';
      const root = tree(markup);
      const controllers = {
        seen: '',
        note(node) {
          this.seen += node.tagName;
        },
      };
      const [error, ...more] = bind(root, controllers);
      assert.ok(error instanceof Errors.NotFound);
      assert.deepEqual([error.details, more], [{ key: 'controller not found', value: 'toString' }, []]);
      assert.deepEqual(
        all(root, '*').map((node) => node.getAttribute('data-js-binded') === 'true'),
        [true, true, false, false],
      );
      update(root, tree(`${markup}<s data-js="note"/>`), controllers);
      assert.equal(controllers.seen, 'bas');
      update(root, tree(markup), controllers, true);
      bind(root, controllers, true);
      assert.equal(controllers.seen, 'basbaba');
      assert.throws(() => bind(tree(markup), { note: () => assert.fail('broken') }), /broken/);
    });
  });
}
