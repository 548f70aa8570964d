/** What the compiler knows of the machine that a kernel is for. */
export interface Target {
  readonly name: TargetName;
  readonly backend: 'js' | 'wasm' | 'native';
  readonly vectorBytes: number;
  /** How many vector registers it has. */
  readonly registers: number;
  /** Whether it can multiply and add with one rounding. Only the matrix product does. */
  readonly hasFma: boolean;
}

export type TargetName = 'js' | 'simd128' | 'relaxed128' | 'avx2' | 'avx512';

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  // JavaScript has no vectors. It plans as WebAssembly does, for which it often stands in.
  js: { name: 'js', backend: 'js', vectorBytes: 16, registers: 16, hasFma: false },
  simd128: { name: 'simd128', backend: 'wasm', vectorBytes: 16, registers: 16, hasFma: false },
  relaxed128: { name: 'relaxed128', backend: 'wasm', vectorBytes: 16, registers: 16, hasFma: true },
  avx2: { name: 'avx2', backend: 'native', vectorBytes: 32, registers: 16, hasFma: true },
  avx512: { name: 'avx512', backend: 'native', vectorBytes: 64, registers: 32, hasFma: true },
};

/** Thrown for a program that is too large for a native target, or that the system gives no executable memory. It then runs as WebAssembly. */
export class Unsupported extends Error {}

/** A product's tile is chosen while it is planned. To find the `best` target takes time, so small ones take what is `likely`. */
export interface ProductTargets {
  likely(): Target;
  best(): Target;
}

/** For a plan that other machines must be able to make too. */
export const PORTABLE: ProductTargets = { likely: () => TARGETS.simd128, best: () => TARGETS.simd128 };
