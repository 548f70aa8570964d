import { Client } from './client.js';
import { drawGraph, drawPicture, drawTable, drawTimes, element } from './draw.js';

const EXAMPLES = {
  Ripples: 'cos(4 * hypot(u, v)) * exp(-abs(u * v))',
  'Damped wave': 'exp(-x / 8) * sin(3 * x) + noise / 50',
  Polynomial: '((x - 4) * x + 3) * (x - 17) / 100',
  'Z-scores': '(prices - prices.mean(0)) / prices.std(0)',
  'Masked mean': '(x * noise)[noise > 1].mean()',
  Histogram: 'bincount(clip(noise * 8 + 40, 0, 80).astype("int32"))',
  Records: 'sales[sales.price * sales.qty > 120]',
};
const TYPING_MS = 250;

const part = (id) => document.getElementById(id);
const fill = (id, ...children) => part(id).replaceChildren(...children);
const [formula, main] = [part('formula'), document.querySelector('main')];
const engine = new Client();
let latest = 0;

function showResult({ type, picture, table, dot, code, earlier }) {
  fill('type', type);
  fill('plot', drawPicture(picture, part('plot').clientWidth));
  fill('shown', table.note);
  fill('table', drawTable(table));
  fill('code', code);
  fill('times', element('p', {}, 'Timing…'));
  fill('earlier', earlier > 0 ? `Not drawn: ${earlier} that ran at once, for a step that needs values.` : '');
  fill('graph', drawGraph(dot, part('graph')));
}

function settle(error = '') {
  fill('error', error);
  fill('status');
  main.ariaBusy = 'false';
}

async function run() {
  const turn = ++latest;
  const isWanted = () => turn === latest;
  const text = formula.value.trim();
  for (const button of part('examples').children) button.ariaPressed = `${button.title === text}`;
  main.classList.add('stale');
  if (!text) return settle();
  main.ariaBusy = 'true';
  fill('status', 'Computing… Another formula stops this one.');

  const result = await engine.ask('run', text, isWanted);
  if (!isWanted()) return;
  if (result.error) return settle(result.error);
  fill('error');
  showResult(result.value);
  main.classList.remove('stale');

  const times = await engine.ask('time', text, isWanted);
  if (!isWanted()) return;
  fill('times', ...(times.error ? [element('p', {}, `Not timed. ${times.error}`)] : drawTimes(times.value)));
  settle();
}

function enter(text) {
  formula.value = text;
  run();
}

function insert(name) {
  formula.setRangeText(name, formula.selectionStart, formula.selectionEnd, 'end');
  formula.focus();
  run();
}

async function listArrays() {
  const { value } = await engine.ask('list');
  const chip = ({ name, type }) =>
    element('button', { onclick: () => insert(name) }, element('b', {}, name), element('small', {}, type));
  fill('arrays', ...value.map(chip));
}

async function open(files) {
  // A running formula is no longer wanted.
  latest++;
  main.ariaBusy = 'true';
  const [names, errors] = [[], []];
  for (const file of files) {
    const { value = [], error } = await engine.load(file);
    names.push(...value);
    if (error) errors.push(`${file.name}: ${error}`);
  }
  await listArrays();
  if (names.length > 0) formula.value = names[0];
  await run();
  if (errors.length > 0) settle(errors.join('\n'));
}

let typing;
formula.oninput = () => {
  clearTimeout(typing);
  main.ariaBusy = 'true';
  latest++;
  typing = setTimeout(run, TYPING_MS);
};
formula.onkeydown = (event) => {
  if (event.key === 'Enter' && !event.shiftKey) {
    event.preventDefault();
    formula.oninput();
  }
};
part('file').onchange = ({ target }) => {
  open([...target.files]);
  target.value = '';
};
document.ondragover = (event) => {
  if (!event.dataTransfer.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dropping');
};
document.ondragleave = () => document.body.classList.remove('dropping');
document.ondrop = (event) => {
  document.body.classList.remove('dropping');
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  open([...event.dataTransfer.files]);
};

const examples = Object.entries(EXAMPLES);
fill(
  'examples',
  ...examples.map(([name, text]) => element('button', { title: text, onclick: () => enter(text) }, name)),
);
await listArrays();
enter(formula.value || examples[0][1]);
