import { Assembler, op } from './assembler.js';
import { constantOf } from './vectors.js';

let known: boolean | undefined;

/** Whether the engine has relaxed SIMD, whose multiply-add is fused where the processor's is. */
export function hasRelaxedSimd(): boolean {
  if (known === undefined) {
    const asm = new Assembler([]);
    const zeros = constantOf('f64', () => 0);
    asm.set(asm.local('v128'), op('f64x2.relaxed_madd', [zeros, zeros, zeros]));
    known = WebAssembly.validate(asm.finish());
  }
  return known;
}
