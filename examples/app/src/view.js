import { DOMinion, HtmlCompiler } from '../../../browser/groundup.mjs';

const compiler = new HtmlCompiler(new DOMParser(), new XMLSerializer());

const locale = {
  'task.done': 'Done',
  'task.title': 'Title',
  'task.remove': 'Remove',
  'list.empty': 'Nothing to do. Enjoy the day.',
  'list.progress': 'done',
};

const templates = {
  // The id lets DOMinion follow a row when the list is reordered.
  row: `
    <li id="task-{{id}}" data-task="{{id}}">
      <input type="checkbox" name="done-{{id}}" data-js="toggle" aria-label="{{#task.done}}" {{?isDone}}checked="checked"{{/isDone}} />
      <input type="text" name="title-{{id}}" data-js="rename" aria-label="{{#task.title}}" value="{{title}}" />
      <button name="remove-{{id}}" data-js="remove" aria-label="{{#task.remove}}">×</button>
    </li>`,
};

const board = `
  <ul id="tasks">{{task@tasks}}{{{task:'row'}}}{{/task@tasks}}</ul>
  {{?!total}}<p class="empty">{{#list.empty}}</p>{{/total}}
  {{?total}}
    <footer id="progress">
      <progress max="{{total}}" value="{{done}}"></progress>
      <span>{{done}} / {{total}} {{#list.progress}}</span>
    </footer>
  {{/total}}`;

export function show(element, tasks, controllers) {
  const data = { tasks, total: tasks.length, done: tasks.filter(({ isDone }) => isDone).length };
  const plan = document.createElement('div');
  plan.innerHTML = compiler.compileToString(templates, locale, data, board);
  DOMinion.update(element, plan, controllers, { removeAttributes: true });
}
