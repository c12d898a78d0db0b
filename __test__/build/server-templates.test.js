'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { block, built, script } = require('../support/site.js');

/** Each fragment has to come out byte for byte. */
const templates = {
  php: [
    '<?php if ($a  >  $b) { echo "<b>  ?>  </b>"; } // it\'s  done ?>\n   text',
    '<a  href="<?= url("a  b") ?>"  <?php echo $on ? \'class="on"\' : "" ?> >',
    '<script>var user = <?= json_encode($user) ?>;   var  s = "<?= $s ?>";</script>',
    '<style>a {  color: <?= $c ?>;  background: url(<?= $u ?>) }</style>',
    '<!-- <?php count_visit() ?> -->',
    "<?php $t = <<<EOT\n  it's   <i>  ?>\nEOT; ?>",
  ],
  twig: [
    '{% if a  <  b %}\n    {{ "x   y"|upper }}\n  {% endif %}',
    '<li  class="{{ on ? "a" : "b" }}" {% if x > 1 %}hidden{% endif %}>',
    '<script>const  rows = {{ rows|json_encode }};</script>',
    '{#  <div   class="old">  #}',
    '<img src="{{ asset("a.png") }}">',
  ],
  'blade.php': [
    '@if ($a  >  1 && $b == "x   y")\n    {!! $html  !!}\n  @endif',
    '<input  value="{{ $a->b }}" @checked($a->on  > 0)>',
    '<script>const  data = @json($data);</script>',
    '{{--  <b>  old </b> --}}',
    '@php\n  $a  = "<p>  ";\n@endphp',
  ],
  djhtml: [
    '{% blocktrans %}Two   <b  class="x">spaces</b>{% endblocktrans %}',
    '<link rel="stylesheet" href="{% static "a.css" %}">',
    '<script>{% if debug %} log( 1 ); {% endif %}</script>',
  ],
  erb: [
    '<% if a  > b -%>\n   <%= link_to "a   b", path %>\n<% end %>',
    '<p  id="<%= dom_id(a, "x") %>" <%= "hidden" if a > 1 %>>',
    '<script>var  a = "<%= j render("x") %>";</script>',
  ],
};

for (const [extension, fragments] of Object.entries(templates)) {
  test(`a .${extension} template keeps its tags, and is still built`, async () => {
    const html = `<hr>   <!-- note -->${fragments.join('<hr   class="a">')}<hr>${block('js all.js', script('a.js'))}`;
    for (const minify of [true, 'max']) {
      const site = await built(
        { [`p.${extension}`]: html, 'a.js': 'a()' },
        { pages: `*.${extension}`, hash: false, minify },
      );
      assert.equal(
        site.read(`p.${extension}`),
        `<hr> ${fragments.join('<hr   class="a">')}<hr>\n${script('all.js')}\n`,
      );
      assert.deepEqual(site.warnings, []);
    }
  });
}

test('a tag that the server may leave out is not joined with its neighbours', async () => {
  const html = block('js all.js', script('a.js'), `{% if debug %}${script('b.js')}{% endif %}`, script('{{ extra }}'));
  const site = await built({ 'index.html': html, 'a.js': 'a()', 'b.js': 'b()' }, { hash: false });
  assert.equal(
    site.read('index.html'),
    `${script('all.js')}\n{% if debug %}${script('all-2.js')}{% endif %}\n${script('{{ extra }}')}\n`,
  );
  assert.deepEqual(
    site.warnings.map(({ code, line }) => [code, line]),
    [['not-bundled', 4]],
  );
});
