/** How far a run over arrays on disk has come. */
export interface Progress {
  /** From 0 to 1, with each pass over the data counted alike. */
  readonly fraction: number;
  /** The pass that is running, from 1, and how many there are. */
  readonly pass: number;
  readonly passes: number;
}

/** A run that is over sooner is never reported, and a longer one this often. */
const INTERVAL_MS = 100;

/** Tells `listener` of a plan's progress. The passes are its steps that touch a file. */
export class Reporter {
  private pass = 0;
  private due = performance.now() + INTERVAL_MS;
  private hasReported = false;

  constructor(
    private readonly listener: (progress: Progress) => void,
    private readonly passes: number,
  ) {}

  /** Begins the next pass, and gives the function that takes the share of it that is done. */
  next(): (done: number) => void {
    const pass = Math.min(++this.pass, this.passes);
    return (done) => {
      if (performance.now() < this.due || (done === 1 && pass === this.passes)) return;
      this.hasReported = true;
      this.listener({ fraction: (pass - 1 + done) / this.passes, pass, passes: this.passes });
      this.due = performance.now() + INTERVAL_MS;
    };
  }

  finish(): void {
    if (this.hasReported) this.listener({ fraction: 1, pass: this.passes, passes: this.passes });
  }
}
