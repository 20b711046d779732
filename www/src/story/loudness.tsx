/** The control of scene 7. Its figure needs the modules that make maps, and is downloaded apart. */

import { EXPECTED_OMEGA, type Job } from '../generated/skyhum';
import { isBlank } from '../sky/brush';
import { FIRST_SIMULATION, STORY_OMEGA } from '../state/jobs';
import { setView, state, view } from '../state/store';
import { Slider } from '../ui/controls';
import { clamp } from '../ui/numbers';
import { REAL } from '../words/story';
import { ControlRow, scrub } from './controls';
import { play } from './player';

const FADE_S = 10;
const STEPS = 50;

/** From 0 for the expected loudness to 1 for the demonstration's, on a logarithmic scale. */
export function shareOf(omega: number): number {
  return Math.log(omega / EXPECTED_OMEGA) / Math.log(STORY_OMEGA / EXPECTED_OMEGA);
}

function omegaAt(share: number): number {
  const omega = EXPECTED_OMEGA * (STORY_OMEGA / EXPECTED_OMEGA) ** (Math.round(share * STEPS) / STEPS);
  return clamp(Number(omega.toPrecision(2)), EXPECTED_OMEGA, STORY_OMEGA);
}

/** The story's sky, turned down. A blank one has nothing to drown, so the first sky stands in. */
export function quietJob(): Job {
  const { story } = state.value.jobs;
  const shown = isBlank(story.simulation?.sky) ? FIRST_SIMULATION : story.simulation;
  return { ...story, simulation: { ...FIRST_SIMULATION, ...shown, omega: view.value.loudness } };
}

export function fadeOut(): void {
  play('fading', {
    until: FADE_S,
    onTime: (seconds) => setView({ scene: 7, loudness: omegaAt(1 - seconds / FADE_S) }),
  });
}

export function LoudnessControls() {
  const { loudness } = view.value;
  return (
    <ControlRow>
      <Slider
        label={REAL.slider}
        value={shareOf(loudness)}
        range={[0, 1]}
        step={1 / STEPS}
        text={REAL.loudness(loudness / EXPECTED_OMEGA)}
        onChange={(share) => scrub({ scene: 7, loudness: omegaAt(share) })}
      />
    </ControlRow>
  );
}
