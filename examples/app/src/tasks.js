// The tasks, kept in the browser's storage.
const KEY = 'groundup-tasks';
const FIRST_TASKS = [
  { id: 1, title: 'Change @accent in styles/theme.less', isDone: false },
  { id: 2, title: 'Break view.js, then mend it', isDone: false },
  { id: 3, title: 'Run groundup serve', isDone: true },
];

let tasks = JSON.parse(localStorage.getItem(KEY)) ?? FIRST_TASKS;

function save(changed) {
  tasks = changed;
  localStorage.setItem(KEY, JSON.stringify(tasks));
}

/** Open tasks come first. */
export const list = () => [...tasks].sort((a, b) => a.isDone - b.isDone);

export const add = (title) =>
  save([...tasks, { id: Math.max(0, ...tasks.map(({ id }) => id)) + 1, title, isDone: false }]);

export const change = (id, fields) => save(tasks.map((task) => (task.id === id ? { ...task, ...fields } : task)));

export const remove = (id) => save(tasks.filter((task) => task.id !== id));
