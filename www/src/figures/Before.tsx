/** A change keeps its "before" in sight, as a small map in the corner of the large one. */

import { useMemo, useRef } from 'preact/hooks';
import { reachOf, type SkyLayer, scaleOf } from '../sky/colours';
import type { Camera } from '../sky/projection';
import { gesture } from '../state/gesture';
import { SKY } from '../words/frame';
import { Canvas } from './Canvas';
import { skyFigure } from './skyFigure';

/** Past this ratio one scale would show one of two maps as blank. */
const WIDEST_SHARED_SCALE = 10;

/** The layer as it was before the last gesture that changed it. `kind` tells maps that cannot be compared. */
export function useBefore(layer: SkyLayer | null, kind: string): SkyLayer | null {
  const held = useRef({ kind, layer, before: null as SkyLayer | null, gesture: gesture() });
  const last = held.current;
  if (kind !== last.kind || !layer || !last.layer)
    held.current = { kind, layer, before: null, gesture: gesture() };
  else if (layer.values !== last.layer.values)
    held.current = {
      kind,
      layer,
      before: gesture() === last.gesture ? last.before : last.layer,
      gesture: gesture(),
    };
  return held.current.before;
}

interface Props {
  small: SkyLayer;
  large: SkyLayer;
  camera: Camera;
  /** Whether the large map is the earlier one. */
  isSwapped: boolean;
  onSwap(): void;
}

export function Thumbnail({ small, large, camera, isSwapped, onSwap }: Props) {
  const name = isSwapped ? SKY.now : SKY.before;
  const reach = scaleOf(large).high;
  const ratio = reach / reachOf(small.values);
  const isApart = ratio > 0 && Number.isFinite(ratio) && Math.max(ratio, 1 / ratio) > WIDEST_SHARED_SCALE;
  const figure = useMemo(
    () => skyFigure(name, { ...small, reach: isApart ? undefined : reach }, camera, 'none'),
    [name, small, isApart, reach, camera],
  );
  return (
    <button
      type="button"
      class={`quiet thumbnail ${camera.shape}`}
      data-picture="none"
      aria-pressed={isSwapped}
      onClick={onSwap}
    >
      <Canvas figure={figure} aria-hidden />
      {isApart ? SKY.rescaled(name, ratio) : name}
    </button>
  );
}
