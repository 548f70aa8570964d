// Races numfuse against NumPy and its JavaScript peers, on the same bytes in one run. A wrong answer ends the run.
//   npm run bench -- [--suite pipelines|survey|routines|steps] [--only TEXT] [--engines a,b] [--budget SECONDS] [--save]
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { startNumPy } from './engines/numpy.mjs';
import { makeInputs } from './inputs.mjs';
import { copyBandwidth, secondsOf } from './timing.mjs';

const ENGINES = {
  compiled: async () => (await import('./engines/numfuse.mjs')).compiled,
  plain: async () => (await import('./engines/numfuse.mjs')).plain,
  'JS back end': async () => (await import('./engines/numfuse.mjs')).javascript,
  'JS loops': async () => (await import('./engines/loops.mjs')).loops,
  'jax-js': async () => (await import('./engines/jax.mjs')).jax,
  'numpy-ts': async () => (await import('./engines/numpy-ts.mjs')).numpyTs,
};

const text = { type: 'string' };
const { values: flags } = parseArgs({
  options: { suite: text, only: text, engines: text, budget: text, save: { type: 'boolean' } },
});
const { suite = 'pipelines', only = '', budget = 0.2 } = flags;
const names = flags.engines?.split(',') ?? Object.keys(ENGINES);
const engines = await Promise.all(names.map((name) => ENGINES[name]()));

function check(label, got, want, tolerance) {
  const wrong =
    got.length === want.length
      ? want.findIndex((w, at) => !(Math.abs(got[at] - w) <= tolerance * (1 + Math.abs(w))))
      : 0;
  if (wrong >= 0)
    throw new Error(
      `${label}: element ${wrong} of ${got.length} is ${got[wrong]}, and should be ${want[wrong]} of ${want.length}`,
    );
}

/** Without NumPy, the first engine's answer and time are the reference. */
async function race(workload, numpy) {
  const inputs = makeInputs(workload);
  const tolerance = workload.tolerance ?? (inputs.some(({ dtype }) => dtype === 'f4') ? 1e-4 : 1e-9);
  let reference = await numpy?.run(workload, inputs, Number(budget));
  const row = { name: workload.name, bytes: 0, seconds: {} };
  for (const [at, engine] of engines.entries()) {
    const entry = await engine(workload, inputs);
    if (!entry) continue;
    if (reference) check(`${workload.name} on ${names[at]}`, entry.answer, reference.answer, tolerance);
    row.bytes ||= inputs.reduce((total, { data }) => total + data.byteLength, entry.bytes ?? 0);
    row.seconds[names[at]] = await secondsOf(entry.call, Number(budget));
    reference ??= { answer: entry.answer, seconds: row.seconds[names[at]] };
    entry.close?.();
  }
  return { ...row, reference: reference.seconds };
}

const print = (first, ...cells) => console.log(first.padEnd(20) + cells.map((cell) => cell.padStart(12)).join(''));
const numpy = startNumPy();
const machine = `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}${numpy ? `, NumPy ${numpy.version}` : ''}`;
const bandwidth = await copyBandwidth();
console.log(`${machine}. One thread copies at ${(bandwidth / 1e9).toFixed(1)} GB/s.`);
console.log(
  `Speed-ups over ${numpy ? 'NumPy' : names[0]}: above 1 is faster. GB/s is inputs plus result, over the time of ${names[0]}.\n`,
);
print('', `${numpy ? 'NumPy' : 'base'} ms`, 'GB/s', ...names);

const rows = [];
try {
  for (const [group, workloads] of Object.entries(await import(`./workloads/${suite}.mjs`))) {
    for (const [name, workload] of Object.entries(workloads)) {
      if (!new RegExp(only).test(`${group}/${name}`)) continue;
      const row = await race({ ...workload, name }, numpy);
      const ratios = names.map((engine) =>
        row.seconds[engine] ? (row.reference / row.seconds[engine]).toFixed(2) : '-',
      );
      print(
        suite === 'survey' ? `${group.slice(0, 4)} ${name}` : name,
        (row.reference * 1e3).toPrecision(3),
        (row.bytes / row.seconds[names[0]] / 1e9).toFixed(1),
        ...ratios,
      );
      rows.push({ group, ...row });
    }
  }
} finally {
  numpy?.stop();
}
if (flags.save)
  writeFileSync(new URL(`results/${suite}.json`, import.meta.url), `${JSON.stringify({ machine, bandwidth, rows })}\n`);
// The workers of jax-js would keep the process alive.
process.exit();
