import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { alphaName, fileSize, quoted, significant, superscript, withError } from '../../src/ui/numbers';

test.each([
  [1.136e-9, '1.14×10⁻⁹'],
  [-2e-48, '−2.00×10⁻⁴⁸'],
  [9.999e-10, '1.00×10⁻⁹'],
  [7.0712, '7.07'],
  [0.09996, '0.100'],
  [12345, '1.23×10⁴'],
  [0, '0'],
  [Number.NaN, '–'],
])('%d is printed as %s', (value, text) => {
  expect(significant(value)).toBe(text);
});

test('an estimate and its error share a power of ten and their last decimal place', () => {
  expect(withError(1.136e-9, 7.512e-9)).toBe('(1.1 ± 7.5)×10⁻⁹');
  expect(withError(-1.308e-9, 9.36e-10)).toBe('(−1.31 ± 0.94)×10⁻⁹');
  expect(withError(-1e-15, 1e-9)).toBe('(0.0 ± 1.0)×10⁻⁹');
});

test('indices and sizes are printed as people write them', () => {
  expect([0, 2 / 3, 3, -1 / 3, 1.5].map(alphaName)).toEqual(['0', '2/3', '3', '−1/3', '1.5']);
  expect([0, 27840, 1.177e9].map(fileSize)).toEqual(['0 bytes', '27.8 kB', '1.18 GB']);
});

test('an Ω is quoted with the digits that the program prints', () => {
  const cases = JSON.parse(
    readFileSync(new URL('../../../tests/samples/quoted.json', import.meta.url), 'utf8'),
  );
  for (const [estimate, sigma, flat, printed] of cases) {
    const expected = printed
      .replace(/e(.*)/, (_, exponent) => `×10${superscript(Number(exponent))}`)
      .replace('-', '−');
    expect(quoted({ estimate, sigma, limits: { flat } })).toBe(expected);
  }
});
