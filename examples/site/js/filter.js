// Shows only the teas of the chosen kind.
document.querySelector('.filter')?.addEventListener('click', ({ target: chosen, currentTarget: filter }) => {
  if (chosen === filter) return;
  for (const button of filter.children) button.setAttribute('aria-pressed', button === chosen);
  for (const card of document.querySelectorAll('[data-kind]'))
    card.hidden = !card.dataset.kind.startsWith(chosen.value);
});
