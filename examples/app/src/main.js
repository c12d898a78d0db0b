import { add, change, list, remove } from './tasks.js';
import { show } from './view.js';

const render = () => show(document.querySelector('#board'), list(), controllers);

/** A controller that runs `action` on the task of its row. */
const on = (event, action) => (element) =>
  element.addEventListener(event, () => {
    action(Number(element.closest('li').dataset.task), element);
    render();
  });

const controllers = {
  toggle: on('change', (id, box) => change(id, { isDone: box.checked })),
  rename: on('input', (id, field) => change(id, { title: field.value })),
  remove: on('click', remove),
};

const form = document.querySelector('form');
form.addEventListener('submit', (event) => {
  event.preventDefault();
  add(form.elements.task.value.trim());
  form.reset();
  render();
});

render();
