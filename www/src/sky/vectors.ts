import { type Frame, GALACTIC_AXES } from '../generated/skyhum';
import { fixed } from '../ui/numbers';

/** A unit vector, on equatorial axes unless its name says otherwise. */
export type Vector = readonly [number, number, number];
export type Axes = readonly [Vector, Vector, Vector];

export const DEGREE = Math.PI / 180;

export const FRAME_AXES: Record<Frame, Axes> = {
  equatorial: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  galactic: GALACTIC_AXES,
};

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function along([x, y, z]: Axes, a: number, b: number, c: number): Vector {
  return [a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]];
}

export function fromDegrees(frame: Frame, longitude: number, latitude: number): Vector {
  const [lon, lat] = [longitude * DEGREE, latitude * DEGREE];
  return along(
    FRAME_AXES[frame],
    Math.cos(lat) * Math.cos(lon),
    Math.cos(lat) * Math.sin(lon),
    Math.sin(lat),
  );
}

/** Longitude in 0..360, and latitude. */
export function toDegrees(frame: Frame, direction: Vector): [number, number] {
  const axes = FRAME_AXES[frame];
  const [x, y, z] = [dot(axes[0], direction), dot(axes[1], direction), dot(axes[2], direction)];
  return [(Math.atan2(y, x) / DEGREE + 360) % 360, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
}

export function positionName(frame: Frame, direction: Vector): string {
  const [longitude, latitude] = toDegrees(frame, direction);
  const [first, second] = frame === 'galactic' ? ['l', 'b'] : ['RA', 'Dec'];
  return `${first} ${fixed(longitude, 1)}°, ${second} ${latitude >= 0.05 ? '+' : ''}${fixed(latitude, 1)}°`;
}
