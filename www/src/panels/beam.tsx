/** The figures and controls that show how a pair of detectors sees the sky. */

import { computed, signal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { taskFor } from '../data/library';
import type { Task } from '../engine/analysis';
import { core } from '../engine/pools';
import { Canvas } from '../figures/Canvas';
import { earthPainter } from '../figures/earth';
import type { Figure } from '../figures/figure';
import { SkyMap } from '../figures/SkyMap';
import type { SkyLayer } from '../sky/colours';
import { pixelAt, pixelCentre } from '../sky/healpix';
import { fromDegrees, toDegrees, type Vector } from '../sky/vectors';
import { detectorsOf, networkOf, pairsOf } from '../state/jobs';
import { resource } from '../state/resource';
import { mapIndex, routed, useMap } from '../state/results';
import { job, setView, simulation, slot, view } from '../state/store';
import { BEAM_HERTZ } from '../state/view';
import { Select, Slider } from '../ui/controls';
import { Icon } from '../ui/Icon';
import { clamp, significant } from '../ui/numbers';
import { Term } from '../ui/Term';
import { pairName } from '../views/names';
import { SKY } from '../words/frame';

/** Fine enough for the narrowest fringes that the slider reaches. */
const OVERLAP_NSIDE = 64;
/** No pair's overlap is larger than that of two aligned detectors toward their zenith. */
const LARGEST_OVERLAP = 0.5;
const HOURS_PER_SECOND = 2;

const detectors = computed(() => networkOf(simulation.value).detectors);
const pair = computed(() => {
  const pairs = pairsOf(detectors.value);
  return pairs.includes(view.value.pair) ? view.value.pair : (pairs[0] ?? 'H1L1');
});

/** The overlap of a pair at a sidereal time and a frequency. */
export function overlapResource(topic: string, args: () => [string, number, number] | null) {
  return resource({
    topic,
    args,
    family: () => '',
    async compute(moment, work): Promise<SkyLayer> {
      const values = await core.run('overlap', [...moment, OVERLAP_NSIDE], work);
      return { values, unit: 'Re γ', signed: true, reach: LARGEST_OVERLAP, ends: SKY.overlapEnds };
    },
  });
}

export const overlap = overlapResource('overlap', () => [pair.value, view.value.hours, view.value.hertz]);

export function useEarth(
  title: string,
  height: Figure['height'],
  ends = pair.value,
  hours = view.value.hours,
): Figure {
  const all = detectors.value;
  return useMemo(
    (): Figure => ({
      title,
      summary: `${title} at ${hours.toFixed(1)} hours of sidereal time, with the baseline ${pairName(ends)}.`,
      height,
      prepare: (surface) => earthPainter(surface, all, detectorsOf(ends), hours),
    }),
    [title, height, all, ends, hours],
  );
}

const earthHeight = (width: number) => clamp(0.6 * width, 200, 380);

export function Earth() {
  const figure = useEarth('The Earth', earthHeight);
  return (
    <section class="map" aria-label={figure.title}>
      <header>
        <h2>{figure.title}</h2>
      </header>
      <Canvas figure={figure} />
      <p class="readout">Seen from the northern sky, at right ascension 0h.</p>
    </section>
  );
}

const probe = computed(() => fromDegrees('equatorial', ...view.value.probe));

function moveProbe(direction: Vector): void {
  const [ra, dec] = toDegrees('equatorial', direction);
  setView({ probe: [Number(ra.toFixed(1)), Number(dec.toFixed(1))] });
}

export function Overlap() {
  const detail = `of ${pairName(pair.value)} at ${Math.round(view.value.hertz)} Hz`;
  return (
    <SkyMap
      title={`Overlap ${detail}`}
      heading={
        <h2>
          <Term of="overlap">Overlap</Term> {detail}
        </h2>
      }
      layer={overlap.useValue()}
      hint="Waves from the red parts move both detectors alike; from the blue, oppositely."
      onPick={moveProbe}
    />
  );
}

export function PairChoice() {
  const options = pairsOf(detectors.value).map((value) => ({ value, label: pairName(value) }));
  return (
    <Select
      label="Pair"
      value={pair.value}
      options={options}
      onChange={(value) => setView({ pair: value })}
    />
  );
}

export function Frequency({ label = 'Frequency', unit = 'Hz' }: { label?: string; unit?: string }) {
  const { hertz } = view.value;
  return (
    <Slider
      label={label}
      value={hertz}
      range={BEAM_HERTZ}
      step={2}
      text={`${Math.round(hertz)} ${unit}`}
      onChange={(value) => setView({ hertz: value })}
    />
  );
}

const isPlaying = signal(false);

/** Turns the Earth, as fast as the worker can follow. It only ever starts at a press of Play. */
function play(): () => void {
  let last = performance.now();
  let frame = requestAnimationFrame(function turn(now) {
    if (overlap.isCurrent.value && now > last) {
      const hours = view.value.hours + (HOURS_PER_SECOND * Math.min(100, now - last)) / 1000;
      setView({ hours: Number((hours % 24).toFixed(3)) });
      last = now;
    }
    frame = requestAnimationFrame(turn);
  });
  return () => {
    cancelAnimationFrame(frame);
    isPlaying.value = false;
  };
}

export function SiderealTime({ label = 'Sidereal time' }: { label?: string }) {
  const [{ hours }, playing] = [view.value, isPlaying.value];
  useEffect(() => (playing ? play() : undefined), [playing]);
  const toggle = () => {
    isPlaying.value = !playing;
  };
  return (
    <div class="row tight ends">
      <button type="button" class="primary fixed" onClick={toggle}>
        <Icon name={playing ? 'pause' : 'play'} />
        {playing ? 'Pause' : 'Play'}
      </button>
      <div class="grow">
        <Slider
          label={label}
          value={hours}
          range={[0, 24]}
          step={0.1}
          text={`${hours.toFixed(1)} h`}
          onChange={(value) => setView({ hours: value })}
        />
      </div>
    </div>
  );
}

/** The current job's task, its chosen map, and an index into that map's pixels or modes. */
function aboutMap(index: number): [Task, number, number] | null {
  const task = job.value.simulation && taskFor(job.value);
  return task ? [task, mapIndex(), index] : null;
}

export const spread = resource({
  topic: 'point spread',
  label: 'Finding the point spread',
  args: () => aboutMap(pixelAt(job.value.nside, probe.value)),
  family: () => slot.value,
  async compute(args, work) {
    const { dirty, clean } = await core.run('pointSpread', args, routed(args[0], work));
    return {
      dirty: { values: dirty, unit: 'relative to the source’s pixel', signed: true },
      clean: { values: clean, unit: 'share of the source’s power', signed: true },
    };
  },
});

export function PointSpread({ kind }: { kind: 'dirty' | 'clean' }) {
  const { nside } = job.value;
  const marks = [{ name: 'Source', direction: pixelCentre(nside, pixelAt(nside, probe.value)) }];
  return (
    <SkyMap
      title={`Point spread in the ${kind} map`}
      heading={
        <h2>
          <Term of="spread">Point spread</Term> in the {kind} map
        </h2>
      }
      layer={spread.useValue()?.[kind] ?? null}
      hint={`${kind === 'dirty' ? 'A whole day’s fringes, added up.' : 'The blur that the kept modes leave.'} Click the sky to move the source.`}
      marks={marks}
      onPick={moveProbe}
    />
  );
}

const modeCount = computed(() => 12 * job.value.nside ** 2);
const mode = computed(() => Math.min(view.value.mode, modeCount.value - 1));

/** One of the current map's modes, counted from the best measured. */
export function modeResource(topic: string, index: () => number) {
  return resource({
    topic,
    args: () => aboutMap(index()),
    family: () => slot.value,
    async compute(args, work): Promise<SkyLayer> {
      const values = await core.run('eigenmode', args, routed(args[0], work));
      return { values, unit: '(unit vector)', signed: true, ends: SKY.modeEnds };
    },
  });
}

const eigenmode = modeResource('eigenmode', () => mode.value);

export function Eigenmode() {
  const map = useMap();
  const [share, kept] = [map?.eigenvalues[mode.value], map?.summary.modes_kept ?? 0];
  const fate = mode.value < kept ? 'kept' : 'dropped';
  const heading = (
    <div class="row tight grow">
      <h2 class="grow">
        <Term of="modes">Mode</Term> {mode.value + 1} of {modeCount.value}
      </h2>
      {(['previous', 'next'] as const).map((way) => (
        <button
          key={way}
          type="button"
          class="icon"
          aria-label={way === 'next' ? 'Next mode' : 'Previous mode'}
          onClick={() =>
            setView({ mode: (mode.value + (way === 'next' ? 1 : modeCount.value - 1)) % modeCount.value })
          }
        >
          <Icon name={way} />
        </button>
      ))}
    </div>
  );
  const hint =
    share === undefined ? '' : `Its eigenvalue is ${significant(share)} of the largest, so it is ${fate}.`;
  return (
    <SkyMap title={`Mode ${mode.value + 1}`} heading={heading} layer={eigenmode.useValue()} hint={hint} />
  );
}

export function ModeSlider() {
  const number = mode.value + 1;
  return (
    <Slider
      label="Mode"
      value={number}
      range={[1, modeCount.value]}
      step={1}
      text={String(number)}
      onChange={(value) => setView({ mode: value - 1 })}
    />
  );
}
