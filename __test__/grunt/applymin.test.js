'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { outside } = require('../../scripts/outside.js');
const { runGrunt } = require('../support/hosts.js');
const { script, sheet, snapshot } = require('../support/site.js');

const original = outside({ 'grunt-applymin': '0.2.0' }).file('grunt-applymin');
const ALL = ['applymin:beginmin', 'between', 'applymin:endmin'];

/** `made` are the files of the tasks in between, oldest first. */
async function grunt(files, made, { plugin = 'groundup-native', options = '', args = ALL } = {}) {
  const gruntfile = `module.exports = (grunt) => {
    grunt.initConfig({
      concat: { own: { src: 'a', dest: 'b' } },
      applymin: { options: { ${options} }, beginmin: ['views/**/*.tpl'], endmin: 'static/assets/' },
    });
    grunt.loadNpmTasks('${plugin}');
    grunt.registerTask('between', () => {
      const { applymin, ...others } = grunt.config();
      grunt.file.write('config.json', JSON.stringify(others));
      ${JSON.stringify(made)}.forEach((name, index) => {
        grunt.file.write('static/assets/' + name, '');
        require('fs').utimesSync('static/assets/' + name, 1000 + index, 1000 + index);
      });
    });
  };`;
  const sources = { 'static/a.js': '', 'static/b.js': '', 'static/a.css': '', 'static/b.css': '' };
  return runGrunt({ ...sources, ...files, 'Gruntfile.js': gruntfile }, { args, links: { 'grunt-applymin': original } });
}

async function both(files, made, options) {
  const runs = await Promise.all([
    grunt(files, made, options),
    grunt(files, made, { ...options, plugin: 'grunt-applymin' }),
  ]);
  for (const { status, output } of runs) assert.equal(status, 0, output);
  assert.equal(runs[0].read('config.json'), runs[1].read('config.json'));
  return runs;
}

const block = (url, ...lines) => [`<!-- beginmin: ${url} -->`, ...lines, '<!-- endmin -->'].join('\n');
const JS = block('static/assets/m.js', script('static/a.js'));

describe('applymin', { concurrency: 2 }, () => {
  test('writes the config and the bytes of grunt-applymin', async () => {
    const files = {
      'views/a.tpl': `é <p>${block('{{u}}/static/assets/m.js?x', script('static/a.js'), script('static/b.js'))}</p>\r\n`,
      'views/sub/b.tpl': `  ${block('/static/assets/css/m.css', '<link href="static/a.css" media="screen">')}
        <!--beginmin:static/assets/none.js--><!--endmin--><!-- BEGINMIN: x -->`,
    };
    const [ours, theirs] = await both(files, ['3.m.js', '1.m.js', '2.m.js', 'css/4.m.css', '5.m.css', '6.none.js']);
    for (const name of Object.keys(files)) assert.equal(ours.read(name), theirs.read(name));
    assert.equal(ours.read('views/a.tpl'), `é <p>${script('{{u}}/static/assets/2.m.js?x')}</p>\r\n`);
    assert.match(ours.output, /Change:\n<!-- beginmin[^]*To:\n<script/);
  });

  test('builds the sample of grunt-applymin, without forcing a medium', async () => {
    const made = ['1.main.lib.min.css', '2.main.min.css', '3.main.lib.min.js'];
    const options = String.raw`staticPattern: /(static\/.*?\.(css|js))/i`;
    const [ours, theirs] = await both(snapshot(path.join(original, 'sample')), made, { options });
    assert.equal(ours.read('views/home.tpl'), theirs.read('views/home.tpl').replaceAll(' media="screen"', ''));
  });

  test('staticPattern sees through server tags', async () => {
    const tags = [script("${url('p:static/a.js')}"), script('<c:url value="/static/b.js"/>')];
    const options = String.raw`staticPattern: /(static\/.*?\.js)/`;
    const [ours] = await both({ 'views/a.tpl': block('static/assets/m.js', ...tags) }, ['1.m.js'], { options });
    assert.deepEqual(JSON.parse(ours.read('config.json')).concat.applymin.files, {
      'static/assets/m.js': ['static/a.js', 'static/b.js'],
    });
  });

  test('keeps media, skips comments, reads any attribute order and matches whole names', async () => {
    const links = [
      sheet('static/a.css', 'media="print"'),
      `<!-- ${sheet('off.css')} -->`,
      '<LINK media=print HREF=static/b.css>',
    ];
    const longer = block('static/assets/lib.m.js', script('static/b.js'));
    const made = ['1.$&+.css', '2.m.js', '3.lib.m.js', '4.m.json.js', '5.mxjs.js'];
    const ours = await grunt({ 'views/a.tpl': block('static/assets/$&+.css', ...links) + JS + longer }, made, {
      args: ['applymin:beginmin', ...ALL],
    });
    assert.deepEqual(JSON.parse(ours.read('config.json')).cssmin.applymin.files, {
      'static/assets/$&+.css': ['static/a.css', 'static/b.css'],
    });
    assert.equal(
      ours.read('views/a.tpl'),
      `<link href="static/assets/1.$&+.css" rel="stylesheet" media="print">${script('static/assets/2.m.js')}${script('static/assets/3.lib.m.js')}`,
    );
  });

  test('--no-write leaves the template, and --force goes past a bad block', async () => {
    const bad = block('other/m.js');
    const files = { 'views/a.tpl': bad + JS, 'static/assets/1.m.js': '' };
    const forced = await grunt(files, [], { args: [...ALL, '--force'] });
    assert.equal(forced.read('views/a.tpl'), bad + script('static/assets/1.m.js'));
    assert.equal((await grunt(files, [], { args: [...ALL, '--force', '--no-write'] })).read('views/a.tpl'), bad + JS);
  });

  const failures = [
    ['a URL outside the folder', block('other/m.js'), /a\.tpl:1:1: other\/m\.js should start with static\/assets\//],
    ['another extension', block('static/assets/m.json'), /end with \.css or \.js/],
    ['a repeated bundle', `${JS}\n${JS}`, /a\.tpl:4:1: .* already defined in views\/a\.tpl/],
    ['a tag that the pattern misses', block('static/assets/m.js', script('a.js?v')), /a\.tpl:2:1: .*staticPattern/],
    ['a missing source', block('static/assets/m.js', script('no.js')), /does not exist: "no\.js"/],
    ['an unclosed block', '<!-- beginmin: static/assets/m.js -->', /not closed/],
    ['a missing folder', JS, /output folder: static\/assets does not exist/],
    ['a missing revved file', JS, /a\.tpl:1:1: static\/assets\/m\.js has no revision file/, ['m.js']],
  ];
  for (const [name, template, message, made = []] of failures) {
    test(`fails on ${name}`, async () => {
      const ours = await grunt({ 'views/a.tpl': template }, made);
      assert.notEqual(ours.status, 0);
      assert.match(ours.output, message);
      assert.equal(ours.read('views/a.tpl'), template);
    });
  }
});
