// One call into each area that is built as a chunk of its own, and into each dependency.

/** Throws unless each gives its known result. */
exports.checkAreas = (np) => {
  const pair = np.array([3, 4]);
  np.savez_compressed(`pair-${process.pid}.npz`, { pair });
  const results = {
    linalg: [np.linalg.solve(np.eye(2).mul(2), pair).tolist(), [1.5, 2]],
    random: [np.random.default_rng(42).random(), 0.7739560485559633],
    statistics: [Number(np.quantile(pair, 0.5)), 3.5],
    ma: [np.ma.masked_greater(pair, 3).tolist(), [3, null]],
    npz: [np.load(`pair-${process.pid}.npz`).get('pair').tolist(), [3, 4]],
    formula: [np.evaluate('x ** 2', { x: pair }).tolist(), [9, 16]],
    vectorize: [
      np
        .vectorize((x) => (x > 3 ? x : -x))(pair)
        .tolist(),
      [-3, 4],
    ],
    printing: [String(pair), '[3. 4.]'],
  };
  for (const [name, [actual, expected]] of Object.entries(results))
    if (JSON.stringify(actual) !== JSON.stringify(expected)) throw new Error(`${name} gave ${JSON.stringify(actual)}`);
};
