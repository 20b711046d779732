/** The Spectrum view and the fits turn to the data that were opened. */

import type { Bands } from '../generated/skyhum';
import { FIT_JOBS, FITS, sourceOf } from '../state/fits';
import { adaptiveBands, bandCount, FIRST_BAND_COUNT } from '../state/jobs';
import { setBands, setJob, setSource, setView, slot, state, view } from '../state/store';
import type { DataSet } from './library';

/** A band is no narrower than a digest's panels, and most bands crowd into a small part of the range. */
const HERTZ_PER_BAND = 30;
/** The controls offer no fewer, so a smaller count was set for narrow data. */
const FEWEST_OFFERED_BANDS = 5;

function suited(bands: Bands, usual: number, sets: readonly DataSet[]): Bands {
  const ends = sets.flatMap(({ facts }) => facts.range_hz);
  const most = Math.max(1, Math.floor((Math.max(...ends) - Math.min(...ends)) / HERTZ_PER_BAND));
  const count = Math.min(most, bandCount(bands) < FEWEST_OFFERED_BANDS ? usual : bandCount(bands));
  return count === bandCount(bands) ? bands : adaptiveBands(count, bands.alpha);
}

/** The view that is in sight stays as the person has it, unless the data were `droppedOnIt`. */
export function follow(sets: readonly DataSet[], droppedOnIt = false): void {
  if (droppedOnIt || view.peek().tab !== 'spectrum') {
    setView({ source: 'data' });
    setBands({ bands: suited(state.peek().bands, FIRST_BAND_COUNT, sets) });
  }
  for (const kind of FITS) {
    const [fit, start] = [state.peek().jobs[kind], FIT_JOBS[kind]];
    if (fit.forecast || (kind === slot.peek() && !droppedOnIt)) continue;
    const bands = fit.bands && start.bands && suited(fit.bands, start.bands.count, sets);
    // A joint fit of one band would be no fit.
    if (bands && bandCount(bands) < 2 && kind !== slot.peek()) continue;
    if (bands) setJob({ bands }, kind);
    if (sourceOf(fit) !== 'data') setSource('data', undefined, kind);
  }
}
