const TYPED = { f8: Float64Array, f4: Float32Array, i4: Int32Array, i2: Int16Array, u1: Uint8Array };

/** Seeded uniform values for each of a workload's inputs. Every engine gets the same bytes. They may be 'sorted', 'reversed' or 'equal'. */
export function makeInputs({ inputs }) {
  let state = 12345;
  // The Park-Miller generator, twice for each value so that a float64 has no run of zero digits.
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return Object.entries(inputs).map(([name, [dtype, shape, low, high, arrangement]]) => {
    const data = new TYPED[dtype](shape.reduce((a, b) => a * b, 1));
    for (let at = 0; at < data.length; at++) data[at] = low + (high - low) * (draw() + draw() * 2 ** -32);
    if (arrangement === 'equal') data.fill(data[0]);
    else if (arrangement) data.sort();
    if (arrangement === 'reversed') data.reverse();
    return { name, dtype, shape, data };
  });
}
