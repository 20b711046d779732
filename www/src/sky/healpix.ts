/**
 * Where RING pixels lie (Górski et al. 2005, section 4), for drawing and pointing only. Dragging a globe
 * looks up every screen pixel on each frame, which cannot wait for a worker.
 */

import type { Vector } from './vectors';

export function nsideOf(values: ArrayLike<number>): number {
  return Math.sqrt(values.length / 12);
}

export function pixelAt(nside: number, direction: Vector): number {
  const z = direction[2];
  const quarters = (Math.atan2(direction[1], direction[0]) / (Math.PI / 2) + 4) % 4;
  if (Math.abs(z) <= 2 / 3) {
    const rising = Math.floor(nside * (0.5 + quarters - 0.75 * z));
    const falling = Math.floor(nside * (0.5 + quarters + 0.75 * z));
    const row = nside + rising - falling;
    const step = (rising + falling - nside + (row & 1) + 1) >> 1;
    return 2 * nside * (nside - 1) + 4 * nside * row + (step % (4 * nside));
  }
  const reach = nside * Math.sqrt(3 * Math.max(0, 1 - Math.abs(z)));
  const across = quarters % 1;
  const ring = Math.floor(across * reach) + Math.floor((1 - across) * reach) + 1;
  const step = Math.floor(quarters * ring) % (4 * ring);
  return z > 0 ? 2 * ring * (ring - 1) + step : 12 * nside * nside - 2 * ring * (ring + 1) + step;
}

export function pixelCentre(nside: number, pixel: number): Vector {
  const [pixels, cap] = [12 * nside * nside, 2 * nside * (nside - 1)];
  if (pixel >= pixels - cap) {
    const [x, y, z] = pixelCentre(nside, pixels - 1 - pixel);
    return [x, -y, -z];
  }
  if (pixel < cap) {
    const ring = Math.floor((1 + Math.sqrt(1 + 2 * pixel)) / 2);
    return onRing(1 - (ring / nside) ** 2 / 3, (pixel - 2 * ring * (ring - 1) + 0.5) / (4 * ring));
  }
  const row = Math.floor((pixel - cap) / (4 * nside));
  const step = ((pixel - cap) % (4 * nside)) + (row & 1 ? 0 : 0.5);
  return onRing((2 / 3) * (1 - row / nside), step / (4 * nside));
}

function onRing(z: number, turns: number): Vector {
  const radius = Math.sqrt(1 - z * z);
  return [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns), z];
}
