// Draws docs/speed.svg from results/pipelines.json, and prints the table of docs/performance.md for a suite.
//   node bench/chart.mjs [SUITE]
import { readFileSync, writeFileSync } from 'node:fs';

const suite = process.argv[2] ?? 'pipelines';
const { machine, rows } = JSON.parse(readFileSync(new URL(`results/${suite}.json`, import.meta.url), 'utf8'));
const speedUp = (row, engine) => row.reference / row.seconds[engine];

function table() {
  const engines = [...new Set(rows.flatMap(({ seconds }) => Object.keys(seconds)))];
  const line = (...cells) => `| ${cells.join(' | ')} |`;
  const show = (ratio) => (Number.isNaN(ratio) ? '' : ratio.toFixed(ratio < 10 ? 2 : 1));
  const mean = (engine) => Math.exp(rows.reduce((sum, row) => sum + Math.log(speedUp(row, engine)), 0) / rows.length);
  return [
    line('', 'NumPy ms', 'GB/s', ...engines),
    line('---', ...['', '', ...engines].map(() => '---:')),
    ...rows.map((row) =>
      line(
        row.name,
        Number((row.reference * 1e3).toPrecision(3)),
        (row.bytes / row.seconds.compiled / 1e9).toFixed(1),
        ...engines.map((engine) => show(speedUp(row, engine))),
      ),
    ),
    line('**geometric mean**', '', '', ...engines.map((engine) => show(mean(engine)))),
  ].join('\n');
}

/** A row for each workload on a logarithmic axis: a bar from NumPy's speed to the compiled one, and a dot for the plain one. */
function chart() {
  const [left, top, step, width, doublings] = [130, 64, 17, 630, 9];
  const x = (ratio) => (left + (width * (Math.log2(ratio) + 2)) / doublings).toFixed(1);
  const bottom = top + step * rows.length;
  const ticks = Array.from({ length: doublings + 1 }, (_, at) => 2 ** (at - 2)).map(
    (ratio) =>
      `<path d="M${x(ratio)} ${top}V${bottom}" stroke="${ratio === 1 ? '#333' : '#ddd'}"/><text x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle">${ratio}x</text>`,
  );
  const marks = rows
    .toSorted((a, b) => speedUp(b, 'compiled') - speedUp(a, 'compiled'))
    .map((row, at) => {
      const y = top + step * (at + 0.5);
      return `<text x="${left - 8}" y="${y + 4}" text-anchor="end">${row.name}</text><path d="M${x(1)} ${y}H${x(speedUp(row, 'compiled'))}" stroke="#2f6fb3" stroke-width="11"/><circle cx="${x(speedUp(row, 'plain'))}" cy="${y}" r="3.5" fill="#f0a030"/>`;
    });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${left + width + 30} ${bottom + 28}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="${left}" y="24" font-size="15">Speed-up over NumPy: <tspan fill="#2f6fb3">■ compiled</tspan> <tspan fill="#d08010">● plain</tspan></text>`,
    `<text x="${left}" y="44" fill="#666">${machine}</text>`,
    ...ticks,
    ...marks,
    '</svg>\n',
  ].join('\n');
}

console.log(table());
if (suite === 'pipelines') writeFileSync(new URL('../docs/speed.svg', import.meta.url), chart());
