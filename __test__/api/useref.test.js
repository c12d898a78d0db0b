'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const original = require('useref');
const { useref, userefSync } = require('groundup-native');
const { block, script, sheet } = require('../support/site.js');

const indented = (text) => `x\n${text.replace(/^/gm, '  ')}\ny`;
const hooks = {
  transformTargetPath: (target, type) => `/${type}/${target}`,
  parseSourcePath: (line) => /"(.*?)"/.exec(line)?.[1].split('+'),
  custom: (...args) => JSON.stringify(args),
};
const pages = {
  'scripts and sheets':
    block('js a.js async', script('1.js?v=1'), script('2.js')) +
    '\n' +
    block('css a.css media="print"', sheet('1.css')),
  'a search path and its own rel': block('css({a,b}) a.css rel="preload"', sheet('1.css')),
  'removed blocks': `${block('remove', script('1.js'))}\nz\n${block('remove', '<p>')}`,
  'a commented-out tag': block('js a.js', `<!-- ${script('1.js')} -->`),
  'no tags': block('js a.js', '<p>'),
  'a conditional comment': block('js ie.js', '<!--[if lt IE 9]>', script('1.js'), '<![endif]-->'),
  'a template call': block('js a.js', script("{{ asset('s/a.js') }}")),
  'a custom type': block('custom(alt) out.txt a b', 'one', 'two'),
  'a repeated target': `${block('js a.js', script('1.js'))}\n${block('js a.js', script('2.js'))}`,
  Pug: '//- build:js a.js -->\nscript(src="1.js")\n//- endbuild -->',
};

for (const [name, html] of Object.entries(pages)) {
  test(`useref agrees with the original on ${name}`, async () => {
    for (const text of [indented(html), indented(html).replaceAll('\n', '\r\n')]) {
      for (const options of [{}, { noconcat: true }, hooks]) {
        assert.deepEqual(await useref(text, options), original(text, options));
        assert.deepEqual(userefSync(text, options), original(text, options));
      }
    }
  });
}

test('a block may share its line, and tags may share theirs', () => {
  const [html, map] = userefSync(
    '<b><!-- build:js $&.js --><script data-src="no" src=1.js></script><script src="2.js"></script><!-- endbuild --></b>',
  );
  assert.equal(html, '<b><script src="$&.js"></script></b>');
  assert.deepEqual(map, { js: { '$&.js': { assets: ['1.js', '2.js'] } } });
});

test('an unclosed block, a wrong input and an unknown option are errors', async () => {
  await assert.rejects(useref('\n<!-- build:js a.js -->'), { code: 'unclosed-block', line: 2 });
  assert.throws(() => userefSync(5), TypeError);
  assert.throws(() => userefSync('', { noConcat: true }), { code: 'unknown-option', hint: /noconcat/ });
});

test('a comment in a condition, and a script that closes itself, hide no asset', () => {
  const body = [
    '<!--[if IE]>',
    script('a.js'),
    '<!-- note -->',
    '<script src="b.js"/>',
    script('c.js'),
    '<![endif]-->',
  ];
  const [html, map] = userefSync(block('js all.js', ...body));
  assert.deepEqual(
    [html, map.js['all.js'].assets],
    [`<!--[if IE]>\n${script('all.js')}\n<![endif]-->`, ['a.js', 'b.js', 'c.js']],
  );
});

test('a script with no end tag, and a prefixed name, hide no asset', () => {
  const html = block('js all.js', '<script src="a.js">', '<script th:src="b.js"></script>');
  assert.deepEqual(userefSync(html)[1].js['all.js'].assets, ['a.js', 'b.js']);
});

test('a closer inside its opener closes nothing', () => {
  assert.throws(() => userefSync('<!-- build:js a.js <!-- endbuild -->'), { code: 'unclosed-block' });
});
