// PCG64's next words, one after another. Each needs the state that the last one left, so this is no loop nest.

import { Assembler, type Code, i32, i64, memoryAt, op } from './assembler.js';

/** The frame's 64-bit slots: the low and the high half of each. */
export const PCG_FRAME = { state: 0, increment: 2, multiplier: 4 } as const;

/** A `WasmKernel` that leaves `to` words, at least one, in its scratch memory, and the state after them in its frame. */
export function generatePcg(): Uint8Array<ArrayBuffer> {
  const asm = new Assembler(['i32', 'i32', 'f64', 'f64']);
  const [frame, next, , count] = asm.parameters;
  const variable = (code: Code): ReturnType<Assembler['set']> => asm.set(asm.local(code.type as 'i64'), code);
  const by =
    (name: string) =>
    (x: Code, y: Code): Code =>
      op(`i64.${name}`, [x, y]);
  const [add, mul] = [by('add'), by('mul')];
  const lower = (x: Code): Code => op('i64.extend_i32_u', [op('i32.wrap_i64', [x])]);
  const upper = (x: Code): Code => by('shr_u')(x, i64(32));
  const [low, high, plusLow, plusHigh, timesLow, timesHigh] = [0, 1, 2, 3, 4, 5].map((slot) =>
    variable(op('i64.load', [frame], memoryAt(8 * slot))),
  );
  const left = variable(op('i64.trunc_sat_f64_s', [count]));
  asm.repeat(() => {
    // The low halves' product in full, from pieces of 32 bits. No partial sum overflows.
    const bottom = variable(add(mul(lower(low), lower(timesLow)), lower(plusLow)));
    const middle = variable(add(add(mul(upper(low), lower(timesLow)), upper(plusLow)), upper(bottom)));
    const crossed = add(mul(lower(low), upper(timesLow)), lower(middle));
    const carried = add(add(mul(upper(low), upper(timesLow)), upper(middle)), upper(crossed));
    asm.set(high, add(mul(high, timesLow), add(add(mul(low, timesHigh), plusHigh), carried)));
    asm.set(low, add(mul(low, timesLow), plusLow));
    asm.run(op('i64.store', [next, by('rotr')(by('xor')(high, low), by('shr_u')(high, i64(58)))], memoryAt(0)));
    asm.set(next, op('i32.add', [next, i32(8)]));
    return op('i64.lt_s', [i64(0), asm.set(left, add(left, i64(-1)))]);
  });
  for (const [half, word] of [low, high].entries())
    asm.run(op('i64.store', [frame, word], memoryAt(8 * (PCG_FRAME.state + half))));
  return asm.finish();
}
