import * as glue from '../../wasm/story.js';
import { STORY } from '../generated/skyhum';
import type { Vector } from '../sky/vectors';
import { serve } from './serve';

type Samples = Float32Array;

/** The binary is sampled from this long before it merges until as long after. */
const ORBIT_REACH_S = 0.3;
const ORBIT_RATE_HZ = 4000;

/** The module returns several lists as one. */
function cut(values: Samples, count: number): Samples[] {
  const length = values.length / count;
  return Array.from({ length: count }, (_, part) => values.slice(part * length, (part + 1) * length));
}

function triples(values: ArrayLike<number>): Vector[] {
  const at = (place: number) => values[place] ?? 0;
  return Array.from({ length: values.length / 3 }, (_, row) => [
    at(3 * row),
    at(3 * row + 1),
    at(3 * row + 2),
  ]);
}

const methods = {
  sounds: (signals: readonly Samples[], raiseHz: number) =>
    signals.map((signal) => glue.sound(signal, raiseHz)),
  /** Each pair is Hanford's and Livingston's. An orbit is an angle, a separation and a wave. */
  merger() {
    const signals = cut(glue.mergerSignals(), 2);
    const times = Float64Array.from(
      { length: 2 * ORBIT_REACH_S * ORBIT_RATE_HZ },
      (_, step) => step / ORBIT_RATE_HZ - ORBIT_REACH_S,
    );
    return {
      signals,
      sounds: signals.map((signal) => glue.sound(signal, 0)),
      arrivals: [...glue.mergerArrivals()],
      orbits: triples(glue.mergerOrbit(times)),
      orbitReach: ORBIT_REACH_S,
    };
  },
  shell(distance: number) {
    const [values, length] = [glue.shell(distance), STORY.humSeconds * STORY.signalRateHz];
    return { distance, signal: values.slice(0, length), timesAndTurns: values.slice(length) };
  },
  listening(hasHum: boolean) {
    const [hanford, livingston, means, errors] = cut(glue.listening(hasHum), 4) as [
      Samples,
      Samples,
      Samples,
      Samples,
    ];
    return { hasHum, signals: [hanford, livingston], means, errors };
  },
  /** The ring is that of the lag that was measured, and knows nothing else of the source. */
  bearing(hours: number, source: readonly [number, number]) {
    const correlation = glue.correlation(hours, ...source);
    const lag = glue.bestLag(correlation);
    return { source, correlation, lag, ring: triples(glue.ring(hours, lag)) };
  },
  day(source: readonly [number, number], nside: number) {
    const maps = cut(glue.growingMap(...source, nside), STORY.moments);
    const rings = maps.map((_, moment) => {
      const hours = (24 * moment) / STORY.moments;
      return triples(glue.ring(hours, glue.delay(hours, ...source)));
    });
    return { source, maps, rings };
  },
};

export type StoryApi = typeof methods;
export type Answer<Name extends keyof StoryApi> = ReturnType<StoryApi[Name]>;

serve(glue, methods);
