'use strict';
// Finds what a visitor can use, and tells one kind of control from another.
const { allElements, digestOf, labelOf, probe } = require('./run.js');

/**
 * @typedef {{ label: string, nth: number }} Address The same on both sides, and in a second visit.
 * @typedef {'hover' | 'click' | 'type' | 'choose'} Use
 * @typedef {{ use: Use, family: string, kind: string, onlyLeaves?: boolean }[]} Kinds The controls of a family differ
 *   only in their names. One that `onlyLeaves` is a link to another page.
 * @typedef {Address & Kinds[number] & { caption: string, fieldType: string, isInSight: boolean }} Control
 */

/**
 * Those that show, and that nothing covers.
 * @param {string} hovered Selects the elements that a rule wants the mouse on.
 * @returns {Control[]}
 */
function listControls(hovered) {
  const CLICKED = `a[href], area[href], button, input, summary, label[for], [tabindex]:not([tabindex^="-"]),
    [data-toggle], [data-bs-toggle], [role=button], [role=tab], [role=switch], [role=checkbox], [role^=menuitem]`;
  const TYPED = ':is(input, textarea, [contenteditable]):read-write';
  // The first two open a window of the system.
  const UNUSABLE = 'input[type=file i], input[type=color i], :disabled, iframe, video, audio';
  const PRESSES = ['click', 'mousedown', 'mouseup', 'pointerdown', 'pointerup', 'change', 'input', 'keydown', 'keyup'];
  const MOVES = ['mouseover', 'mouseenter', 'mousemove', 'pointerover', 'pointerenter', 'pointermove'];
  const TELLING = /^(id|name|for|title|popovertarget|command.*|(data|aria|on|hx|x|v|ng)-?.*|[@:].*)$/;

  /** @param {string | null | undefined} text */
  const withoutNumbers = (text) => text?.replace(/\d+/g, '#') ?? '';
  /** @param {Element} element */
  const captionOf = (element) => element.textContent?.slice(0, 400).replace(/\s+/g, ' ').trim().slice(0, 30) ?? '';
  /** @param {Element | null} element */
  const lookOf = (element) =>
    `${element?.localName}.${withoutNumbers([...(element?.classList ?? [])].sort().join('.'))}`;
  /** @param {Element | null} element */
  const hasPointer = (element) => element && getComputedStyle(element).cursor === 'pointer';

  /**
   * jQuery keeps all of its handlers behind one listener.
   * @type {(holder: EventTarget, type: string) => { selector?: string, handler: Function }[]}
   */
  const jQueryHandlers = (holder, type) => Reflect.get(window, 'jQuery')?._data?.(holder, 'events')?.[type] ?? [];
  /** @type {(holder: EventTarget, type: string) => unknown[]} */
  const plainListeners = (holder, type) =>
    [probe().listeners.get(holder)?.get(type) ?? [], Reflect.get(holder, `on${type}`) ?? []].flat();

  /**
   * The listeners of an element, or of one round it, that hear the events of that element.
   * @type {(holder: EventTarget, types: string[], element: Element) => unknown[]}
   */
  function listenersOf(holder, types, element) {
    return types.flatMap((type) => {
      // In `:is()`, a selector that only jQuery knows is no error.
      const heard = jQueryHandlers(holder, type).filter(
        ({ selector }) => !selector || element.closest(`:is(${selector})`),
      );
      return [...heard.map(({ handler }) => handler), ...plainListeners(holder, type)];
    });
  }

  /** @param {unknown[]} listeners */
  const codeOf = (listeners) => listeners.map((one) => (typeof one === 'function' ? one : typeof one)).join();

  /** @param {Element} element */
  function delegatedTo(element) {
    /** @type {EventTarget[]} */
    const holders = [window];
    for (let node = element.parentNode; node; node = node.parentNode) holders.push(node);
    return codeOf(holders.flatMap((holder) => listenersOf(holder, [...PRESSES, 'submit'], element)));
  }

  /** @type {string | undefined} */
  let delegates;
  /** @param {Element} element Whether a listener of the whole page looks for such an element. */
  function isLookedFor(element) {
    delegates ??= [window, document, document.body]
      .map((holder) => {
        const selectors = jQueryHandlers(holder, 'click').map(({ selector = '' }) => `'${selector}'`);
        return `${selectors} ${codeOf(plainListeners(holder, 'click'))}`;
      })
      .join();
    const selectors = [...[...element.classList].map((name) => `.${name}`), `#${element.id}`];
    const data = Object.keys(/** @type {HTMLElement} */ (element).dataset ?? {});
    const needles = [
      ...selectors.flatMap((selector) => [`'${selector}'`, `"${selector}"`]),
      ...data.flatMap((name) => [`dataset.${name}`, `[data-${name}]`]),
    ];
    return needles.some((needle) => delegates?.includes(needle));
  }

  /** @type {(element: Element) => Kinds} */
  function kindsOf(element) {
    const [presses, moves] = [PRESSES, MOVES].map((types) => codeOf(listenersOf(element, types, element)));
    const isClicked =
      presses ||
      element.matches(CLICKED) ||
      isLookedFor(element) ||
      (hasPointer(element) && !hasPointer(element.parentElement));
    /** @type {Use | undefined} */
    let use = isClicked ? 'click' : undefined;
    if (element.matches(TYPED)) use = 'type';
    if (element.matches('select, input[type=range i]')) use = 'choose';
    const isHovered = moves || element.matches(hovered);
    if (!use && !isHovered) return [];
    const look = `${lookOf(element.parentElement)} ${lookOf(element)}`;
    const attributes = [...element.attributes].filter(({ name }) => TELLING.test(name));
    const href = element.getAttribute('href');
    const destination = href === null ? '' : /^(#|javascript:.*|[a-z]+:|\/\/|)/is.exec(href)?.[0] || 'page';
    const [type, role] = ['type', 'role'].map((name) => element.getAttribute(name));
    const family = [look, type, role, destination, ...attributes.map(({ name }) => name)].join(' ');
    // The links of a list differ in their text, and all do the same.
    const isPlainLink = href !== null && !presses;
    const names = withoutNumbers(
      [...attributes.map(({ value }) => value), isPlainLink ? '' : captionOf(element)].join(),
    );
    /** @type {Kinds} */
    const kinds = [];
    if (isHovered) kinds.push({ use: 'hover', family: `hover ${look}`, kind: `hover ${look} ${moves}` });
    const onlyLeaves = isPlainLink && !/^(#|javascript:)/i.test(href);
    const wired = use && `${family} ${presses} ${delegatedTo(element)}`;
    if (use) kinds.push({ use, onlyLeaves, family: `${wired}`, kind: `${wired} ${names}` });
    return kinds.map((one) => ({ ...one, family: digestOf(one.family), kind: digestOf(one.kind) }));
  }

  /** @param {Element} element */
  function isAtHand(element) {
    const box = element.getClientRects()[0];
    if (!box?.width || !box.height || !element.checkVisibility({ visibilityProperty: true })) return false;
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    if (x < 0 || x >= innerWidth || y < -scrollY) return false;
    if (y < 0 || y >= innerHeight) return true;
    if (element.contains(/** @type {Document} */ (element.getRootNode()).elementFromPoint(x, y))) return true;
    for (let holder = element.parentElement; holder; holder = holder.parentElement) {
      const { top, bottom } = holder.getBoundingClientRect();
      if ((y < top || y > bottom) && /auto|scroll/.test(getComputedStyle(holder).overflowY)) return bottom > top;
    }
    return false;
  }

  /** @type {Map<string, number>} */
  const counts = new Map();
  return allElements().flatMap((element) => {
    const label = labelOf(element);
    const nth = counts.get(label) ?? 0;
    counts.set(label, nth + 1);
    if (!element.checkVisibility() || element.matches(UNUSABLE)) return [];
    // Otherwise each toggled class would make a new kind of it.
    const kinds = probe().kinds.get(element) ?? kindsOf(element);
    probe().kinds.set(element, kinds);
    if (kinds.length === 0 || !isAtHand(element)) return [];
    const fieldType = element.getAttribute('type')?.toLowerCase() ?? '';
    const { top, bottom } = element.getBoundingClientRect();
    const isInSight = top >= 0 && bottom <= innerHeight;
    return kinds.map((kind) => ({ ...kind, isInSight, label, nth, fieldType, caption: captionOf(element) }));
  });
}

/**
 * Scrolls to a control if that is needed.
 * @param {Address} address
 * @returns {{ x: number, y: number, hasScrolled: boolean } | null} Its middle, if nothing covers that.
 */
function aimAt({ label, nth }) {
  const element = allElements().filter((one) => labelOf(one) === label)[nth];
  /** @param {boolean} hasScrolled */
  function middle(hasScrolled) {
    const box = element?.getClientRects()[0];
    if (!box) return null;
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    const uppermost = /** @type {Document} */ (element.getRootNode()).elementFromPoint(x, y);
    return element.contains(uppermost) ? { x, y, hasScrolled } : null;
  }
  return middle(false) ?? (element?.scrollIntoView({ block: 'center', behavior: 'instant' }), middle(true));
}

/**
 * Takes the next option of a list, or moves a slider. The list's own window cannot be driven.
 * @param {Address} address
 */
function chooseNext({ label, nth }) {
  const field = allElements().filter((one) => labelOf(one) === label)[nth];
  if (field instanceof HTMLSelectElement) field.selectedIndex = (field.selectedIndex + 1) % (field.length || 1);
  if (field instanceof HTMLInputElement)
    field.value = field.value === (field.max || '100') ? field.min || '0' : field.max || '100';
  for (const type of ['input', 'change']) field?.dispatchEvent(new Event(type, { bubbles: true }));
}

/**
 * Scrolls the page, or the pane that scrolls in its place, by most of a window.
 * @param {number} stridesLeft A long page gets longer strides.
 * @returns {boolean} Whether it has moved.
 */
function scrollOn(stridesLeft) {
  /** @param {Element} element */
  const scrolls = (element) => element.scrollHeight > element.clientHeight + 1;
  const page = document.scrollingElement ?? document.documentElement;
  const panes = (scrolls(page) ? [] : [document.body ?? page, ...allElements()])
    .filter((element) => scrolls(element) && /auto|scroll/.test(getComputedStyle(element).overflowY))
    .sort((a, b) => b.clientWidth * b.clientHeight - a.clientWidth * a.clientHeight);
  const pane = panes[0] ?? page;
  const { scrollTop, scrollHeight, clientHeight } = pane;
  const stride = Math.max(0.9 * clientHeight, (scrollHeight - scrollTop - clientHeight) / stridesLeft);
  pane.scrollTo({ top: scrollTop + Math.ceil(stride), behavior: 'instant' });
  return pane.scrollTop !== scrollTop;
}

module.exports = { aimAt, chooseNext, listControls, scrollOn };
