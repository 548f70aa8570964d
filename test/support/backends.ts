import { theMachine } from '../../runtime/native/machine.js';
import * as np from '../../src/index.js';

const machine = theMachine();
const available = machine?.targets ?? [];

/** The instruction sets that this machine has native code for. */
export const NATIVE = available.map(({ name }) => name);

/** What `work` gives on a back end: 'js', 'wasm' or one of `NATIVE`. */
export function on(name, work) {
  np.configure({ backend: 'js' });
  if (NATIVE.includes(name)) machine.targets = available.filter((target) => target.name === name);
  np.configure({ backend: NATIVE.includes(name) ? 'native' : name });
  try {
    return work();
  } finally {
    if (machine) machine.targets = available;
    np.configure({ backend: 'auto' });
  }
}
