import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

const c = (re, im) => ({ re, im });
const z = () => np.array([c(1, 2), c(-3, 4), c(0, -1)]);
const { PI } = Math;
const apply = (name, x) => Reflect.get(np, name)(x);
const near = (x) => (Number.isFinite(x) ? expect.closeTo(x, 11) : x);

onEachBackend('complex numbers', () => {
  gives([
    [() => z().mul(c(0, 1)), ['complex128', [c(-2, 1), c(-4, -3), c(1, 0)]]],
    [() => np.array([c(-5, 10)]).div(c(1, 2)), ['complex128', [c(3, 4)]]],
    [() => z().astype('c8').pow(2).at(':2'), ['complex64', [c(-3, 4), c(-7, -24)]]],
    [() => np.abs(z().astype('>c8').at('1:')), ['float32', [5, 1]]],
    [() => z().sum(), ['complex128', c(-2, 5)]],
    [() => z().prod(), ['complex128', c(-2, 11)]],
    [() => z().cumprod(), ['complex128', [c(1, 2), c(-11, -2), c(-2, 11)]]],
    [() => z().max(), ['complex128', c(1, 2)]],
    [() => z().argmin(), ['int64', 1]],
    [() => z().at(':2').var(), ['float64', 5]],
    [() => np.vdot(z(), z()), ['complex128', c(31, 0)]],
    [() => after(z(), (a) => np.imag(a).set('...', 7)).at(0), ['complex128', c(1, 7)]],
  ]);

  it.each([
    ['sqrt', c(-4, 0), c(0, 2)],
    ['sqrt', c(-4, -0), c(0, -2)],
    ['sqrt', c(NaN, Infinity), c(Infinity, Infinity)],
    ['exp', c(Infinity, NaN), c(Infinity, NaN)],
    ['exp', c(-Infinity, Infinity), c(0, 0)],
    ['log', c(-1, -0), c(0, -PI)],
    ['log', c(1.7e308, 1.7e308), c(Math.log(1.7e308) + Math.LN2 / 2, PI / 4)],
    ['cosh', c(0, Infinity), c(NaN, 0)],
    ['tanh', c(Infinity, NaN), c(1, 0)],
    ['tanh', c(30, 1.7e308), c(1, 0)],
    ['arcsin', c(Infinity, 1), c(PI / 2, Infinity)],
    ['arccos', c(-Infinity, Infinity), c((3 * PI) / 4, -Infinity)],
    ['arctan', c(1.7e308, 0), c(PI / 2, 0)],
    ['arctanh', c(1, 1e-200), c(Math.log(2e200) / 2, PI / 4)],
    ['sign', c(3, -Infinity), c(0, -1)],
  ])('%s of %o is %o', (name, x, { re, im }) => expect(apply(name, [x]).item()).toEqual(c(near(re), near(im))));

  it('keeps a finite part of an exponential whose magnitude overflows', () => {
    expect(np.exp([c(710, 1)]).item().re / Math.exp(709)).toBeCloseTo(Math.E * Math.cos(1), 11);
  });

  it.each(['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'])('%s undoes its inverse', (name) => {
    const part = fc.integer({ min: -400, max: 400 }).map((n) => n / 100 + 0.005);
    fc.assert(
      fc.property(part, part, (re, im) => {
        expect(apply(name, apply(`arc${name}`, [c(re, im)])).item()).toEqual(c(near(re), near(im)));
      }),
      SEEDED,
    );
  });

  refuses([[() => np.floor(z()), 'TypeError', 'complex128']]);
});
