// The template language, case by case: [name, text, data, expected]. It is loaded by Node and by Chromium.

export const templates = {
  bold: '<b>{{n}}</b>',
  self: '{{.}}',
  item: '{{i}}{{o}}',
  link: 'href="{{n}}"',
  tree: "{{n}}{{?kids}}({{kid@kids}}{{{kid:'tree'}}}{{/kid@kids}}){{/kids}}",
  endless: "{{{.:'endless'}}}",
  outer: '<p><i replace-with="inner"></i></p>',
  again: '<i replace-with="key"></i>',
};

export const locale = {
  'a.b': 'Bee',
  'a.html': '<i>x</i>',
  'a.nested': '[{{#a.b}} {{#a.Else}}]',
  'a.name': 'Hi {{k}}',
  'a.called': () => 'called',
  'a.quote': 'say "hi"',
  'a.endless': '{{#a.endless}}',
};

const list = { l: ['a', 'b'], o: '!' };
const objects = { l: { i: [{ n: 'a' }, { n: 'b' }] }, o: '!' };

/** These give the same text with a DOM and without. */
export const language = [
  ['a value escapes only <', '{{k}}', { k: '<b>"x"' }, '&lt;b>"x"'],
  ['a raw value', '{{{k}}}', { k: '<b>x</b>' }, '<b>x</b>'],
  ['the scope itself', '{{.}}', 'x', 'x'],
  ['names are trimmed', '{{ k }}{{{ k }}}{{? k }}y{{/ k }}', { k: 'x' }, 'xxy'],
  ['missing and empty', '[{{a}}{{b}}{{{c}}}{{c}}]', { b: '', c: undefined }, '[]'],
  [
    'numbers, booleans and null',
    '{{a}} {{b}} {{c}} {{{a}}} {{{b}}}',
    { a: 0, b: false, c: null },
    '0 false null 0 false',
  ],
  ['objects are JSON', '{{a}} {{d}}', { a: { b: ['<'] }, d: new Date(0) }, '{"b":["&lt;"]} "1970-01-01T00:00:00.000Z"'],
  [
    'a function gets no this and no arguments',
    '{{f}}',
    {
      f(...args) {
        return `<${this}${args.length}`;
      },
    },
    '&lt;undefined0',
  ],
  ['only own properties', '[{{constructor}}{{a.toString}}{{#toString}}]', { a: {} }, '[toString]'],
  ['a name cannot hold #', '{{a#b}}{{}}', {}, '{{a#b}}{{}}'],
  ['braces beside a tag', '{{{k}},{{k}}}{{{{k}}}}', { k: 1 }, '{1,1}{1}'],
  ['truthy', '{{?a}}1{{/a}}{{?b}}2{{$b}}{{?c}}3{{/c}}', { a: [], b: {}, c: '0' }, '123'],
  ['falsy', '{{?a}}1{{/a}}{{?b}}2{{/b}}{{?c}}3{{/c}}{{?d}}4{{/d}}.', { a: 0, b: '', c: null }, '.'],
  ['negated', '{{?!a}}1{{/a}}{{?!b}}2{{/b}}', { b: 1 }, '1'],
  ['a false block evaluates nothing', "{{?a}}{{f}}{{{.:'none'}}}{{i@l}}x{{/i@l}}{{/a}}.", { f: () => null.x }, '.'],
  ['$ starts a name when it closes nothing', '{{$k}}', { $k: 1 }, '1'],
  ['a scope hides outer names', '{{@u}}{{n}}{{o}}{{/u}}', { u: { n: 'a' }, o: '!' }, 'a'],
  ['a missing scope renders', '{{@u}}[{{n}}]{{/u}}', {}, '[]'],
  ['a loop over an array', '{{i@l:n}}{{n}}={{i}}{{o}};{{/i@l}}', list, '0=a!;1=b!;'],
  ['the counter is a string', '{{i@l:n}}{{?n}}y{{/n}}{{/i@l}}', list, 'yy'],
  ['fields of an item are not in scope', '{{i@l}}[{{n}}]{{/i@l}}', { l: [{ n: 1 }] }, '[]'],
  ['. is still the outer scope', '{{i@.}}{{.}}{{i}}{{/i@.}}', [1, 2], '[1,2]1[1,2]2'],
  ['loops nest', '{{r@t}}{{c@r}}{{c}}{{/c@r}};{{/r@t}}', { t: [[1, 2], [3]] }, '12;3;'],
  ['a loop over an object', '{{i@l}}{{n}}{{o}};{{/i@l}}', objects, 'a;b;'],
  ['the values of an object', '{{i@.}}{{.}}{{/i@.}}', { i: { x: 1, y: 2 } }, '12'],
  ['nothing to loop over', '{{i@a}}x{{/i@a}}{{i@b}}x{{/i@b}}{{i@c}}x{{/i@c}}.', { a: [], b: undefined }, '.'],
  ['a bad iterator', '{{i@l}}x{{/i@l}}', { l: {} }, { throws: 'Bad Input for bad iterator (i)' }],
  ['a template', "{{{u:'bold'}}}{{u:'bold'}}", { u: { n: '<' } }, '<b>&lt;</b><b>&lt;</b>'],
  ['a template with the whole scope', "{{i@l}}{{{.:'item'}}}{{/i@l}}", list, 'a!b!'],
  [
    'a template by variable, by name, or none',
    '{{{u:v}}} {{{u:self}}} {{u:w}}',
    { u: '<', v: 'self' },
    '&lt; &lt; &lt;',
  ],
  ['a variable beats a name', '{{{u:self}}}', { u: { n: 1 }, self: 'bold' }, '<b>1</b>'],
  ['an unknown template', "{{{u:'none'}}}", {}, { throws: 'template not found not Found: none' }],
  ['an unknown template by variable', '{{{u:v}}}', { v: 'none' }, { throws: 'template not found not Found: none' }],
  ['a recursive template', "{{{.:'tree'}}}", { n: 1, kids: [{ n: 2, kids: [{ n: 3 }] }, { n: 4 }] }, '1(2(3)4)'],
  ['an endless template', "{{{.:'endless'}}}", {}, { throws: 'limit' }],
  ['translations', '{{#a.b}} {{#a.html}} {{#a.called}}', {}, 'Bee <i>x</i> called'],
  ['missing translations', '{{#x.Two words. More}} {{#plain}}', {}, 'Two words. More plain'],
  ['a code from a variable', '{{#a.{{k}}}} {{#a.{{j}}}}', { k: 'b', j: '<' }, 'Bee &lt;'],
  ['a translation in a translation', '{{#a.nested}}', {}, '[Bee Else]'],
  ['a value in a translation', '{{#a.name}}', { k: 1 }, 'Hi {{k}}'],
  ['an endless translation', '{{#a.endless}}', {}, { throws: 'limit' }],
  ['a brace too many', '{{#a.b}}}', {}, 'Bee}'],
  ['a comment', "a{{!-- {{{.:'none'}}} --}}b", {}, 'ab'],
  [
    'other delimiters',
    "{{'[[',']]'}}[[k]] [[{r}]] [[?k]][[#a.b]][[/k]][[!--x--]]{{/'[[',']]'}}{{k}}",
    { k: 1, r: '<i></i>' },
    '1 <i></i> Bee1',
  ],
  ['delimiters nest', "{{'[',']'}}[k]['%','%']%k%[k][/'%','%'][k]{{/'[',']'}}", { k: 1 }, '11[k]1'],
  ['unmatched tags', "a{{?x}}b{{/y}}c{{i@l}}d{{'[',']'}}[k]{{k}}{{#e", { k: 1 }, 'abcd[k]1{{#e'],
  ['empty blocks', 'a{{?k}}{{/k}}{{i@k}}{{/i@k}}b', { k: {} }, 'ab'],
  ['blocks nested too deep', `${'{{?k}}'.repeat(201)}x${'{{/k}}'.repeat(201)}`, {}, { throws: 'limit' }],
  ['D10: dotted paths', '{{u.a.n}}[{{u.b.n}}{{x.y}}]{{?u.a}}y{{/u.a}}', { u: { a: { n: 1 } } }, '1[]y'],
  ['D11: the counter of an object loop', '{{i@l:c}}{{c}}{{n}}{{/i@l}}', objects, '0a1b'],
  ['D11: the data is left alone', '{{i@l:n}}{{i}}{{/i@l}}{{i}}[{{n}}]', Object.freeze({ l: [1], i: 'own' }), '1own[]'],
  [
    'D12: functions in blocks',
    '{{?f}}x{{/f}}{{@u}}{{n}}{{/u}}{{i@l}}{{i}}{{/i@l}}',
    { f: () => 0, u: () => ({ n: 1 }), l: () => [2] },
    '12',
  ],
  ['D12: null is empty', "{{@u}}[{{n}}]{{/u}}{{i@u}}x{{/i@u}}{{{x:'bold'}}}", { u: null }, '[]<b></b>'],
  ['D13: a scope sees the item', '{{i@l}}{{@i}}{{n}}{{/i}}{{/i@l}}', { l: [{ n: 1 }, { n: 2 }] }, '12'],
  ['D13: blocks of one name nest', '{{?k}}a{{?!k}}b{{/k}}c{{@k}}{{n}}{{/k}}{{/k}}', { k: { n: 1 } }, 'ac1'],
  ['D14: data is no template', '{{v}}{{{w}}}{{#x.{{w}}}}', { v: '{{v}}', w: '{{#a.b}}' }, '{{v}}{{#a.b}}{{#a.b}}'],
  ['D14: quotes in an attribute', '<a title="{{v}}">{{v}}</a>', { v: '" x="' }, '<a title="&quot; x=&quot;">" x="</a>'],
  [
    'D14: through a template or translation',
    `<a {{{.:'link'}}} id="{{n:'self'}}" title="{{#a.quote}}"></a>`,
    { n: '"' },
    '<a href="&quot;" id="&quot;" title="say &quot;hi&quot;"></a>',
  ],
  [
    'D14: after a skipped end of a tag',
    '<a id="{{?x}}">{{/x}}{{?!x}}{{v}}">{{/x}}</a>',
    { v: '"' },
    '<a id="&quot;"></a>',
  ],
  [
    'D14: scripts and comments hold no attributes',
    `<!-- <a b=" --><script>a<b,"{{v}}"</script>`,
    { v: "'" },
    `<!-- <a b=" --><script>a<b,"'"</script>`,
  ],
  ['D15: braces are text among other delimiters', "{{'[',']'}}{{k}}[k]{{/'[',']'}}", { k: 1 }, '{{k}}1'],
  ['D15: a comment of several lines', 'a{{!-- #1\n#2 --}}b', {}, 'ab'],
  [
    'D15: a failure among other delimiters',
    "{{'[',']'}}[.:'none']{{/'[',']'}}",
    {},
    { throws: 'template not found not Found: none' },
  ],
  ['D15: leaves the braces in force', '[k]{{k}}', { k: 1 }, '[k]1'],
  ['D17: line ends', '<p>a</p>\n<p title="a\nb">b\r\n</p>', {}, '<p>a</p>\n<p title="a\nb">b\r\n</p>'],
  ['D17: no output', '{{k}}', {}, ''],
  ['D17: empty elements', '<h1></h1><my-el></my-el>', {}, '<h1></h1><my-el></my-el>'],
  ['D18: entities', '<p title="&copy;">a&nbsp;&lt;&amp;</p>', {}, '<p title="&copy;">a&nbsp;&lt;&amp;</p>'],
  [
    'D18: scripts and styles',
    '<script>a<b&&c>"&gt;"</script><style>a>b{}</style>',
    {},
    '<script>a<b&&c>"&gt;"</script><style>a>b{}</style>',
  ],
];

/** What the way through a DOM adds. */
export const throughDom = [
  ['void elements', '<br /><br><input disabled><div/>', {}, '<br/><br/><input disabled="disabled"/><div></div>'],
  ['bare signs', 'a & b < c &#65;', {}, 'a &amp; b &lt; c A'],
  [
    'attributes get double quotes',
    `<a a='{{v}}' b={{v}} c={{x}} d=1></a>`,
    { v: "' e" },
    `<a a="' e" b="' e" c="" d="1"></a>`,
  ],
  [
    'implied end tags',
    '<ul><li>a<br><li>b</ul><tr><td>c<td>d',
    {},
    '<ul><li>a<br/></li><li>b</li></ul><tr><td>c</td><td>d</td></tr>',
  ],
  ['an unquoted value stays whole', '<a href={{v}}>x</a>', { v: '/a\u00a0b/' }, '<a href="/a\u00a0b/">x</a>'],
  ['stray tags', '<p><b>a</i></p>', {}, '<p><b></b>a</p>'],
  [
    'names that XML refuses',
    '<svg xmlns="x"><use xlink:href="#a" @b="c"/></svg>',
    {},
    '<svg xmlns="x"><use xlink:href="#a" @b="c"></use></svg>',
  ],
  [
    'a whole page',
    '<!doctype html><html><textarea>{{v}}</textarea></html>',
    { v: '<\u0001' },
    '<!doctype html><html><textarea>&lt;\u0001</textarea></html>',
  ],
  [
    'D16: replace-with',
    'a<i replace-with="key">x</i>b',
    { key: 'outer', inner: 'bold', n: '&nbsp;' },
    'a<p><b>&nbsp;</b></p>b',
  ],
  ['D16: replace-with and no template', '<i replace-with="key">x</i>', { key: 'none' }, '<i replace-with="key">x</i>'],
  ['an endless replace-with', '<i replace-with="key"></i>', { key: 'again' }, { throws: 'limit' }],
];

/** By name, what each case should give and what `render(text, data, index)` gives. */
export function outcomes(cases, render) {
  const attempt = (...args) => {
    try {
      return render(...args);
    } catch (error) {
      return { throws: error.code ?? String(error) };
    }
  };
  return {
    actual: Object.fromEntries(cases.map(([name, text, data], index) => [name, attempt(text, data, index)])),
    expected: Object.fromEntries(cases.map(([name, , , expected]) => [name, expected])),
  };
}
