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

export function refuse(name: ErrorName, message: string): never {
  throw new NumfuseError(name, message);
}

/** States a fact that only a bug in numfuse can make false. */
export function invariant(holds: unknown, fact: string): asserts holds {
  if (!holds) throw new Error(`numfuse has a bug: expected that ${fact}`);
}
