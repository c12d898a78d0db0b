'use strict';
// The markup of menus and slide shows. A recipe's text goes in as markup, unescaped.
const { listOf } = require('./recipe.js');

const MENU_CLASSES = new Map([
  ['css', 'menu'],
  ['superfish', 'menu sf-menu'],
]);

/**
 * @param {import('../../../types/compat/html-builder').MenuEntry[] | undefined} tree
 * @param {string} prefix
 * @returns {string}
 */
function menuItems(tree, prefix) {
  const items = listOf(tree).map(({ label = '', href, route, id, icon, scroll, sub }) => {
    const target = href || (route ? prefix + route.replace(/\/$/, '') : '');
    const name = id || route;
    const attributes = `href="${target}"${scroll ? ' class="scroll"' : ''}${name ? ` id="${name}"` : ''}`;
    const link = `<a ${attributes}>${icon ? `<i class="icon-${icon}"></i>` : ''}${label}</a>`;
    return `<li>${link}${sub ? `<ul>${menuItems(sub, prefix)}</ul>` : ''}</li>`;
  });
  return items.join('');
}

/** @param {import('../../../types/compat/html-builder').Menu} definition */
function menu({ type, tree, hashBang }) {
  if (!MENU_CLASSES.has(type)) return '';
  const list = `<ul id="nav" class="${MENU_CLASSES.get(type)}">${menuItems(tree, hashBang ? '#!/' : '')}</ul>`;
  return `<div class="ie-dropdown-fix" > <div id="navigation">${list}</div></div><div class="clear"></div>`;
}

/**
 * @param {import('../../../types/compat/html-builder').SlideShow} definition
 * @param {import('./stamps.js').Stamps} stamps
 */
function slideShow({ type, slides }, stamps) {
  if (type === 'flex') {
    const items = listOf(slides).map(({ url, title = '' }) => {
      return `<li><img src="${stamps.url(url)}"><div class="slide-caption"><h3>${title}</h3> </div> </li>`;
    });
    return `<div class="flexslider"><ul class="slides">${items.join('')}</ul> </div>`;
  }
  if (type !== 'camera') return '';
  const items = listOf(slides).map(({ url, title = '', subtitle = '' }) => {
    const source = /^[^\s>]+$/.test(url) ? url : `"${url.replaceAll('"', '&quot;')}"`;
    return `<div data-src=${source}><div class="camera_caption fadeFromLeft"><h4>${title}</h4>${subtitle}</div></div>`;
  });
  return `<div id="camera" class="camera_wrap">${items.join('')}</div>`;
}

module.exports = { menu, slideShow };
