// Some blocks touch many runs of a buffer that lie far apart, as the first thousand columns of a wide matrix do. Here a
// nest is rewritten to find those runs packed side by side, so that a block needs memory only for what it touches.

import { concrete } from '../sizes/size.js';
import { SIZE } from '../types/scalar.js';
import { denseStrides } from '../types/shape.js';
import { type Affine, coefficientOf, keyOf, rangeOf, type Summand } from './affine.js';
import { type Axis, freeIn, iterations, lookupsIn, type Place } from './expr.js';
import { expressionsUnder, isFold, isLoad, type Nest, rootsOf } from './nest.js';
import { withPlaces } from './rewrite.js';

/** Places this far apart are in different runs. */
export const GAP_BYTES = 1 << 14;

/** Step `i` touches `start + i * stride .. end + i * stride - 1` of `buffer`, and again at each sum of the `jumps`. */
export interface Runs {
  readonly buffer: number;
  start: number;
  end: number;
  readonly stride: number;
  /** Outermost first: `count` multiples of `bytes`, from 0 on. */
  readonly jumps: readonly { readonly bytes: number; readonly count: number }[];
  readonly places: Place[];
  written: boolean;
}

const isFar = ({ coefficient }: Summand, stride: number): boolean =>
  stride !== 0 && Math.abs(concrete(coefficient)) > Math.max(GAP_BYTES, Math.abs(stride));

function jumpsOf({ summands }: Affine, stride: number): Runs['jumps'] {
  const counts = new Map<number, number>();
  for (const { atom, coefficient } of summands.filter((each) => isFar(each, stride))) {
    const [bytes, steps] = [coefficient, iterations([atom as Axis])].map(concrete);
    counts.set(bytes, (counts.get(bytes) ?? 1) + (steps - 1) * (atom as Axis).step);
  }
  return [...counts].map(([bytes, count]) => ({ bytes, count })).sort((a, b) => Math.abs(b.bytes) - Math.abs(a.bytes));
}

/** What one step of `axis` touches in `buffers`; nothing where copies of the runs could not stand in for them. */
export function runsOf(nest: Nest, axis: Axis, buffers: readonly number[]): Runs[] | undefined {
  const body = expressionsUnder(rootsOf(nest));
  if (body.some((expr) => isFold(expr) && expr.axes.includes(axis)) || nest.writes.some(({ when }) => when))
    return undefined;
  const [loads, stores] = [body.filter(isLoad), nest.writes].map((all) =>
    all.map(({ place }) => place).filter(({ buffer }) => buffers.includes(buffer)),
  );
  const found: Runs[] = [];
  for (const place of [...loads, ...stores]) {
    const { buffer, address, type } = place;
    if (lookupsIn(address).length > 0) return undefined;
    const written = stores.includes(place);
    const stride = concrete(coefficientOf(address, axis));
    // A short last block writes back bytes that are not its own, which another run may have changed.
    const overruns =
      freeIn(address).some(({ limit }) => limit) && (stores.length > 1 || jumpsOf(address, stride).length > 0);
    const isUnsafe =
      written && (overruns || loads.some((load) => load.buffer === buffer && keyOf(load.address) !== keyOf(address)));
    if (isUnsafe) return undefined;
    const [start, last] = rangeOf({
      ...address,
      summands: address.summands.filter((each) => each.atom !== axis && !isFar(each, stride)),
    }).map(concrete);
    const pattern = keyOf({ ...address, constant: 0 });
    const near = found.find(
      (runs) =>
        runs.buffer === buffer &&
        keyOf({ ...runs.places[0].address, constant: 0 }) === pattern &&
        Math.abs(runs.start - start) <= GAP_BYTES,
    );
    const runs =
      near ??
      found[
        found.push({ buffer, start, end: start, stride, jumps: jumpsOf(address, stride), places: [], written }) - 1
      ];
    Object.assign(runs, {
      start: Math.min(runs.start, start),
      end: Math.max(runs.end, last + SIZE[type]),
      written: runs.written || written,
    });
    runs.places.push(place);
  }
  return found;
}

/** The bytes of one run, for a block of `steps`. */
export const runLength = ({ start, end, stride }: Runs, steps: number): number =>
  end - start + Math.abs(stride) * (steps - 1);

/** `nest` with `all[k]` in buffer `first + k`, one run after another. */
export function overPackedRuns(nest: Nest, all: readonly Runs[], steps: number, first: number): Nest {
  function place(given: Place): Place {
    const key = keyOf(given.address);
    const at = all.findIndex(
      ({ buffer, places }) => buffer === given.buffer && places.some(({ address }) => keyOf(address) === key),
    );
    if (at < 0) return given;
    const { jumps, stride } = all[at];
    const pitches = denseStrides(
      jumps.map(({ count }) => count),
      runLength(all[at], steps),
    );
    const summands = given.address.summands.map((each) =>
      isFar(each, stride)
        ? { ...each, coefficient: pitches[jumps.findIndex(({ bytes }) => bytes === each.coefficient)] }
        : each,
    );
    return { ...given, buffer: first + at, address: { ...given.address, summands } };
  }
  return withPlaces(nest, place);
}
