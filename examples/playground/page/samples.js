import * as np from 'numfuse';

/** The arrays that the page starts with, the same at every visit. */
export function samples() {
  const random = np.random.default_rng(1);
  const axis = np.linspace(-3, 3, 1000);
  const arrays = {
    x: np.linspace(0, 20, 1_000_000),
    noise: random.standard_normal(1_000_000),
    u: axis.reshape(1, -1),
    v: axis.reshape(-1, 1),
    prices: np.exp(random.normal(0, 0.001, [200_000, 5]).cumsum(0)).mul(100),
    sales: np.from_columns({
      item: np.array(['tea', 'coffee', 'cocoa', 'juice']).take(random.integers(0, 4, 500)),
      price: np.round(random.uniform(2, 9, 500), 2),
      qty: random.integers(1, 20, 500),
    }),
  };
  np.compute(...Object.values(arrays));
  return new Map(Object.entries(arrays));
}
