/** The names that NumPy gives its refusals. */
export type ErrorName =
  | 'AssertionError'
  | 'AttributeError'
  | 'AxisError'
  | 'EOFError'
  | 'FileNotFoundError'
  | 'KeyError'
  | 'OSError'
  | 'IndexError'
  | 'LinAlgError'
  | 'MemoryError'
  | 'NameError'
  | 'OverflowError'
  | 'RuntimeError'
  | 'SyntaxError'
  | 'TypeError'
  | 'ValueError'
  | 'ZeroDivisionError';

/** Every refusal of numfuse. Its `name` is the one NumPy would raise: `ValueError`, `IndexError`, `TypeError`… */
export class NumfuseError extends Error {
  override readonly name: ErrorName;

  constructor(name: ErrorName, message: string) {
    super(message);
    this.name = name;
  }
}

/** More than lie between a call and a refusal, also in a deep graph. */
const OWN_FRAMES = 90;

export function refuse(name: ErrorName, message: string): never {
  const limit = Error.stackTraceLimit;
  // The ten frames that V8 keeps may all be ours. Where `Error` is frozen, they have to do.
  if (limit > 0) Reflect.set(Error, 'stackTraceLimit', limit + OWN_FRAMES);
  const error = new NumfuseError(name, message);
  if (limit > 0) Reflect.set(Error, 'stackTraceLimit', limit);
  throw error;
}

/** States a fact that only a bug in numfuse can make false. */
export function invariant(holds: unknown, fact: string): asserts holds {
  if (!holds) throw new Error(`numfuse has a bug: expected that ${fact}`);
}
