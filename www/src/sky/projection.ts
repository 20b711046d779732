import type { Frame } from '../generated/skyhum';
import { clamp } from '../ui/numbers';
import { type Axes, along, dot, FRAME_AXES, fromDegrees, type Vector } from './vectors';

/** How the sky is shown. `centre` is the longitude and latitude that the globe faces. */
export interface Camera {
  shape: 'mollweide' | 'globe';
  frame: Frame;
  centre: readonly [number, number];
}

/** The whole sky as an oval. */
export const FLAT: Camera = { shape: 'mollweide', frame: 'equatorial', centre: [0, 0] };

/** The sky on the unit disc, x to the right and y up. It is seen from inside, so east is to the left. */
export interface Projection {
  /** Width over height of the drawn disc. */
  aspect: number;
  /** Null on the far side of a globe. */
  toDisc(direction: Vector): [number, number] | null;
  /** The directions along one height of the disc. Points outside it give the rim's. */
  row(y: number): (x: number) => Vector;
}

export function projectionOf({ shape, frame, centre: [longitude, latitude] }: Camera): Projection {
  if (shape === 'mollweide') return mollweide(FRAME_AXES[frame]);
  return globe([
    fromDegrees(frame, longitude, latitude),
    fromDegrees(frame, longitude + 90, 0),
    fromDegrees(frame, longitude, latitude + 90),
  ]);
}

function mollweide(axes: Axes): Projection {
  return {
    aspect: 2,
    toDisc(direction) {
      const longitude = Math.atan2(dot(axes[1], direction), dot(axes[0], direction));
      const theta = auxiliaryAngle(dot(axes[2], direction));
      return [(-longitude / Math.PI) * Math.cos(theta), Math.sin(theta)];
    },
    row(y) {
      const theta = Math.asin(clamp(y, -1, 1));
      const height = (2 * theta + Math.sin(2 * theta)) / Math.PI;
      const [radius, halfWidth] = [Math.sqrt(Math.max(0, 1 - height * height)), Math.cos(theta)];
      return (x) => {
        const longitude = -Math.PI * clamp(x / halfWidth, -0.999999, 0.999999);
        return along(axes, radius * Math.cos(longitude), radius * Math.sin(longitude), height);
      };
    },
  };
}

/** Solves 2θ + sin 2θ = π sin(latitude) by bisection, since Newton's method stalls at the poles. */
function auxiliaryAngle(sinLatitude: number): number {
  let theta = 0;
  for (let step = Math.PI / 4; step > 1e-7; step /= 2) {
    theta += 2 * theta + Math.sin(2 * theta) < Math.PI * sinLatitude ? step : -step;
  }
  return theta;
}

function globe(axes: Axes): Projection {
  const [centre, east, north] = axes;
  return {
    aspect: 1,
    toDisc: (direction) =>
      dot(centre, direction) < 0 ? null : [-dot(east, direction), dot(north, direction)],
    row: (y) => (x) => {
      const squared = x * x + y * y;
      const shrink = squared > 1 ? 1 / Math.sqrt(squared) : 1;
      return along(axes, Math.sqrt(Math.max(0, 1 - squared)), -x * shrink, y * shrink);
    },
  };
}
