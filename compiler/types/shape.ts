export type Shape = readonly number[];

export const NO_AXES: Shape = [];

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  if (a.length === 1) return a[0] === b[0];
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

/** The strides of `shape` laid out in C order, with `unit` between neighbours on the last axis. */
export function denseStrides(shape: Shape, unit: number): number[] {
  // A literal is much quicker to make than a copy.
  if (shape.length < 3) return shape.length === 2 ? [unit * (shape[1] || 1), unit] : shape.length === 1 ? [unit] : [];
  const strides = shape.slice();
  for (let axis = shape.length - 1, stride = unit; axis >= 0; axis--) {
    strides[axis] = stride;
    stride *= shape[axis] || 1;
  }
  return strides;
}

/** Whether `strides` walk `shape` in C order without gaps. */
export function isDense(shape: Shape, strides: readonly number[], unit: number): boolean {
  for (let axis = shape.length - 1, stride = unit; axis >= 0; axis--) {
    if (shape[axis] !== 1 && strides[axis] !== stride) return shape.includes(0);
    stride *= shape[axis];
  }
  return true;
}

/** The strides that read an array of `shape` as if it had the larger shape `target`. */
export function broadcastStrides<S>(shape: readonly S[], strides: readonly S[], target: readonly S[]): (S | 0)[] {
  const added = target.length - shape.length;
  return target.map((_, axis) => (axis < added || shape[axis - added] === 1 ? 0 : strides[axis - added]));
}

/** The same walk with the fewest axes: those of extent 1 dropped, and neighbours joined where no gap lies between. */
export function coalesce(shape: Shape, strides: readonly number[]): { shape: number[]; strides: number[] } {
  const joined = { shape: [] as number[], strides: [] as number[] };
  shape.forEach((extent, axis) => {
    if (extent === 1) return;
    const last = joined.shape.length - 1;
    if (last >= 0 && joined.strides[last] === strides[axis] * extent) {
      joined.shape[last] *= extent;
      joined.strides[last] = strides[axis];
    } else {
      joined.shape.push(extent);
      joined.strides.push(strides[axis]);
    }
  });
  return joined;
}

/** As Python writes a tuple. */
export const showShape = (shape: Shape): string => (shape.length === 1 ? `(${shape[0]},)` : `(${shape.join(', ')})`);

/** A whole number as V8's small integer, if it is one. A single boxed extent would slow the arithmetic on all shapes. */
export const asInteger = (whole: number): number => ((whole | 0) === whole ? whole | 0 : whole);
