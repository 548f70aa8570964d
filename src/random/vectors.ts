// Distributions whose draws are vectors, along a last axis.
import { refuse } from '../../compiler/errors.js';
import { float64 } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import type { Made } from '../array/types.js';
import { betaVariate, gammaVariate } from './continuous.js';
import { binomialVariate } from './discrete.js';
import { broadcastPosition, drawn, drawnCounts, drawShape, PROBABILITY, parameter, TRIALS } from './draw.js';
import type { Source } from './source.js';

/** How `n` trials fall among outcomes with probabilities `pvals`. The last outcome takes what the others leave. */
export function drawMultinomial(source: Source, n: unknown, pvals: unknown, size: unknown): Made {
  const trials = parameter('n', n, TRIALS);
  const { shape: given, values: chances } = parameter('pvals', pvals, PROBABILITY);
  const outcomes =
    given.at(-1) || refuse('ValueError', `pvals needs a last axis with an outcome, but has shape ${showShape(given)}`);
  for (let row = 0; row < chances.length; row += outcomes) {
    const total = chances.subarray(row, row + outcomes - 1).reduce((sum, each) => sum + each, 0);
    if (total > 1 + 1e-12 + outcomes * Number.EPSILON)
      refuse('ValueError', `pvals sums to ${total} before its last entry; divide it by its sum`);
  }
  const rows = given.slice(0, -1);
  const shape = drawShape(size, trials.shape, rows);
  const [inTrials, inRows] = [broadcastPosition(trials.shape, shape), broadcastPosition(rows, shape)];
  let [row, trialsLeft, chanceLeft] = [0, 0, 0];
  return drawnCounts([...shape, outcomes], (at) => {
    const outcome = at % outcomes;
    if (outcome === 0) {
      row = inRows(at / outcomes) * outcomes;
      trialsLeft = trials.values[inTrials(at / outcomes)];
      chanceLeft = 1;
    }
    if (outcome === outcomes - 1) return trialsLeft;
    const chance = chances[row + outcome];
    const count = binomialVariate(source, trialsLeft, chance < chanceLeft ? chance / chanceLeft : 1);
    trialsLeft -= count;
    chanceLeft -= chance;
    return count;
  });
}

/** Where every concentration is below this, all the gammas of a draw could underflow. */
const SMALL_CONCENTRATION = 0.1;

function normalisedGammas(source: Source, alpha: Float64Array): (shares: Float64Array) => void {
  return (shares) => {
    let total = 0;
    for (let at = 0; at < alpha.length; at++) {
      shares[at] = gammaVariate(source, alpha[at]);
      total += shares[at];
    }
    for (let at = 0; at < alpha.length; at++) shares[at] /= total;
  };
}

function brokenSticks(source: Source, alpha: Float64Array): (shares: Float64Array) => void {
  const later = new Float64Array(alpha.length);
  for (let at = alpha.length - 2; at >= 0; at--) later[at] = later[at + 1] + alpha[at + 1];
  return (shares) => {
    let left = 1;
    for (let at = 0; at < alpha.length; at++) {
      const part = alpha[at] === 0 ? 0 : later[at] === 0 ? 1 : betaVariate(source, alpha[at], later[at]);
      shares[at] = left * part;
      left *= 1 - part;
    }
  };
}

/** Shares that sum to 1, with concentrations `alpha`. */
export function drawDirichlet(source: Source, alpha: unknown, size: unknown): Made {
  const { shape, values } = parameter('alpha', alpha, { text: 'at least 0', holds: (value) => !(value < 0) });
  if (shape.length !== 1) refuse('ValueError', `alpha must have one axis, but has shape ${showShape(shape)}`);
  const fillRow = (values.every((each) => each < SMALL_CONCENTRATION) ? brokenSticks : normalisedGammas)(
    source,
    values,
  );
  return drawn(float64, [...drawShape(size), values.length], 'f64', (shares) => {
    for (let at = 0; at < shares.length; at += values.length) fillRow(shares.subarray(at, at + values.length));
  });
}
