import { refuse } from '../../../compiler/errors.js';

/** How arrays are written as text. The names, defaults and meanings are NumPy's. */
export interface PrintOptions {
  /** Digits after a float's point, from 0 to 10000; `floatmode` says whether it is a limit or a count. Default 8. */
  precision: number;
  /** An array with more elements than this shows only its edges; `Infinity` shows everything. Default 1000. */
  threshold: number;
  /** How many entries a summarised array keeps at each end of each axis. Default 3. */
  edgeitems: number;
  /** The column at which rows wrap; `Infinity` never wraps. Default 75. */
  linewidth: number;
  /** Keeps tiny or widely spread floats out of scientific notation. Huge ones still use it. Default `false`. */
  suppress: boolean;
  /** The text for NaN. Default `'nan'`. */
  nanstr: string;
  /** The text for infinity, without its sign. Default `'inf'`. */
  infstr: string;
  /** What goes before a number that is not negative: nothing (`'-'`, the default), a plus or a space. */
  sign: '-' | '+' | ' ';
  /**
   * How many digits each float gets after its point:
   * - `'maxprec'` (the default): enough to identify it, up to `precision`;
   * - `'maxprec_equal'`: as many as the longest element gets under `'maxprec'`;
   * - `'unique'`: enough to identify it, whatever `precision` is;
   * - `'fixed'`: always `precision`.
   */
  floatmode: 'maxprec' | 'maxprec_equal' | 'unique' | 'fixed';
}

interface Rule {
  readonly type: 'number' | 'boolean' | 'string';
  /** Completes "must be …" in a refusal. */
  readonly wanted: string;
  readonly allows?: (value: unknown) => boolean;
}

/** Far more digits than any float has, yet few enough to fit in a string. */
const MAX_PRECISION = 10_000;

function isCount(value: unknown, most = Infinity): boolean {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most;
}

function oneOf(...choices: string[]): Rule {
  return {
    type: 'string',
    wanted: `one of ${choices.map(quote).join(', ')}`,
    allows: (value) => choices.some((choice) => choice === value),
  };
}

function quote(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const RULES: Readonly<Record<keyof PrintOptions, Rule>> = {
  precision: {
    type: 'number',
    wanted: `a whole number from 0 to ${MAX_PRECISION}`,
    allows: (value) => isCount(value, MAX_PRECISION),
  },
  threshold: {
    type: 'number',
    wanted: 'a number of elements, or Infinity to show them all',
    allows: (value) => !Number.isNaN(value),
  },
  edgeitems: { type: 'number', wanted: 'a whole number, 0 or more', allows: (value) => isCount(value) },
  linewidth: {
    type: 'number',
    wanted: 'a whole number, 0 or more, or Infinity for no wrapping',
    allows: (value) => isCount(value) || value === Infinity,
  },
  suppress: { type: 'boolean', wanted: 'true or false' },
  nanstr: { type: 'string', wanted: 'a string' },
  infstr: { type: 'string', wanted: 'a string' },
  sign: oneOf('-', '+', ' '),
  floatmode: oneOf('maxprec', 'maxprec_equal', 'unique', 'fixed'),
};

let current: Readonly<PrintOptions> = {
  precision: 8,
  threshold: 1000,
  edgeitems: 3,
  linewidth: 75,
  suppress: false,
  nanstr: 'nan',
  infstr: 'inf',
  sign: '-',
  floatmode: 'maxprec',
};

/**
 * Changes how arrays print from now on. An option that is absent, `undefined` or `null` keeps its value.
 * If any option is unknown or invalid, the call is refused and none changes.
 *
 * @example
 * np.set_printoptions({ precision: 3, suppress: true });
 */
export function set_printoptions(options: { readonly [K in keyof PrintOptions]?: PrintOptions[K] | null } = {}): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    refuse('TypeError', `set_printoptions takes an object such as { precision: 3 }, but got ${quote(options)}`);
  }
  const next = { ...current };
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      refuse('TypeError', `there is no print option '${name}'; use one of ${Object.keys(RULES).join(', ')}`);
    }
    if (value === undefined || value === null) continue;
    const { type, wanted, allows } = RULES[name as keyof PrintOptions];
    const complaint = `the print option ${name} must be ${wanted}, but got ${quote(value)}`;
    if (typeof value !== type) refuse('TypeError', complaint);
    // To NumPy a fractional precision has the wrong type.
    if (name === 'precision' && !Number.isInteger(value)) refuse('TypeError', complaint);
    if (allows && !allows(value)) refuse('ValueError', complaint);
    Object.assign(next, { [name]: value });
  }
  current = next;
}

/** A copy of the print options in force. Pass it to `set_printoptions` later to restore them. */
export function get_printoptions(): PrintOptions {
  return { ...current };
}
