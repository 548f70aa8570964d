// What `np.random` holds.
import { Generator as GeneratorClass } from './generator.js';
import { RandomState as RandomStateClass } from './legacy.js';
import { PCG64 as PCG64Class } from './pcg64.js';
import { SeedSequence as SeedSequenceClass } from './seeds.js';

export { default_rng } from './generator.js';
export * from './global.js';
export type { PCG64State } from './pcg64.js';

type Constructor = new (...args: never) => object;
type Callable<Class extends Constructor> = Class & ((...args: ConstructorParameters<Class>) => InstanceType<Class>);

/** A class that can be called without `new` too, as in Python. */
function callable<Class extends Constructor>(type: Class): Callable<Class> {
  return new Proxy(type, { apply: (target, _, args) => Reflect.construct(target, args) }) as Callable<Class>;
}

/** Draws from distributions with the bits of a `PCG64`. Make one with `default_rng`. */
export const Generator = callable(GeneratorClass);
export type Generator = GeneratorClass;
/** NumPy's default source of random bits. */
export const PCG64 = callable(PCG64Class);
export type PCG64 = PCG64Class;
/** NumPy's older generator, on MT19937. */
export const RandomState = callable(RandomStateClass);
export type RandomState = RandomStateClass;
/** Turns a seed into the state of a generator, and into seeds for independent ones. */
export const SeedSequence = callable(SeedSequenceClass);
export type SeedSequence = SeedSequenceClass;
