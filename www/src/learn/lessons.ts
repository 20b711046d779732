/** The lessons. Each step sets the live controls, asks for a prediction, and then changes one thing. */

import type { Job, Simulation } from '../generated/skyhum';
import { EXAMPLE_JOB, presetName, simulated } from '../state/jobs';
import type { View } from '../state/view';
import type { ControlName, FigureName } from './parts';

export interface Scene {
  job: Job;
  view?: Partial<View>;
  figures: readonly FigureName[];
}

export interface Step {
  text: string;
  before: Scene;
  question: string;
  options: readonly string[];
  /** The place of the right option, counted from 1. */
  right: number;
  after: Partial<Scene>;
  answer: string;
  /** Offered once the prediction is made. */
  controls: readonly ControlName[];
}

export interface Lesson {
  title: string;
  about: string;
  steps: readonly Step[];
}

const LIGO = presetName('O3', ['H1', 'L1']);
const source = (ra: number, dec: number) => ({ ra, dec, weight: 1 });
const FAINT_SOURCE: Partial<Simulation> = {
  network: LIGO,
  sky: { kind: 'sources', sources: [source(50.625, 30)] },
  omega: 4e-8,
};
const THREE_SOURCES: Partial<Simulation> = {
  sky: { kind: 'sources', sources: [source(50.625, 30), source(95.625, -19.471), source(320.625, 41.81)] },
};
/** Its threshold is fixed, so that a quieter sky shows the noise that the clean map magnifies. */
const powerLaw = (alpha: number) =>
  simulated(
    { ...THREE_SOURCES, spectrum: { kind: 'power_law', alpha } },
    { alphas: [alpha], threshold: 2.5e-4 },
  );
const plane = (omega: number, threshold: number) => simulated({ omega }, { threshold });
const FRINGES: Scene = {
  job: simulated({ network: LIGO }),
  view: { pair: 'H1L1', hours: 6, hertz: 50 },
  figures: ['earth', 'overlap'],
};
const WITHOUT_VIRGO = simulated({ network: LIGO }, { threshold: 1e-3 });
const WITH_VIRGO = simulated({}, { threshold: 1e-3 });
const MERGER: Job = { ...EXAMPLE_JOB, nside: 32, radiometer_only: true };

export const LESSONS: readonly Lesson[] = [
  {
    title: 'Why correlate two detectors',
    about: 'How a signal far below the noise can still be found.',
    steps: [
      {
        text: 'A background of gravitational waves is a hiss, just like a detector’s own noise, so one detector cannot tell them apart. Here the outputs of two are multiplied and averaged over months. There is no signal yet: these blotches are noise.',
        before: { job: simulated({ network: LIGO, sky: { kind: 'none' } }), figures: ['true', 'radiometer'] },
        question: 'We add a source that is far fainter than either detector’s noise. What will the map do?',
        options: ['Stay the same: the noise hides it', 'Show the source', 'Grow noisier everywhere'],
        right: 2,
        after: { job: simulated(FAINT_SOURCE) },
        answer:
          'The two detectors’ noises have nothing in common, so their product averages away. The wave is in both, so its product adds up.',
        controls: ['loudness', 'seed'],
      },
      {
        text: 'This is the same source after only 30 days. Note the peak’s signal-to-noise ratio, its SNR.',
        before: { job: simulated({ ...FAINT_SOURCE, days: 30 }), figures: ['radiometer', 'numbers'] },
        question: 'We listen four times as long. What happens to the SNR?',
        options: ['It stays the same', 'It about doubles', 'It grows four times'],
        right: 2,
        after: { job: simulated({ ...FAINT_SOURCE, days: 120 }) },
        answer:
          'The signal grows with time, and the noise only with its square root. To hear a source ten times fainter takes a hundred times as long.',
        controls: ['days'],
      },
    ],
  },
  {
    title: 'The turning Earth',
    about: 'How two fixed detectors come to point at the sky.',
    steps: [
      {
        text: 'A wave reaches Hanford and Livingston up to 10 ms apart, depending on where it comes from. From the red directions the two signals are in step; from the blue ones, opposite.',
        before: FRINGES,
        question: 'We go from 50 Hz to 200 Hz. What happens to the fringes?',
        options: ['They get wider', 'They get narrower', 'They stay the same'],
        right: 2,
        after: { view: { hertz: 200 } },
        answer:
          'Shorter waves fall out of step sooner. Narrow fringes see fine detail, so high frequencies make sharper maps.',
        controls: ['frequency'],
      },
      {
        text: 'Each fringe is a ring of equal delay around the line between the detectors. At one moment, all the places on a ring look alike.',
        before: { ...FRINGES, view: { ...FRINGES.view, hertz: 120 } },
        question: 'Where is the pattern six hours later?',
        options: ['Where it is now', 'A quarter of the way round the sky', 'Upside down'],
        right: 2,
        after: { view: { hours: 12 } },
        answer: 'The pattern is fixed to the Earth, which carries it east. Press Play to watch a whole day.',
        controls: ['time'],
      },
      {
        text: 'A source lies on a different ring at each moment of the day.',
        before: { ...FRINGES, view: { ...FRINGES.view, hertz: 120, probe: [51, 30] } },
        question: 'We add up a whole day of its rings. What is left?',
        options: ['An even glow', 'One ring', 'A spot at the source, with ripples'],
        right: 3,
        after: { figures: ['overlap', 'spread'] },
        answer:
          'The rings all cross at the source, and mostly cancel elsewhere. This blurred spot is the beam. Click the sky to see how it changes from place to place.',
        controls: ['time'],
      },
    ],
  },
  {
    title: 'Dirty and clean',
    about: 'Why the map is blurred, and how the blur is undone.',
    steps: [
      {
        text: 'Here are three loud point sources. The dirty map adds up the data for each direction, with the delay that a wave from there would have.',
        before: { job: powerLaw(0), figures: ['true'] },
        question: 'What will the dirty map look like?',
        options: ['Three sharp points', 'Wide blobs, with negative patches'],
        right: 2,
        after: { figures: ['true', 'dirty'] },
        answer:
          'Each source is smeared by the beam. Power cannot be negative: the blue patches are the beam’s ripples.',
        controls: [],
      },
      {
        text: 'The beam is known exactly, for every direction. The table of it is the Fisher matrix.',
        before: { job: powerLaw(0), figures: ['true', 'dirty'] },
        question: 'Can the blur be undone?',
        options: ['No, the detail is gone', 'Much of it, if the sky is loud', 'Always, and perfectly'],
        right: 2,
        after: { figures: ['dirty', 'clean'] },
        answer:
          'Inverting the Fisher matrix gives the clean map. It also magnifies the noise: turn the loudness down and see.',
        controls: ['loudness'],
      },
      {
        text: 'These sources have most of their signal near 30 Hz. A spectrum with α = 3 puts it at hundreds of hertz.',
        before: { job: powerLaw(0), figures: ['true', 'dirty'] },
        question: 'What will α = 3 do to the dirty map?',
        options: ['Sharpen it', 'Blur it more', 'Nothing'],
        right: 1,
        after: { job: powerLaw(3) },
        answer:
          'Narrower fringes make a narrower beam, as a telescope sees more sharply in blue light than in red. Press Paint to try a sky of your own.',
        controls: ['spectrum'],
      },
    ],
  },
  {
    title: 'How many modes to keep',
    about: 'The trade between detail and noise.',
    steps: [
      {
        text: 'The sky can be taken apart into patterns, called modes, from the best measured to the worst. This clean map of the Galactic plane keeps only the few above the line.',
        before: { job: plane(1e-6, 0.1), figures: ['clean', 'modes'] },
        question: 'We lower the line to keep more modes. What happens?',
        options: ['The plane comes into focus', 'The map fades', 'Nothing'],
        right: 1,
        after: { job: plane(1e-6, 2.5e-3) },
        answer:
          'The weaker modes are the finer patterns, so each one adds detail. You can drag the line yourself.',
        controls: [],
      },
      {
        text: 'More modes made a better map.',
        before: { job: plane(1e-6, 2.5e-3), figures: ['clean', 'modes'] },
        question: 'What if we keep all of them?',
        options: ['The map is perfect', 'Noise swamps the map'],
        right: 2,
        after: { job: plane(1e-6, 1e-5) },
        answer:
          'Each mode is divided by its eigenvalue, so one that the detectors barely feel is nearly all noise. Drag the line to find the best map.',
        controls: ['seed'],
      },
      {
        text: 'The line stays low, and the map is noise.',
        before: { job: plane(1e-6, 1e-5), figures: ['clean', 'modes'] },
        question: 'The sky becomes a hundred times louder. Is the line still too low?',
        options: ['Yes: it depends only on the detectors', 'No: a louder sky can afford more modes'],
        right: 2,
        after: { job: plane(1e-4, 1e-5) },
        answer:
          'A mode is worth keeping if the sky puts more into it than the noise does. So the best threshold depends on how loud the sky is.',
        controls: ['loudness'],
      },
    ],
  },
  {
    title: 'What Virgo adds',
    about: 'A third detector, an ocean away.',
    steps: [
      {
        text: 'Hanford and Livingston are 3,000 km apart. Virgo, in Italy, is about 8,000 km from each.',
        before: { ...FRINGES, job: simulated({}), view: { pair: 'H1L1', hours: 4, hertz: 100 } },
        question: 'How will the fringes of Hanford and Virgo compare?',
        options: ['Wider', 'The same', 'Narrower'],
        right: 3,
        after: { view: { pair: 'H1V1' } },
        answer: 'A longer baseline means longer delays, and so finer fringes at the same frequency.',
        controls: ['pair', 'time'],
      },
      {
        text: 'This is the Galactic plane as the two LIGO detectors see it. Note how many modes are above the line.',
        before: { job: WITHOUT_VIRGO, figures: ['clean', 'modes'] },
        question: 'We add Virgo, and leave the line where it is. How many modes are kept?',
        options: ['Fewer', 'The same', 'More'],
        right: 3,
        after: { job: WITH_VIRGO },
        answer: 'The two new pairs measure fine patterns to which LIGO alone is blind, and the map sharpens.',
        controls: ['detectors'],
      },
      {
        text: 'In O3 Virgo was noisier than LIGO. Note σ, the error of Ω, which is the mean level of the background, for noise alone.',
        before: {
          job: simulated({ network: LIGO, sky: { kind: 'none' } }),
          figures: ['radiometer', 'numbers'],
        },
        question: 'With three pairs in place of one, how far does that error fall?',
        options: ['By a few percent', 'By nearly half', 'To a third'],
        right: 1,
        after: { job: simulated({ sky: { kind: 'none' } }) },
        answer:
          'Fine fringes cancel over an even sky, and Virgo’s pairs weigh little. Virgo adds sharpness far more than it adds depth.',
        controls: ['detectors'],
      },
    ],
  },
  {
    title: 'What O1–O3 found',
    about: 'Real data from the first three observing runs.',
    steps: [
      {
        text: 'First, a check that the method hears something real. On 14 September 2015 both LIGO detectors caught two black holes merging, for a fifth of a second.',
        before: { ...FRINGES, view: { ...FRINGES.view, hertz: 100 } },
        question: 'We map the two seconds around it. What shape will the source have?',
        options: ['A point', 'A ring', 'An even glow'],
        right: 2,
        after: { job: MERGER, figures: ['radiometer', 'numbers'] },
        answer:
          'The Earth had no time to turn, so there is only one delay: about 7 ms, Livingston first. Every place on the ring has that delay.',
        controls: [],
      },
      {
        text: 'Countless mergers too far away to hear singly should add up to a background. LIGO and Virgo searched for it in the runs O1 to O3, from 2015 to 2020.',
        before: { job: MERGER, view: { published: 'O1-O3' }, figures: ['earth'] },
        question: 'What did they find?',
        options: ['A clear signal', 'Only noise'],
        right: 2,
        after: { figures: ['spectrum', 'limits'] },
        answer:
          'Every fit agrees with zero. The result is an upper limit: the arrows say how loud the background could be and still have been missed.',
        controls: [],
      },
      {
        text: 'The dashed curve is what the mergers are expected to give: Ω of about 7×10⁻¹⁰ at 25 Hz, with α = 2/3.',
        before: { job: MERGER, view: { published: 'O1-O3' }, figures: ['spectrum'] },
        question: 'With all frequencies together, how far above that is the limit?',
        options: ['About ten times', 'About a thousand times', 'About a million times'],
        right: 1,
        after: { figures: ['spectrum', 'limits'] },
        answer:
          'Read the row for α = 2/3: five to sixteen times, depending on the prior. The limit falls with the square of the detectors’ noise, so better detectors can close that gap.',
        controls: [],
      },
    ],
  },
];
