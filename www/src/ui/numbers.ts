/** Numbers as people print them. Superscripts are Unicode, so one spelling serves text and canvas. */

import { DETECTION_SIGMAS, type Limits, type OmegaEstimate } from '../generated/skyhum';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function superscript(exponent: number): string {
  return String(exponent).replace(/./g, (digit) =>
    digit === '-' ? '⁻' : SUPERSCRIPTS.charAt(Number(digit)),
  );
}

export function powerOfTen(exponent: number): string {
  return exponent === 0 ? '1' : `10${superscript(exponent)}`;
}

/** The power of ten of a value's first digit, once it is rounded to `digits` digits. */
export function exponentOf(value: number, digits = 15): number {
  return Number(value.toExponential(digits - 1).split('e')[1]);
}

export function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return text.replace('-', Number(text) === 0 ? '' : '−');
}

/** `digits` significant digits, with a power of ten where the plain number would be long. */
export function significant(value: number, digits = 3): string {
  if (value === 0) return '0';
  if (!Number.isFinite(value)) return '–';
  const exponent = exponentOf(value, digits);
  if (exponent >= -2 && exponent <= 3) return fixed(value, Math.max(0, digits - 1 - exponent));
  return `${fixed(value / 10 ** exponent, digits - 1)}×10${superscript(exponent)}`;
}

/** Two digits, as the program prints them. No model of the noise holds far enough out to tell smaller ones apart. */
export function pValue(p: number, isUpperLimit = false): string {
  if (p < 1e-9) return 'p < 10⁻⁹';
  return `p ${isUpperLimit ? '<' : '='} ${p < 1e-4 ? significant(p, 2) : Number(p.toPrecision(2))}`;
}

/** A round number with no more digits than it has. */
export function shortest(value: number): string {
  return significant(
    value,
    Number(value.toPrecision(12))
      .toExponential()
      .replace(/e.*|\D/g, '').length,
  );
}

/** An estimate and its error on one power of ten, to the error's second digit. */
export function withError(estimate: number, sigma: number): string {
  const exponent = exponentOf(Math.max(Math.abs(estimate), sigma), 2);
  const decimals = Math.min(15, exponent - exponentOf(sigma, 2) + 1);
  const [value, error] = [estimate, sigma].map((number) => fixed(number / 10 ** exponent, decimals));
  return exponent === 0 ? `${value} ± ${error}` : `(${value} ± ${error})×10${superscript(exponent)}`;
}

export type Estimate = Pick<OmegaEstimate, 'estimate' | 'sigma'> & { limits: Pick<Limits, 'flat'> };

export function isDetected({ estimate, sigma }: Pick<Estimate, 'estimate' | 'sigma'>): boolean {
  return estimate >= DETECTION_SIGMAS * sigma;
}

export function upperLimit(limit: number): string {
  return significant(limit, 2);
}

/** The program's rule for any Ω: its value from 3σ on either side of zero, and its 95% limit nearer than that. */
export function quoted({ estimate, sigma, limits }: Estimate): string {
  return isDetected({ estimate: Math.abs(estimate), sigma })
    ? withError(estimate, sigma)
    : `< ${upperLimit(limits.flat)}`;
}

/** The same after its symbol, as in `Ω < 1.4×10⁻⁸`. */
export function statement(omega: Estimate): string {
  return `Ω ${quoted(omega).replace(/^(?!<)/, '= ')}`;
}

export function hertz(frequency: number): string {
  return String(Number(frequency.toFixed(1)));
}

export function fileSize(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** step).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB'][step]}`;
}

/** A spectral index, with thirds as fractions. */
export function alphaName(alpha: number): string {
  const thirds = Math.round(alpha * 3);
  const isThird = thirds % 3 !== 0 && Math.abs(alpha * 3 - thirds) < 1e-9;
  return (isThird ? `${thirds}/3` : String(Number(alpha.toPrecision(4)))).replace('-', '−');
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
