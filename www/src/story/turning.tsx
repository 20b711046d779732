/** The controls of scenes 4 and 5. Their figures need the coastlines, and are downloaded apart. */

import { signal } from '@preact/signals';
import { type Axes, along, DEGREE, fromDegrees, toDegrees } from '../sky/vectors';
import { setView, view } from '../state/store';
import { Slider } from '../ui/controls';
import { BEARING, DAY } from '../words/story';
import { ControlRow, PlayButton, scrub } from './controls';
import { play } from './player';

/**
 * Scene 4 looks down on this longitude and latitude, a little along the line between the detectors, so that
 * a ring shows as an ellipse. At this sidereal time the far side of the sky is then the middle of the oval.
 */
export const FACING: [number, number] = [-90, 27];
export const BEARING_HOURS = 18;
/** Scene 5's source. It is over the detectors as the day begins, so the first rings are brightest there. */
export const DAY_SOURCE = [280, 35] as const;
const UNROLL_S = 1.6;
const DAY_S = 9;

/** Toward the viewer, to the right and up, for a view from this latitude. */
export function viewAxes(latitude = FACING[1]): Axes {
  return [
    fromDegrees('equatorial', 180, latitude),
    fromDegrees('equatorial', 270, 0),
    fromDegrees('equatorial', 180, latitude + 90),
  ];
}

/** The right ascension and declination of a place on the globe's rim. */
export function sourceAt(bearing: number): [number, number] {
  return toDegrees(
    'equatorial',
    along(viewAxes(), 0, Math.cos(bearing * DEGREE), Math.sin(bearing * DEGREE)),
  );
}

/** How far the sky has got from one shape to the other, while it is on its way. */
export const unrolling = signal(1);

export function toggleRoll(): void {
  unrolling.value = 0;
  setView({ scene: 4, isUnrolled: !view.peek().isUnrolled });
  play('unrolling', {
    until: UNROLL_S,
    onTime(seconds) {
      unrolling.value = seconds / UNROLL_S;
    },
  });
}

export function BearingControls() {
  const { bearing, isUnrolled } = view.value;
  const button = (
    <button type="button" class="primary plays" onClick={toggleRoll}>
      {isUnrolled ? BEARING.rollUp : BEARING.unroll}
    </button>
  );
  return (
    <ControlRow buttons={button}>
      <Slider
        label={BEARING.slider}
        value={bearing}
        range={[0, 360]}
        step={2}
        text={BEARING.angle(bearing)}
        isQuiet
        onChange={(value) => setView({ scene: 4, bearing: value })}
      />
    </ControlRow>
  );
}

export function playDay(): void {
  play('day', {
    from: (DAY_S * (view.peek().turned % 24)) / 24,
    until: DAY_S,
    onTime: (seconds) => setView({ scene: 5, turned: Number(((24 * seconds) / DAY_S).toFixed(2)) }),
  });
}

export function DayControls() {
  const { turned } = view.value;
  return (
    <ControlRow buttons={<PlayButton name="day" onPlay={playDay} />}>
      <Slider
        label={DAY.slider}
        value={turned}
        range={[0, 24]}
        step={0.25}
        text={DAY.hours(turned)}
        onChange={(value) => scrub({ scene: 5, turned: value })}
      />
    </ControlRow>
  );
}
