// The cache of statements. Each instruction leads from one form to the next, as V8 finds an object's hidden class, so
// writing a statement down is also looking it up.

import type { Instruction } from '../../compiler/statement.js';
import { bool, type DType } from '../../compiler/types/dtype.js';
import type { StatementKernel } from '../run/statement.js';

/** A form takes about 100 bytes, and a kernel as much as this many forms. */
const KERNEL_WEIGHT = 200;
/** About 20 MB. A program that gets there starts afresh. */
const MAX_WEIGHT = 200_000;

let weight = 0;

export class Form implements Instruction {
  kernel: StatementKernel | undefined = undefined;
  private first: Form | undefined = undefined;
  private sibling: Form | undefined = undefined;

  constructor(
    readonly parent: Form | undefined,
    readonly word: string,
    readonly dtype: DType,
    readonly detail: number | string,
  ) {}

  /** This form with one more instruction. */
  next(word: string, dtype: DType, detail: number | string): Form {
    let form = this.first;
    while (form && (form.word !== word || form.dtype !== dtype || form.detail !== detail)) form = form.sibling;
    return form ?? this.add(word, dtype, detail);
  }

  instructions(): Instruction[] {
    const all: Instruction[] = [];
    for (let form: Form = this; form.parent; form = form.parent) all.push(form);
    return all.reverse();
  }

  keep(kernel: StatementKernel): StatementKernel {
    weight += KERNEL_WEIGHT;
    this.kernel = kernel;
    return kernel;
  }

  private add(word: string, dtype: DType, detail: number | string): Form {
    const form = new Form(this, word, dtype, detail);
    form.sibling = this.first;
    this.first = form;
    weight++;
    return form;
  }
}

let root = new Form(undefined, '', bool, 0);

/** The form of no instructions. */
export function emptyForm(): Form {
  if (weight > MAX_WEIGHT) {
    root = new Form(undefined, '', bool, 0);
    weight = 0;
  }
  return root;
}
