/** What the plots of Ω(f) have in common. */

import { logRange, type PlotSpec, type Point, type Series } from '../figures/plotFigure';
import { type Estimate, hertz, isDetected, significant, withError } from '../ui/numbers';

export interface Measured {
  x: number;
  span?: readonly [number, number];
  omega: Estimate;
}

export function estimatesAndLimits(
  bands: readonly Measured[],
  label: string,
  colour: Series['colour'] = 'accent',
  limitLabel = '95% limit',
): Series[] {
  const isSeen = ({ omega }: Measured) => isDetected(omega);
  const estimates = bands
    .filter(isSeen)
    .map(({ omega, ...at }) => ({ ...at, y: omega.estimate, error: omega.sigma }));
  const limits = bands
    .filter((band) => !isSeen(band))
    .map(({ omega, ...at }) => ({ ...at, y: omega.limits.flat }));
  return [
    { label, mark: 'dots', colour, points: estimates },
    { label: limitLabel, mark: 'limits', colour, points: limits },
  ];
}

export function curve(label: string, points: readonly (readonly [number, number])[]): Series {
  return { label, mark: 'dashes', colour: 'contrast', points: points.map(([x, y]) => ({ x, y })) };
}

export function omegaPlot(title: string, summary: string, all: readonly Series[]): PlotSpec {
  const series = all.filter(({ points }) => points.some(({ y }) => y > 0));
  const points = series.flatMap((each) => each.points);
  const frequencies = points.flatMap(({ x, span }) => span ?? x).filter((frequency) => frequency > 0);
  const range =
    frequencies.length > 0
      ? ([0.9 * Math.min(...frequencies), 1.1 * Math.max(...frequencies)] as const)
      : ([18, 1900] as const);
  return {
    title,
    summary,
    x: { label: 'Frequency (Hz)', range, log: true },
    y: { label: 'Energy density Ω', range: logRange(points.map(({ y }) => y)), log: true },
    series,
    height: 380,
  };
}

export function describeOmega({ x, y, low, error, span }: Point, { label }: Series): string {
  const where = span ? `from ${hertz(span[0])} to ${hertz(span[1])} Hz` : `at ${hertz(x)} Hz`;
  if (low !== undefined) return `${label}: ${significant(low)} to ${significant(y)} ${where}`;
  return `${label}: ${error ? withError(y, error) : significant(y)} ${where}`;
}
