/** The parts of `exp(-2πi k / n)`. Whole quarter turns come off first, so that they are exact and the angle is small. */
export function unitRoot(k: number, n: number): [cos: number, sin: number] {
  const quarters = Math.round((4 * k) / n);
  const angle = (Math.PI * (4 * k - quarters * n)) / (2 * n);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turn = quarters & 3;
  return turn === 0 ? [cos, 0 - sin] : turn === 1 ? [0 - sin, -cos] : turn === 2 ? [-cos, sin] : [sin, cos];
}
