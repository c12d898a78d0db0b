'use strict';
// A Less plugin for the slashes that belong to CSS. Less itself spares only those of `font`.

const PARENS_DIVISION = 1;
const NEVER_DIVIDES = /^(grid(-area|-row|-column|-template)?|aspect-ratio|(-\w+-)?border-image|mask-border)$/;
/** Here `@radius / 2` is a division, and `50% / 10%` is none. */
const DIVIDES_BY_NUMBERS = /^(-\w+-)?(background|border-radius|mask|offset)$/;
const COLOUR = /^(rgba?|hsla?|hwb|(ok)?(lab|lch)|color)$/i;

/**
 * @param {any} node
 * @param {(context: any) => boolean} [applies]
 */
function divideOnlyInBrackets(node, applies = () => true) {
  const evaluate = node.eval;
  const strictly = { math: { value: PARENS_DIVISION, writable: true } };
  node.eval = (/** @type {any} */ context) => {
    if (!applies(context)) return evaluate.call(node, context);
    const result = evaluate.call(node, Object.create(context, strictly));
    // What a mixin gives is evaluated again.
    for (const division of divisionsIn(result)) divideOnlyInBrackets(division);
    return result;
  };
}

/**
 * The outermost divisions of a declaration or value, other than those in calls.
 * @param {any} node
 * @returns {any[]}
 */
function divisionsIn(node) {
  if (node.type === 'Operation') return node.op === '/' ? [node] : [];
  return [node.value].flat().flatMap((inner) => (inner?.type ? divisionsIn(inner) : []));
}

const slashKeeper = {
  /** @type {(less: any, manager: any) => void} */
  install({ visitors }, manager) {
    const keeper = {
      isPreEvalVisitor: true,
      run: (/** @type {unknown} */ root) => new visitors.Visitor(keeper).visit(root),
      /** @param {any} node */
      visitDeclaration(node) {
        const name = node.name[0]?.value ?? node.name;
        if (NEVER_DIVIDES.test(name)) divideOnlyInBrackets(node);
        for (const division of DIVIDES_BY_NUMBERS.test(name) ? divisionsIn(node.value) : []) {
          divideOnlyInBrackets(division, (context) => {
            const { type, unit, value } = division.operands[1].eval(context);
            return type !== 'Color' && (!unit?.isEmpty() || value === 0);
          });
        }
      },
      /** @param {any} node */
      visitCall({ name, args }) {
        // The opacity of `rgb(0 0 0 / 50%)`.
        if (COLOUR.test(name) && args.length === 1)
          for (const division of divisionsIn(args[0])) divideOnlyInBrackets(division);
      },
    };
    manager.addVisitor(keeper);
  },
};

exports.slashKeeper = slashKeeper;
