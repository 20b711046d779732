/** The controls that a lesson can offer, with no symbol that it has not explained. */

import { EXPECTED_OMEGA } from '../generated/skyhum';
import { Frequency, PairChoice, SiderealTime } from '../panels/beam';
import { DetectorChoice, Seed, SpectrumChoice } from '../panels/simulation';
import { setSimulation, simulation } from '../state/store';
import { Slider } from '../ui/controls';
import type { Part } from '../views/onDemand';
import { CONTROL_WORDS } from '../words/lessons';
import { REAL } from '../words/story';
import type { ControlName } from './lessons';

function Loudness() {
  const { omega = EXPECTED_OMEGA } = simulation.value;
  return (
    <Slider
      label={CONTROL_WORDS.loudness}
      value={Math.log10(omega)}
      range={[-9, -3]}
      step={0.1}
      text={REAL.loudness(omega / EXPECTED_OMEGA)}
      onChange={(power) => setSimulation({ omega: Number((10 ** power).toPrecision(2)) })}
    />
  );
}

function Days() {
  const { days = 1 } = simulation.value;
  return (
    <Slider
      label={CONTROL_WORDS.listened}
      value={days}
      range={[10, 480]}
      step={10}
      text={CONTROL_WORDS.days(days)}
      onChange={(value) => setSimulation({ days: value })}
    />
  );
}

export const CONTROLS: Record<ControlName, Part> = {
  loudness: Loudness,
  noise: () => <Seed hasNumber={false} />,
  days: Days,
  spectrum: SpectrumChoice,
  detectors: DetectorChoice,
  frequency: () => <Frequency label={CONTROL_WORDS.pitch} unit={CONTROL_WORDS.hertz} />,
  time: () => <SiderealTime label={CONTROL_WORDS.time} />,
  pair: PairChoice,
};
