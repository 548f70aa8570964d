// The syntax of a formula. Chains are lists, so only brackets make a tree deep.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A Python int is a bigint and a float is a number, which keeps `2` and `2.0` apart. */
export type Literal = bigint | number | boolean | string | Complex | null;

export interface Link {
  readonly operator: string;
  readonly operand: Tree;
}

/** One part of `-a ** ~b ** c`. Its signs apply to the power of all that follows. */
export interface Factor {
  readonly signs: readonly string[];
  readonly base: Tree;
}

export type Trailer =
  | { readonly kind: 'attribute'; readonly name: string }
  | { readonly kind: 'index'; readonly index: Tree }
  | { readonly kind: 'call'; readonly positional: readonly Tree[]; readonly keywords: ReadonlyMap<string, Tree> };

export type Tree =
  | { readonly kind: 'literal'; readonly value: Literal }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'hole'; readonly position: number }
  | { readonly kind: 'ellipsis' }
  | { readonly kind: 'tuple' | 'list' | 'slice'; readonly items: readonly Tree[] }
  | { readonly kind: 'trailers'; readonly base: Tree; readonly trailers: readonly Trailer[] }
  | { readonly kind: 'power'; readonly factors: readonly Factor[] }
  | { readonly kind: 'arithmetic' | 'comparison' | 'logic'; readonly first: Tree; readonly links: readonly Link[] }
  | { readonly kind: 'not'; readonly count: number; readonly operand: Tree }
  | { readonly kind: 'choice'; readonly cases: readonly { value: Tree; test: Tree }[]; readonly otherwise: Tree };
