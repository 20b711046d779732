/** Lines on a drawn sky. */

import type { Vector } from '../sky/vectors';
import type { Point } from './sketch';

/** A closed ring of directions, in the stretches that do not cross the oval's edge. */
export function stretchesOf(ring: readonly Vector[], place: (direction: Vector) => Point): Point[][] {
  const stretches: Point[][] = [];
  let last: Vector | undefined;
  for (const direction of [...ring, ...ring.slice(0, 1)]) {
    const crossesEdge = last && direction[0] < 0 && direction[1] * last[1] < 0;
    if (!last || crossesEdge) stretches.push([]);
    stretches.at(-1)?.push(place(direction));
    last = direction;
  }
  return stretches;
}
