/** Scene 1: the real GW150914, beside a drawing of what made it. */

import { useMemo } from 'preact/hooks';
import { story } from '../engine/pools';
import type { Answer } from '../engine/story.worker';
import { Canvas } from '../figures/Canvas';
import { fillDisc } from '../figures/figure';
import { STORY } from '../generated/skyhum';
import { prefersStillness } from '../state/mode';
import { resource } from '../state/resource';
import { setView, view } from '../state/store';
import { MOMENTS } from '../state/view';
import { Slider } from '../ui/controls';
import { clamp } from '../ui/numbers';
import { MERGER, STORY_WORDS } from '../words/story';
import { ControlRow, Pitch, PlayButton, scrub } from './controls';
import { play } from './player';
import { type Box, DETECTOR_COLOURS, type Pen, type Point, sketch, TURN } from './sketch';

type Merger = Answer<'merger'>;

const [FIRST, LAST] = MOMENTS;
const DETECTORS = ['hanford', 'livingston'] as const;
/** The drawn wave takes this long from the holes to the Earth. */
const TRAVEL_S = 0.07;
/** The part of the recordings in which the chirp stands out. */
const CHIRP_S = [-0.06, 0.022] as const;
const SOUND_S = 1.5;
const REPLAY_S = 5;
/** In units of the noise. */
const TRACE_REACH = 7;

const merger = resource({
  topic: 'merger',
  args: () => 0,
  compute: (_, work) => story.run('merger', [], work),
});

function orbitAt({ orbits, orbitReach }: Merger, seconds: number) {
  const step = Math.round(((seconds + orbitReach) / (2 * orbitReach)) * orbits.length);
  const [angle = 0, separation = 0, wave = 0] = orbits[clamp(step, 0, orbits.length - 1)] ?? [];
  return { angle, separation, wave };
}

function drawCause(pen: Pen, data: Merger, moment: number, { width, height }: Box) {
  const { context, palette } = pen;
  const [middle, size] = [(height - 18) / 2, (height - 18) / 9];
  const [holes, earth] = [3.9 * size + 8, width - 3.4 * size - 4];
  context.save();
  context.beginPath();
  context.rect(0, 0, width, height - 18);
  context.clip();
  Object.assign(context, { strokeStyle: palette.wave, lineWidth: 2.4 });
  for (let radius = 3.4 * size; radius < width - holes; radius += 2) {
    const { wave } = orbitAt(data, moment + TRAVEL_S * (1 - radius / (earth - holes)));
    if (wave <= 0.02) continue;
    const reach = Math.min(1.1, Math.asin(Math.min(1, middle / radius)));
    context.globalAlpha = 0.8 * wave;
    context.beginPath();
    context.arc(holes, middle, radius, -reach, reach);
    context.stroke();
  }
  context.restore();

  const { angle, separation } = orbitAt(data, moment + TRAVEL_S);
  const radius = size * (separation < 1 ? 1.5 - 0.5 * separation : 1);
  for (const side of [-1, 1]) {
    const centre: Point = [
      holes + side * size * separation * Math.cos(angle),
      middle + side * size * separation * Math.sin(angle),
    ];
    fillDisc(context, centre, radius + 1.5, palette.ink);
    fillDisc(context, centre, radius, '#000');
  }
  const stretch = 1 + 0.3 * orbitAt(data, moment).wave;
  const outline = Array.from({ length: 49 }, (_, step): Point => {
    const turn = (TURN * step) / 48;
    return [
      earth + 2.5 * size * stretch * Math.cos(turn),
      middle + ((2.5 * size) / stretch) * Math.sin(turn),
    ];
  });
  pen.area(outline, 'wash');
  pen.line(outline, 'ink', 1.5);
  for (const [place, colour] of DETECTOR_COLOURS.entries()) {
    // The wave meets Livingston first.
    const [x, y] = place === 0 ? [0.9, -0.9] : [-1.1, 0.4];
    fillDisc(context, [earth + x * size * stretch, middle + (y * size) / stretch], 4, palette[colour]);
  }
  pen.text(separation < 1 ? MERGER.merged : MERGER.holes, [holes, height - 8], {
    align: 'center',
    colour: 'ink',
  });
  pen.text(MERGER.earth, [earth, height - 8], { align: 'center', colour: 'ink' });
  pen.text(MERGER.drawing, [(holes + earth) / 2 + 12, height - 8], { align: 'center', size: 11 });
}

function delayOf({ arrivals: [hanford = 0, livingston = 0] }: Merger): number {
  return Math.round(1000 * (hanford - livingston));
}

function drawRecordings(pen: Pen, data: Merger, moment: number | null, { left, top, width, height }: Box) {
  const peak = data.arrivals[1] ?? 0;
  const x = (seconds: number) => left + (width * (seconds - FIRST)) / (LAST - FIRST);
  const [rowHeight, bottom] = [(height - 30) / 2, top + height - 16];
  const [start, end] = [x(CHIRP_S[0]), x(CHIRP_S[1])];
  pen.area(
    [
      [start, top],
      [end, top],
      [end, bottom],
      [start, bottom],
    ],
    'wave',
    0.1,
  );
  pen.text(MERGER.chirp, [start + 5, top + 9], { colour: 'wave', isBold: true });
  for (const [place, detector] of DETECTORS.entries()) {
    const box = { left, top: top + (1 - place) * (rowHeight + 14), width, height: rowHeight };
    const colour = DETECTOR_COLOURS[place] ?? 'ink';
    const [first, last] = MOMENTS.map((seconds) => Math.round((peak + seconds) * STORY.soundRateHz));
    const arrival = x((data.arrivals[place] ?? 0) - peak);
    pen.line(
      [
        [arrival, box.top + (place === 0 ? -12 : 0)],
        [arrival, top + rowHeight + 12],
      ],
      'muted',
    );
    pen.trace(data.sounds[place]?.subarray(first, last) ?? new Float32Array(), box, TRACE_REACH, colour);
    pen.text(STORY_WORDS[detector], [left, box.top + 9], { colour, isBold: true });
  }
  pen.text(`${MERGER.later(delayOf(data))} →`, [x(0) - 3, top + rowHeight + 7], { align: 'right', size: 12 });
  // The cursor leaves out the words between the two recordings.
  for (const start of moment === null ? [] : [top, bottom - rowHeight]) {
    const at = x(moment ?? 0);
    pen.line(
      [
        [at, start],
        [at, start + rowHeight],
      ],
      'ink',
      1.5,
      0.6,
    );
  }
  pen.span(MERGER.span, left, left + width, bottom + 8);
}

/** A small one has the recordings alone. */
export function MergerFigure({ isSmall }: { isSmall?: boolean }) {
  const [data, { moment }] = [merger.useValue(), view.value];
  const figure = useMemo(
    () =>
      sketch({
        title: MERGER.title,
        isSmall,
        content: data && {
          summary: MERGER.summary(delayOf(data)),
          prepare:
            ({ width, height }) =>
            (pen) => {
              const top = isSmall ? 0 : 0.38 * height;
              if (!isSmall) drawCause(pen, data, moment, { left: 0, top: 0, width, height: top - 6 });
              drawRecordings(pen, data, isSmall ? null : moment, {
                left: 2,
                top,
                width: width - 4,
                height: height - top,
              });
            },
        },
      }),
    [data, moment, isSmall],
  );
  return <Canvas figure={figure} />;
}

/** The sound is over in a blink, so the picture then goes through it again slowly. */
export function playMerger(place = 1): void {
  let peak = 0;
  play(DETECTORS[place] ?? '', {
    async signals(running) {
      const { signals, arrivals } = await merger.current(running);
      peak = arrivals[1] ?? 0;
      return signals.slice(place, place + 1);
    },
    until: prefersStillness() ? SOUND_S : SOUND_S + REPLAY_S,
    onTime(seconds) {
      const moment =
        seconds < SOUND_S ? seconds - peak : FIRST + ((seconds - SOUND_S) / REPLAY_S) * (LAST - FIRST);
      if (!prefersStillness()) setView({ scene: 1, moment: clamp(Number(moment.toFixed(4)), FIRST, LAST) });
    },
  });
}

export function MergerControls() {
  const { moment } = view.value;
  const buttons = ([1, 0] as const).map((place) => (
    <PlayButton
      key={place}
      name={DETECTORS[place]}
      label={STORY_WORDS[DETECTORS[place]]}
      isName
      onPlay={() => playMerger(place)}
    />
  ));
  return (
    <>
      <ControlRow buttons={buttons}>
        <Slider
          label={MERGER.slider}
          value={moment}
          range={MOMENTS}
          step={0.001}
          text={MERGER.moment(moment)}
          isQuiet
          onChange={(value) => scrub({ scene: 1, moment: value })}
        />
      </ControlRow>
      <Pitch />
    </>
  );
}
