'use strict';
// Runs first in each served page. It sets no markup and adds no style element, so a strict policy allows all of it.
(() => {
  const RETRY_MS = 500;
  /** A disabled sheet never loads. */
  const PATIENCE_MS = 2000;

  /** @typedef {import('./page.js').Sheet} Sheet */
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const base = new URL('.', script.src).href;
  /** @type {{ pathname: string, content: string, style: number, sheets: Sheet[] }} */
  const page = JSON.parse(decodeURIComponent(script.dataset.page ?? ''));
  // The page's own code may replace these.
  const { fetch, setTimeout, EventSource } = window;
  script.remove();

  /** @type {HTMLElement | undefined} */
  let overlay;
  let shownErrors = '[]';

  /**
   * @param {string} tag
   * @param {string} style
   * @param {(Node | string)[]} children
   */
  function element(tag, style, ...children) {
    const made = document.createElement(tag);
    made.style.cssText = `all: unset; display: block; ${style}`.replaceAll(';', ' !important;');
    made.append(...children);
    return made;
  }

  /** @param {Record<string, string>} error */
  function describe({ code, message, place, frame, hint }) {
    const parts = [
      ['div', 'color: #ff8a80; font-size: 12px;', `Build failed [${code}]`],
      ['div', 'margin: 4px 0; font: 600 18px/1.4 system-ui, sans-serif; white-space: pre-wrap;', message],
      ['div', 'color: #80d8ff;', place],
      [
        'pre',
        'margin-top: 16px; padding: 16px; border-radius: 6px; background: #111318; white-space: pre; overflow: auto;',
        frame,
      ],
      ['div', 'margin-top: 16px; color: #ffe082;', hint && `Hint: ${hint}`],
    ];
    return element(
      'div',
      'max-width: 860px; margin: 0 auto 16px; padding: 24px; border-top: 4px solid #ff5252; border-radius: 8px; background: #20232b;',
      ...parts.filter(([, , text]) => text).map(([tag, style, text]) => element(tag, style, text)),
    );
  }

  /** @param {Record<string, string>[]} errors */
  function showErrors(errors) {
    if (JSON.stringify(errors) === shownErrors) return;
    shownErrors = JSON.stringify(errors);
    overlay?.remove();
    if (errors.length === 0) return;
    const close = element(
      'button',
      'all: revert; display: block; margin: auto; padding: 4px 16px; cursor: pointer;',
      'Hide',
    );
    close.addEventListener('click', () => overlay?.remove());
    overlay = element(
      'groundup-error',
      'position: fixed; inset: 0; z-index: 2147483647; padding: 8vh 16px; overflow: auto; background: #000b; color: #f1f3f5; direction: ltr; text-align: left; font: 14px/1.5 ui-monospace, monospace; overflow-wrap: anywhere;',
      ...errors.map(describe),
      close,
    );
    overlay.setAttribute('role', 'alert');
    // The top layer is above the page's own dialogs.
    overlay.setAttribute('popover', 'manual');
    (document.body ?? document.documentElement).append(overlay);
    overlay.showPopover?.();
  }

  /**
   * @param {HTMLLinkElement} link
   * @param {string} href
   */
  function load(link, href) {
    link.removeAttribute('integrity');
    link.href = href;
    return new Promise((resolve) => {
      for (const event of ['load', 'error']) link.addEventListener(event, resolve, { once: true });
      setTimeout(resolve, link.disabled ? 0 : PATIENCE_MS);
    });
  }

  /** @param {string} href */
  const withoutMark = (href) => href.replace(/[?&]groundup=\d+/, '');

  /**
   * A copy holds the styles meanwhile, so nothing flashes, and the page's scripts keep the element that they know.
   * @param {HTMLLinkElement} link
   * @param {string} href
   */
  async function refresh(link, href) {
    const isLocal = new URL(href, document.baseURI).origin === location.origin;
    if (!isLocal && href === link.getAttribute('href')) return;
    const marked = isLocal ? href.replace(/#|$/, `${href.includes('?') ? '&' : '?'}groundup=${page.style}$&`) : href;
    const copy = /** @type {HTMLLinkElement} */ (link.cloneNode());
    const loaded = load(copy, marked);
    link.after(copy);
    await loaded;
    await load(link, marked);
    copy.remove();
  }

  /**
   * @param {Sheet[]} sheets Those of the page as it is built now, in the order of `page.sheets`.
   * @returns {Promise<boolean>} Whether each one that has changed was found in the document.
   */
  async function swapSheets(sheets) {
    const styles = [...document.querySelectorAll('style')];
    const links = [...document.querySelectorAll('link')];
    const hrefs = new Map(links.map((link) => [link, withoutMark(link.getAttribute('href') ?? '')]));
    if (sheets.length !== page.sheets.length) return false;
    for (const [index, old] of page.sheets.entries()) {
      const { digest, href, text } = sheets[index];
      const at =
        href === undefined
          ? styles.findIndex((style) => style.textContent?.length === old.length)
          : links.findIndex((link) => hrefs.get(link) === old.href);
      if (at < 0 && digest !== old.digest) return false;
      if (at < 0) continue;
      if (href !== undefined) hrefs.set(links.splice(at, 1)[0], href);
      // Setting the text also fetches its imports again.
      else styles.splice(at, 1)[0].textContent = text ?? '';
    }
    page.sheets = sheets;
    await Promise.all(
      [...hrefs].map(([link, href]) => href && link.relList.contains('stylesheet') && refresh(link, href)),
    );
    return true;
  }

  async function catchUp() {
    const query = new URLSearchParams({ pathname: page.pathname, style: String(page.style) });
    const state = await (await fetch(`${base}state?${query}`)).json();
    if (state.content !== page.content) return location.reload();
    showErrors(state.errors);
    if (state.style === page.style) return;
    page.style = state.style;
    if (!(await swapSheets(state.sheets))) location.reload();
  }

  /** @type {Promise<unknown>} */
  let queue = new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve));
  // If the server is away, the next connection brings another nudge.
  const nudge = () => void (queue = queue.then(catchUp).catch(() => {}));
  const otherTabs = new BroadcastChannel('groundup');
  otherTabs.addEventListener('message', nudge);

  /** @type {EventSource | undefined} */
  let events;
  /** @param {() => boolean} isWanted */
  function connect(isWanted) {
    events?.close();
    if (!isWanted()) return;
    events = new EventSource(`${base}events`);
    events.addEventListener('message', () => {
      otherTabs.postMessage('changed');
      nudge();
    });
    events.addEventListener('error', () => {
      events?.close();
      setTimeout(() => connect(isWanted), RETRY_MS);
    });
  }

  // A browser opens six connections to a server at most. So one tab listens for all, or else only those in view do.
  if (navigator.locks)
    navigator.locks.request('groundup', () => new Promise(() => connect(() => true))).catch(() => {});
  else {
    const connectInView = () => connect(() => !document.hidden);
    document.addEventListener('visibilitychange', connectInView);
    connectInView();
  }
  window.addEventListener('pageshow', (event) => event.persisted && nudge());
  nudge();
})();
