/** Scene 3: a hum that neither detector shows, found in the running mean of their product. */

import { useMemo } from 'preact/hooks';
import { story } from '../engine/pools';
import type { Answer } from '../engine/story.worker';
import { Canvas } from '../figures/Canvas';
import { fillDisc } from '../figures/figure';
import { DETECTION_SIGMAS, STORY } from '../generated/skyhum';
import { resource } from '../state/resource';
import { setView, view } from '../state/store';
import { Slider } from '../ui/controls';
import { clamp } from '../ui/numbers';
import { LISTENING, STORY_WORDS } from '../words/story';
import { ControlRow, Pitch, PlayButton, scrub } from './controls';
import { play } from './player';
import { type Box, DETECTOR_COLOURS, type Pen, type Point, sketch } from './sketch';

type Recording = Answer<'listening'>;

const SECONDS = STORY.listeningSeconds;
const MEAN_REACH = 2.5 * STORY.humPower;
/** Narrower figures have room for names alone. */
const WORDY_WIDTH = 300;

/** Without the hum, and with it. The noise is the same. */
const recordings = resource({
  topic: 'listening',
  args: () => 0,
  compute: (_, work) => Promise.all([false, true].map((hasHum) => story.run('listening', [hasHum], work))),
});

function sampleAt({ means }: Recording, seconds: number): number {
  return clamp(Math.round(seconds * STORY.signalRateHz), 0, means.length - 1);
}

function isFound(data: Recording, seconds: number): boolean {
  const sample = sampleAt(data, seconds);
  return (data.means[sample] ?? 0) > DETECTION_SIGMAS * (data.errors[sample] ?? 1);
}

function drawMean(pen: Pen, data: Recording, seconds: number, { left, top, width, height }: Box) {
  const place = (time: number, value: number): Point => [
    left + (width * time) / SECONDS,
    top + height * clamp(0.6 - (0.6 * value) / MEAN_REACH, 0, 1),
  ];
  const along = (values: Float32Array, until: number, factor: number) =>
    Array.from({ length: 241 }, (_, step) => (until * step) / 240).map((time) =>
      place(time, factor * (values[sampleAt(data, time)] ?? 0)),
    );
  const band = [
    ...along(data.errors, SECONDS, DETECTION_SIGMAS),
    ...along(data.errors, SECONDS, -DETECTION_SIGMAS).reverse(),
  ];
  pen.area(band, 'muted', 0.2);
  pen.line([place(0, 0), place(SECONDS, 0)], 'muted');
  pen.text(LISTENING.zero, [left - 4, place(0, 0)[1]], { align: 'right', size: 12 });
  const mean = along(data.means, seconds, 1);
  pen.line(mean, 'wave', 2.5);
  fillDisc(pen.context, mean.at(-1) ?? [0, 0], 4.5, pen.palette.wave);
  const right = left + width;
  if (width > WORDY_WIDTH) {
    pen.text(LISTENING.average, [right, top + 4], { align: 'right', colour: 'wave', isBold: true });
    pen.text(`↑ ${LISTENING.chance}`, [right, top + height * 0.85], { align: 'right' });
  }
  const verdict = isFound(data, seconds) ? LISTENING.found : LISTENING.unsure;
  pen.text(verdict, [right, top + (width > WORDY_WIDTH ? 21 : 4)], {
    align: 'right',
    colour: 'ink',
    isBold: true,
  });
}

interface Props {
  title?: string;
  listened?: number;
  hasHum?: boolean;
  isSmall?: boolean;
}

export function ListeningFigure({
  title = LISTENING.title,
  listened = view.value.listened,
  hasHum = true,
  isSmall,
}: Props) {
  const data = recordings.useValue()?.[Number(hasHum)] ?? null;
  const figure = useMemo(
    () =>
      sketch({
        title,
        isSmall,
        content: data && {
          summary: LISTENING.summary(listened, isFound(data, listened)),
          prepare:
            ({ width, height }) =>
            (pen) => {
              const [row, across] = [Math.max(27, 0.17 * height), { left: 14, width: width - 20 }];
              const names = isSmall ? [STORY_WORDS.hanford, STORY_WORDS.livingston] : LISTENING.ears;
              for (const [place, colour] of DETECTOR_COLOURS.entries()) {
                const box = {
                  ...across,
                  top: place * row + 14,
                  height: row - 14,
                };
                const middle = box.top + box.height / 2;
                pen.line(
                  [
                    [box.left, middle],
                    [box.left + box.width, middle],
                  ],
                  'line',
                );
                pen.trace(data.signals[place] ?? new Float32Array(), box, 3.6, colour, listened / SECONDS);
                pen.text(names[place] ?? '', [width - 6, place * row + 7], {
                  align: 'right',
                  colour,
                  isBold: true,
                  size: 12,
                });
              }
              drawMean(pen, data, listened, { ...across, top: 2 * row + 10, height: height - 2 * row - 28 });
              pen.span(LISTENING.span(SECONDS), across.left, width - 6, height - 8);
            },
        },
      }),
    [data, listened, title, isSmall],
  );
  return <Canvas figure={figure} />;
}

export function playListening(): void {
  const { listened } = view.peek();
  play('listening', {
    signals: async (running) => (await recordings.current(running))[1]?.signals ?? [],
    from: listened < SECONDS ? listened : 0,
    until: SECONDS,
    onTime: (seconds) => setView({ scene: 3, listened: Number(seconds.toFixed(2)) }),
  });
}

export function ListeningControls() {
  const { listened } = view.value;
  return (
    <>
      <ControlRow buttons={<PlayButton name="listening" onPlay={playListening} />}>
        <Slider
          label={LISTENING.slider}
          value={listened}
          range={[0, SECONDS]}
          step={0.1}
          text={LISTENING.seconds(listened)}
          onChange={(value) => scrub({ scene: 3, listened: value })}
        />
      </ControlRow>
      <Pitch />
    </>
  );
}
