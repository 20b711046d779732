/** Scene 2: ever farther mergers, from chirps to a hum. */

import { signal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { story } from '../engine/pools';
import type { Answer } from '../engine/story.worker';
import { Canvas } from '../figures/Canvas';
import { fillDisc } from '../figures/figure';
import { STORY } from '../generated/skyhum';
import { prefersStillness } from '../state/mode';
import { resource } from '../state/resource';
import { setView, view } from '../state/store';
import { DISTANCES } from '../state/view';
import { Slider } from '../ui/controls';
import { HUM } from '../words/story';
import { ControlRow, Pitch, PlayButton } from './controls';
import { play, playing } from './player';
import { type Box, type Pen, sketch, TURN } from './sketch';

type Shell = Answer<'shell'>;

/** From so many mergers on they are popcorn, and then a hum: about one, and forty, at any moment. */
const KIND_COUNTS = [0, 14, 500];
const LONGEST_S = 60;
/** A merger glows for about as long as its chirp lasts. */
const GLOW_S = 0.2;
const TRACE_REACH = 9;

const played = signal(0);

const shell = resource({
  topic: 'hum',
  args: () => view.value.distance,
  family: () => '',
  compute: (distance, work) => story.run('shell', [distance], work),
});

const countOf = ({ timesAndTurns }: Shell) => timesAndTurns.length / 2;
const kindOf = (data: Shell) => HUM.kinds[KIND_COUNTS.findLastIndex((least) => countOf(data) >= least)] ?? '';

function drawSpace(pen: Pen, data: Shell, seconds: number | null, { width, height }: Box) {
  const { context, palette } = pen;
  const [x, y, widest] = [0.3 * width, height / 2, Math.min(height / 2, 0.3 * width) - 2];
  const reach = widest * (0.36 + (0.56 * Math.log(data.distance)) / Math.log(DISTANCES[1]));
  const size = Math.max(0.7, 4 / Math.sqrt(data.distance));
  fillDisc(context, [x, y], widest, palette.wash);
  for (const isGlowing of [false, true]) {
    context.beginPath();
    for (let at = 0; at < data.timesAndTurns.length; at += 2) {
      const [end = 0, turns = 0] = data.timesAndTurns.subarray(at, at + 2);
      const ahead = seconds === null ? 1 : (end + 0.05 - seconds + STORY.humSeconds) % STORY.humSeconds;
      if (isGlowing !== ahead < GLOW_S) continue;
      // The shell has a thickness, in which a merger's place is as good as random.
      const distance = reach * (0.92 + 0.14 * ((end * 97) % 1));
      const [left, top] = [x + distance * Math.cos(TURN * turns), y + distance * Math.sin(TURN * turns)];
      const radius = isGlowing ? size * (2.6 - (1.6 * ahead) / GLOW_S) : size;
      if (radius < 1.5) context.rect(left - radius, top - radius, 2 * radius, 2 * radius);
      else {
        context.moveTo(left + radius, top);
        context.arc(left, top, radius, 0, TURN);
      }
    }
    context.fillStyle = isGlowing || seconds === null ? palette.wave : `${palette.wave}70`;
    context.fill();
  }
  fillDisc(context, [x, y - 5], 3, palette.ink);
  pen.text(HUM.us, [x, y + 8], { align: 'center', colour: 'ink', size: 12 });
  const left = x + widest + 16;
  pen.text(kindOf(data), [left, y - 13], { colour: 'ink', size: 24, isBold: true });
  pen.text(HUM.mergers(countOf(data)), [left, y + 14], { colour: 'wave', size: 15 });
  pen.text(HUM.shell, [left, y + 33]);
}

export function HumFigure() {
  const data = shell.useValue();
  const seconds = playing.value === 'hum' && !prefersStillness() ? played.value % STORY.humSeconds : null;
  const figure = useMemo(
    () =>
      sketch({
        title: HUM.title,
        content: data && {
          summary: HUM.summary(kindOf(data), countOf(data)),
          prepare:
            ({ width, height }) =>
            (pen) => {
              const top = 0.55 * height;
              const box = { left: 2, top: top + 16, width: width - 4, height: height - top - 34 };
              drawSpace(pen, data, seconds, { left: 0, top: 0, width, height: top });
              pen.trace(data.signal, box, TRACE_REACH, 'wave');
              pen.text(HUM.sum, [2, top + 8], { colour: 'wave', isBold: true });
              pen.span(HUM.span, 2, width - 2, height - 8);
              const x = box.left + (box.width * (seconds ?? 0)) / STORY.humSeconds;
              if (seconds !== null)
                pen.line(
                  [
                    [x, box.top],
                    [x, box.top + box.height],
                  ],
                  'ink',
                  1.5,
                );
            },
        },
      }),
    [data, seconds],
  );
  return <Canvas figure={figure} />;
}

/** A clicker cannot slide, so a tour goes outward by itself, one loop of the sound at each of these distances. */
const TOUR = [1, 2.5, 6, DISTANCES[1]];
let isTouring = false;

export function playHum(tours = false): void {
  isTouring = tours && !prefersStillness();
  if (isTouring) setView({ scene: 2, distance: DISTANCES[0] });
  played.value = 0;
  playFrom(0);
}

function playFrom(from: number): void {
  play('hum', {
    signals: async (running) => [(await shell.current(running)).signal],
    from,
    until: from + LONGEST_S,
    loops: true,
    onTime(seconds) {
      played.value = seconds;
      const distance = isTouring && TOUR[Math.floor(seconds / STORY.humSeconds)];
      if (distance && distance !== view.peek().distance) setView({ scene: 2, distance });
    },
  });
}

function slide(share: number): void {
  isTouring = false;
  setView({ scene: 2, distance: Number((DISTANCES[1] ** share).toPrecision(3)) });
}

export function HumControls() {
  const { distance } = view.value;
  useEffect(() => {
    if (distance && playing.peek() === 'hum') playFrom(played.peek());
  }, [distance]);
  return (
    <>
      <ControlRow buttons={<PlayButton name="hum" onPlay={() => playHum()} />}>
        <Slider
          label={HUM.slider}
          value={Math.log(distance) / Math.log(DISTANCES[1])}
          range={[0, 1]}
          step={0.025}
          text={HUM.distance(distance)}
          onChange={slide}
        />
      </ControlRow>
      <Pitch />
    </>
  );
}
