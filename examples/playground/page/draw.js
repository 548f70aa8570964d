// Plain data into elements. Strings only ever become text nodes.
import * as Plot from '@observablehq/plot';
import { instance } from '@viz-js/viz';

const ACCENT = '#2563c9';
const HEIGHT = 340;
/** A graph shrinks to fit its panel, but no further than this; then it scrolls. */
const LEAST_SCALE = 0.6;
/** A browser's clock is too coarse for less. */
const LEAST_MS = 0.05;

const viz = await instance();

/** A new element. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A table with numbered rows. */
export function drawTable({ names, rows }) {
  const line = (head, tag, cells) =>
    element('tr', {}, element('th', {}, head), ...cells.map((cell) => element(tag, {}, cell)));
  return element('table', {}, line('', 'th', names), ...rows.map((cells, at) => line(`${at}`, 'td', cells)));
}

function drawLines({ points, several }, width) {
  const color = several ? 'name' : ACCENT;
  return Plot.plot({
    width,
    height: several ? HEIGHT - 40 : HEIGHT,
    marginLeft: 56,
    x: { label: 'index' },
    y: { label: null, grid: true },
    color: several ? { type: 'categorical', legend: true } : undefined,
    marks: [
      Plot.areaY(points, { x: 'index', y1: 'low', y2: 'high', fill: color, stroke: color, strokeLinejoin: 'round' }),
      points.length <= 100 ? Plot.dot(points, { x: 'index', y: 'high', fill: color }) : null,
    ],
  });
}

function drawImage({ values, width, height, rows, columns }, room) {
  const wholeTicks = (tick) => (Number.isInteger(tick) ? `${tick}` : '');
  const finite = values.map((value) => (Number.isFinite(value) ? value : NaN));
  return Plot.plot({
    width: Math.min(room, Math.max(260, 64 + (250 * columns) / rows)),
    height: HEIGHT - 56,
    marginLeft: 44,
    marginTop: 8,
    x: { tickFormat: wholeTicks },
    y: { tickFormat: wholeTicks, reverse: true },
    color: { scheme: 'viridis', legend: true, marginLeft: 44, width: 294 },
    marks: [Plot.raster(finite, { width, height, x1: 0, y1: 0, x2: columns, y2: rows, imageRendering: 'pixelated' })],
  });
}

/** What `pictureOf` chose, at most `width` pixels wide. */
export function drawPicture(picture, width) {
  if (picture.kind === 'lines') return drawLines(picture, width);
  if (picture.kind === 'image') return drawImage(picture, width);
  return picture.kind === 'value' ? element('output', {}, picture.text) : element('p', {}, 'No numbers to draw.');
}

/** The graph of `np.explain`, scaled for `panel`. */
export function drawGraph(dot, panel) {
  if (!dot.includes('subgraph')) return element('p', {}, 'No kernel is left to run: the values are in memory.');
  const font = { fontname: 'Helvetica', fontsize: 11 };
  const svg = viz.renderSVGElement(dot, {
    graphAttributes: {
      ...font,
      style: 'filled,rounded',
      fillcolor: '#e8f0fd',
      pencolor: '#a9c3f0',
      fontcolor: ACCENT,
      labeljust: 'l',
      labelloc: 'b',
      ranksep: 0.2,
      nodesep: 0.2,
    },
    nodeAttributes: { ...font, color: '#4a5668', height: 0.3, margin: '0.1,0.04' },
    edgeAttributes: { color: '#7b8798', arrowsize: 0.6 },
  });
  const { width, height } = svg.viewBox.baseVal;
  const fit = Math.min(1.4, panel.clientWidth / width, (panel.clientHeight - 2) / height);
  const scale = Math.max(LEAST_SCALE, fit);
  svg.setAttribute('width', Math.floor(width * scale));
  svg.setAttribute('height', Math.floor(height * scale));
  return svg;
}

const rounded = (number) => Number(number.toPrecision(3)).toLocaleString('en-US');

function showBytes(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${rounded(bytes / 1000 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

/** Two bars, and their ratio. */
export function drawTimes({ fused, unfused }) {
  const row = (name, { ms, kernels, bytes }) => {
    const bar = element('div', { className: `bar ${name.toLowerCase()}` });
    bar.style.width = `${(100 * ms) / Math.max(fused.ms, unfused.ms, LEAST_MS)}%`;
    const cost = `${kernels} kernel${kernels === 1 ? '' : 's'}, ${showBytes(bytes)} allocated`;
    return [element('span', {}, name), bar, element('b', {}, `${rounded(ms)} ms`), element('small', {}, cost)];
  };
  const verdict =
    Math.min(fused.ms, unfused.ms) < LEAST_MS
      ? 'Too quick to compare.'
      : `The unfused run, which stores every operation, takes ${(unfused.ms / fused.ms).toFixed(1)} times as long.`;
  return [...row('Fused', fused), ...row('Unfused', unfused), element('p', {}, verdict)];
}
