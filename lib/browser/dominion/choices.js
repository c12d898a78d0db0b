'use strict';

/** @typedef {import('./outline.js').Item} Item */

/**
 * An option that leaves the plan's `select` can arrive selected, and take the place of what the user chose.
 * @param {Map<Item, Item>} matches
 * @returns {() => void} Selects a new option that asks for it, or else the old choice, or else the plan's.
 */
function rememberChoices(matches) {
  const lists = [...matches].filter(([{ node }]) => node.selectedOptions && !node.multiple);
  if (lists.length === 0) return () => {};
  const keptFor = new Map([...matches].map(([planned, kept]) => [planned.node, kept.node]));
  const choices = lists.map(([{ node: plan }, { node: list }]) => {
    const [planned] = plan.selectedOptions;
    const asksForIt = planned?.defaultSelected && !keptFor.has(planned);
    return { list, options: [asksForIt ? planned : list.selectedOptions?.[0], keptFor.get(planned) ?? planned] };
  });
  return () => {
    for (const { list, options } of choices) {
      const option = options.find((one) => one && list.contains(one));
      if (option && !option.selected) option.selected = true;
    }
  };
}

exports.rememberChoices = rememberChoices;
