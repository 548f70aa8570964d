import { concrete } from '../sizes/size.js';
import { SIZE } from '../types/scalar.js';
import { along, coefficientOf, rangeOf, sum } from './affine.js';
import { type Axis, iterations, lookupsIn } from './expr.js';
import { expressionsUnder, isLoad, type Nest, rootsOf } from './nest.js';

/** Step `i` of some loop touches no byte of a buffer outside `start + i * stride .. end + i * stride - 1`. */
export interface Footprint {
  readonly buffer: number;
  readonly start: number;
  readonly end: number;
  readonly stride: number;
  readonly written: boolean;
  /** Whether every one of those bytes is written, and none is read. */
  readonly overwritten: boolean;
}

/** What one step of `axis` touches in each buffer. With it, a specialised nest can run on one block of its data at a time. */
export function footprints(nest: Nest, axis: Axis | undefined): Footprint[] {
  const loads = expressionsUnder(rootsOf(nest))
    .filter(isLoad)
    .map(({ place }) => place);
  // A fold may count with the same axis, and then covers all of it in every step.
  const isRebound = expressionsUnder(rootsOf(nest)).some(
    (expr) => expr.kind === 'fold' && axis && expr.axes.includes(axis),
  );
  const stores = nest.writes.map(({ place }) => place);
  return [...new Set([...loads, ...stores].map(({ buffer }) => buffer))].map((buffer) => {
    const places = [...loads, ...stores].filter((place) => place.buffer === buffer);
    const strides = places.map(({ address }) => (axis ? concrete(coefficientOf(address, axis)) : 0));
    const stride = !isRebound && strides.every((each) => each === strides[0]) ? strides[0] : 0;
    const ranges = places.map(({ address, type }) => {
      const [least, greatest] = rangeOf(axis ? sum(address, along(axis, -stride)) : address).map(concrete);
      return { least, beyond: greatest + SIZE[type] };
    });
    const [start, end] = [
      Math.min(...ranges.map(({ least }) => least)),
      Math.max(...ranges.map(({ beyond }) => beyond)),
    ];
    const written = stores.some((place) => place.buffer === buffer);
    const isPlain =
      places.length === 1 && lookupsIn(places[0].address).length === 0 && nest.axes.every(({ limit }) => !limit);
    const bytesPerStep = concrete(iterations(nest.axes.filter((each) => each !== axis))) * SIZE[places[0].type];
    return {
      buffer,
      start,
      end,
      stride,
      written,
      overwritten: written && isPlain && stride === end - start && stride === bytesPerStep,
    };
  });
}
