// A plain, eager, unfused array: the reference for random programs. It shares no code with numfuse.
// An array is a list of cells, so a view is just another list of the same cells.

export const ROUND = {
  f8: (x) => x,
  f4: Math.fround,
  i8: (x) => Math.trunc(x) + 0,
  i4: (x) => x | 0,
  i2: (x) => (x << 16) >> 16,
  u1: (x) => x & 255,
};

const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

function* indicesOf(shape) {
  const index = shape.map(() => 0);
  for (let left = sizeOf(shape); left > 0; left--) {
    yield index;
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
}

export class Model {
  constructor(dtype, shape, cells) {
    Object.assign(this, { dtype, shape, cells });
  }

  static from(dtype, shape, valueAt) {
    return new Model(
      dtype,
      shape,
      Array.from(indicesOf(shape), (index, flat) => ({ value: ROUND[dtype](valueAt(index, flat)) })),
    );
  }

  get values() {
    return this.cells.map(({ value }) => value);
  }

  /** Broadcasts: leading indices, and those on an axis of length 1, are ignored. */
  cell(index) {
    const skipped = index.length - this.shape.length;
    return this.cells[
      this.shape.reduce((flat, extent, axis) => flat * extent + (extent === 1 ? 0 : index[skipped + axis]), 0)
    ];
  }

  view(shape, source) {
    return new Model(
      this.dtype,
      shape,
      Array.from(indicesOf(shape), (index) => this.cell(source(index))),
    );
  }

  pick(axis, positions) {
    return this.view(this.shape.with(axis, positions.length), (index) => index.with(axis, positions[index[axis]]));
  }

  swap(a, b) {
    const swapped = (list) => list.with(a, list[b]).with(b, list[a]);
    return this.view(swapped(this.shape), swapped);
  }

  copy(dtype = this.dtype, shape = this.shape) {
    return Model.from(dtype, shape, (_, flat) => this.cells[flat].value);
  }

  /** The values along `axis` through `index`. */
  line(axis, index) {
    return Array.from({ length: this.shape[axis] }, (_, at) => this.cell(index.with(axis, at)).value);
  }

  reduce(dtype, axis, fold) {
    return Model.from(dtype, this.shape.with(axis, 1), (index) => fold(this.line(axis, index)));
  }

  assign(source) {
    const values = Array.from(indicesOf(this.shape), (index) => source.cell(index).value);
    for (const [flat, value] of values.entries()) this.cells[flat].value = ROUND[this.dtype](value);
  }
}

export function commonShape(a, b) {
  const [long, short] = a.length >= b.length ? [a, b] : [b, a];
  const padded = [...long.slice(short.length).fill(1), ...short];
  const fits = long.every((extent, axis) => extent === padded[axis] || extent === 1 || padded[axis] === 1);
  return fits ? long.map((extent, axis) => (extent === 1 ? padded[axis] : extent)) : undefined;
}

export const zip = (a, b, f) =>
  Model.from(a.dtype, commonShape(a.shape, b.shape), (index) => f(a.cell(index).value, b.cell(index).value));
