'use strict';
// Seeded stylesheets of valid and invalid parts, and a page whose elements they select.
const { chooser } = require('./site.js');

const list = (text) => text.split('|').map((item) => item.trim());

const LENGTHS = list(`0|0px|1px|1px|8px|8px|-1px|0.50em|10%|33.33333333%|2rem|auto|7|1pz|red|inherit|var(--length)|
  var(--none)|calc(1px + 2%)|calc(1px + 2)|calc(2px*3)|clamp(1px, 2vw, 30px)|clamp(1px, 2, 3px)|fit-content|stretch`);
const COLOURS = list(`red|blue|WHITE|#FF0000|#00ff00|#0008|#11223344|#12345|#ggg|transparent|currentcolor|1px|
  rgb(1, 2, 3)|rgb(1, 2%, 3)|rgb(300, 0, 0)|rgb(1 2 3)|rgb(1 2, 3)|rgb(1 2 3 / 33.3%)|rgba(1, 2, 3, 0.123)|
  hsla(0, 0, 0, 0)|hsl(120, 50%, 33%)|hsl(120 50% 33% / .5)|hwb(10 20% 30%)|oklch(0.5 0.2 100)|oklch(0.5, 0.2, 100)|
  lab(50% 10deg 10)|color(display-p3 1 0 0)|color-mix(in srgb, red, #0008)|light-dark(red, blue)|var(--colour)|
  rgb(0 0 0 / var(--number))|if(style(--number: 0.50): red; else: blue)|if(style(--list: 1, 2): tan)`);
const IMAGES = list(`none|linear-gradient(to right, COLOUR, COLOUR)|linear-gradient(COLOUR 10% 20%, COLOUR)|
  linear-gradient(top, red, blue)|-webkit-linear-gradient(top, COLOUR, blue)|-webkit-linear-gradient(30deg, red, blue)|
  -moz-linear-gradient(top, red, blue)|-webkit-radial-gradient(center, circle cover, red, blue)|
  -webkit-gradient(linear, left top, left bottom, from(red), to(blue))|radial-gradient(circle at top, COLOUR, tan)|
  image-set("data:," 1x)|image-set(url(data:,) 1px)`);
const PLACEHOLDERS = { LENGTH: LENGTHS, COLOUR: COLOURS, IMAGE: IMAGES };

const BOX = 'LENGTH|LENGTH LENGTH|LENGTH LENGTH LENGTH|1px 8px 1px 8px|0 0 0 0|1px 1px 1px 1px 1px|inherit inherit';
/** Properties that bear on each other, and their values. */
const FAMILIES = [
  { 'margin|margin-inline|margin-block|inset|inset-inline': BOX, 'margin-SIDE|SIDE|margin-inline-start': 'LENGTH' },
  { 'padding|padding-inline|padding-block': BOX, 'padding-SIDE|padding-block-end|-webkit-padding-start': 'LENGTH' },
  { 'width|height|inline-size|min-block-size|max-width|font-size|line-height': 'LENGTH|1px 2px' },
  {
    'border|border-SIDE|border-inline|border-block-start|outline': 'LENGTH solid COLOUR|2px dotted|0|none',
    'border-width|border-radius|-webkit-border-radius': BOX,
    'border-SIDE-width|border-top-left-radius|border-inline-end-width': 'LENGTH',
    'border-style|border-SIDE-style': 'solid|none|solid solid|wavy',
    'border-color|border-SIDE-color': 'COLOUR|COLOUR COLOUR|red red',
    'border-image': 'IMAGE 1|IMAGE 1 fill / 2px',
  },
  {
    'color|background-color|fill|caret-color|text-decoration-color': 'COLOUR',
    'background|background-image': 'COLOUR|IMAGE|IMAGE, IMAGE|IMAGE 0 0 / LENGTH|red text',
    'background-clip|-webkit-background-clip|background-origin': 'text|padding|content-box',
    'background-position|background-size': 'LENGTH|LENGTH LENGTH|center|left top',
    'box-shadow|text-shadow': '0 0 LENGTH COLOUR|1px 1px 0px COLOUR, 0 0 tan|none',
    'text-decoration': 'underline dotted COLOUR|underline 10%|none',
  },
  {
    'mask|mask-image|-webkit-mask|mask-border': 'IMAGE|IMAGE content-box exclude|IMAGE 1',
    'mask-composite|mask-clip|mask-origin': 'add|exclude|xor|content|text|content-box',
    'filter|backdrop-filter|clip-path': 'blur(LENGTH)|drop-shadow(0 0 COLOUR)|inset(LENGTH)|none',
  },
  {
    'transform|-webkit-transform': 'translateX(LENGTH)|rotate(0.25turn) scale(1.0, 1)|perspective(100)|none',
    'scale|translate|rotate|perspective': '0.5|100|LENGTH|45deg|none',
    'transition|-webkit-transition': 'transform 150ms ease, filter 1s|mask 0s|all -1s',
    animation: 'move 1s -0.25s paused|red 1s paused|none',
  },
  {
    font: 'bold 14px serif|LENGTH/2 "Times New Roman"|menu',
    'font-family': 'system-ui|"serif"|Black, red',
    'font-weight|font-style|font-kerning': 'bold|normal|1001|italic|none',
    'font-variant-numeric': 'tabular-nums',
    all: 'unset|revert',
  },
  {
    display: 'flex|inline flex|grid|-webkit-box|none|flexbox',
    'flex|flex-basis|order': '1|1 1 0%|0 0 0px|-1|1.5|LENGTH',
    'flex-direction|flex-wrap|-webkit-box-orient': 'column|wrap|vertical',
    'place-items|place-content|place-self|justify-content': 'center|center start|left|left center|space-between',
    'overflow|overflow-x': 'hidden|hidden auto|hidden none|clip',
    'position|user-select|appearance|hyphens|text-size-adjust': 'sticky|relative|none|auto|text|inherit',
  },
];

const SELECTORS = list(`p|p|p|.a|.a|.b|#c|div p|div > .a|p, #c|.a, .b|*|[title="x"]|p:first-child|p:not(.a)|
  p:not(.a, #c)|:is(.a, #c)|:where(p)|div:has(.a)|p::before|p:before, .a|input::placeholder|input:read-write|
  p:nth-child(2n + 1)|p:nth-child(2 n)|p:unknown|p:unknown, .a|::-moz-selection|p::before:hover|#1|.a,|p >|> p|
  [title=1]|p:::before|.\\61|:scope|&`);
const NESTED = list(`&|& p|p|> p|&.a|&:first-child|div &|.b &|& + &|:not(&)|&::before|&p|&-x|p&|&:unknown, & p|.a, #c`);
const GROUPS = list(`@media screen|@media screen|@media print|@media (width >= 800px)|@media (width > 800px)|
  @media (width < 800px)|@media (50em < width)|@media (1px < width <= 800px)|@media not (width > 800px)|
  @media (1px < width > 2px)|@media (min-width: 100)|@media (min-resolution: 1dppx)|@media screen and(color)|
  @supports (backdrop-filter: none)|@supports not (user-select: none)|@supports (mask-composite: xor)|@layer|
  @layer one|@layer two|@scope (div)|@scope (div) to (.a)|@container style(--number: 0.50)|
  @container style(--number: .5)|@container style(--list: 1, 2)|@container style(--colour: #ff0000)|@unknown`);

/** The last element is laid out sideways, and from right to left. */
const BODY = `<style>body { --length: 3px; --colour: #ff0000; --number: 0.50; --list: 1, 2 } p::before { content: "" }</style>
<div class="b"><p class="a" title="x">a</p><p id="c">b</p><input placeholder="c"></div>
<section dir="rtl" style="writing-mode: vertical-rl"><p class="b">d</p></section>`;

function randomSheet(seed) {
  // Neighbouring seeds would start alike.
  const { below, pick } = chooser(1 + ((seed * 2654435761) % 2147483646));
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make).join(' ');
  const filled = (text) => text.replace(/LENGTH|COLOUR|IMAGE/g, (name) => filled(pick(PLACEHOLDERS[name])));
  const family = Object.entries(pick(FAMILIES));

  function declarations() {
    const [names, values] = pick(family);
    const name = pick(list(names));
    const sides = ['top', 'right', 'bottom', 'left'];
    const usual = pick(list(values));
    const one = (side) => {
      const value = filled(below(4) ? usual.replace('LENGTH', pick(['1px', '8px', 'LENGTH'])) : pick(list(values)));
      return `${name.replace('SIDE', side)}: ${value}${below(12) ? '' : ' !important'};`;
    };
    return name.includes('SIDE') && below(2) ? sides.map(one).join(' ') : one(pick(sides));
  }

  const repeated = [some(2, declarations), some(2, declarations)];
  function contents(depth) {
    const nested = () => `${pick(below(3) ? NESTED : GROUPS)} { ${contents(depth + 1)} }`;
    return below(3) ? some(3, () => (depth < 2 && !below(5) ? nested() : declarations())) : pick([...repeated, '']);
  }
  const [usualSelector, usualGroup] = [pick(SELECTORS.slice(0, 12)), pick(GROUPS)];
  function rule(depth) {
    if (!below(40)) return pick([';', '@import "data:text/css,p{opacity:.5}";', '@layer two, one;']);
    if (!below(20)) return `@keyframes move { from { ${declarations()} } 100% { ${declarations()} } }`;
    if (depth < 2 && !below(4)) return `${below(2) ? usualGroup : pick(GROUPS)} { ${some(3, () => rule(depth + 1))} }`;
    return `${below(3) ? pick(SELECTORS) : usualSelector} { ${contents(0)} }`;
  }
  return some(8, () => rule(0));
}

module.exports = { BODY, randomSheet };
