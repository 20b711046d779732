/** Scene 6: a painted sky, blurred and sharpened. */

import { LayerMap } from '../panels/LayerMap';
import { BrushTools, stroke } from '../panels/painting';
import { isBlank } from '../sky/brush';
import { reachOf } from '../sky/colours';
import type { Vector } from '../sky/vectors';
import { FIRST_SIMULATION } from '../state/jobs';
import { useMap } from '../state/results';
import { setSimulation, setView, simulation } from '../state/store';
import { PAINT } from '../words/story';

function paint(places: Vector[]): void {
  setView({ scene: 6 });
  stroke(places);
}

export function PaintFigure() {
  const map = useMap();
  const isSilent = isBlank(simulation.value.sky);
  const plain = { map, colourKey: 'none', isNonnegative: true, isBare: true } as const;
  const heading = (
    <div class="row tight spread grow">
      <h3>{PAINT.painted}</h3>
      <BrushTools>
        {isSilent && (
          <button type="button" onClick={() => setSimulation({ sky: FIRST_SIMULATION.sky })}>
            {PAINT.restore}
          </button>
        )}
      </BrushTools>
      <span class="unseen">{PAINT.keys}</span>
    </div>
  );
  return (
    <div class="painting">
      <LayerMap {...plain} layer="true" title={PAINT.painted} heading={heading} onStroke={paint} />
      {/* The dirty map is brightest where the detectors hear best, which would need explaining. The radiometer
          piles a pixel's neighbours into it, so it can share only the colours. */}
      <LayerMap
        {...plain}
        layer="radiometer"
        title={PAINT.blurred}
        heading={<h3>{isSilent ? PAINT.silent : PAINT.blurred}</h3>}
        reach={reachOf(map?.layers.radiometer)}
      />
      <LayerMap
        {...plain}
        layer="clean"
        title={PAINT.sharpened}
        heading={<h3>{isSilent ? PAINT.silent : PAINT.sharpened}</h3>}
        reach={reachOf(map?.layers.true)}
      />
    </div>
  );
}
