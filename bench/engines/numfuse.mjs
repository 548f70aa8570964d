// An engine turns a workload and its inputs into `{ answer, call, close }`, or nothing if it cannot run that workload.
import * as np from '../../dist/index.js';

const engine = (backend, prepare) => (workload, inputs) => {
  np.configure({ backend });
  const arrays = inputs.map(({ data, shape }) => np.scope(() => np.array(data).reshape(shape)));
  const [run, call] = prepare((...args) => workload.js(np, ...args), arrays);
  const [answer, bytes] = np.scope(() => {
    const result = run(...arrays);
    return [result.astype('f8').toTypedArray(), result.nbytes];
  });
  return { answer, bytes, call, close: () => arrays.map((a) => a.dispose()) };
};

function compiling(run, arrays) {
  const compiled = np.compile(run);
  return [compiled, () => compiled(...arrays).dispose()];
}

export const compiled = engine('auto', compiling);
export const plain = engine('auto', (run, arrays) => [run, () => run(...arrays).compute()]);
export const javascript = engine('js', compiling);
