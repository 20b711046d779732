/**
 * The words of Start. A scene has at most 60, and no term that has not been shown before.
 * `{colour:words}` gives words the colour of what they name.
 */

const count = (number: number) => number.toLocaleString('en');

export const STORY_WORDS = {
  heading: 'The hum of the Universe',
  place: (scene: number, scenes: number) => `${scene} of ${scenes}`,
  real: 'Real data',
  synthesised: 'Simulated, with synthesised sound',
  simulated: 'Simulated',
  simulatedAndReal: 'Simulated sky, real limit',
  play: 'Play',
  stop: 'Stop',
  raise: 'Higher pitch, for small speakers',
  noSound: 'This browser would not play the sound. The picture shows the same.',
  hanford: 'Hanford',
  livingston: 'Livingston',
  waiting: (title: string) => `${title}: not computed yet.`,
  onward: 'Where next?',
  ways: {
    learn: ['Take a lesson', 'Six short ones. You guess first, and then see.'],
    explore: ['Explore', 'Try other skies, and other detectors.'],
    data: ['Look at real data', 'What the searches found, or files of your own.'],
    forecast: ['Make a forecast', 'How long until the hum is heard?'],
    target: ['Seek narrow lines', 'Listen for the pure note of a spinning star.'],
  },
};

export const MERGER = {
  title: 'One merger',
  text: 'Far away, two black holes circled each other and merged. That sent a ripple through space itself: a {wave:gravitational wave}. In 2015 it stretched and squeezed the Earth, by less than the width of an atom. Two detectors in the USA felt it, {livingston:Livingston} just before {hanford:Hanford}. Play what they recorded, and listen for a quick, rising chirp.',
  more: 'See where it came from',
  chirp: 'The chirp',
  slider: 'Step through the merger',
  moment: (seconds: number) =>
    `${Math.abs(seconds).toFixed(3)} seconds ${seconds < 0 ? 'before' : 'after'} the peak`,
  holes: 'Black holes',
  merged: 'One black hole',
  earth: 'Earth',
  drawing: 'Drawing, not to scale',
  later: (milliseconds: number) => `${milliseconds} thousandths of a second later`,
  span: 'A quarter of a second',
  summary: (milliseconds: number) =>
    `Two recordings of one merger: each is a wiggle that grows, quickens and stops. Hanford’s comes ${milliseconds} thousandths of a second after Livingston’s.`,
};

export const HUM = {
  title: 'The hum',
  text: 'Black holes merge all over the Universe. The farther out we listen, the more mergers there are, and the fainter each one is. Press Play, and slide outward. Chirps crowd together like popcorn popping, and then blend into a steady {wave:hum}. It is called the background. Our detectors have yet to hear the real one.',
  more: 'See the pitches in the hum',
  slider: 'How far out',
  distance: (times: number) =>
    times < 1.05 ? 'the nearest mergers' : `${Number(times.toPrecision(2))} times as far`,
  us: 'Us',
  kinds: ['Chirps', 'Popcorn', 'A hum'],
  mergers: (mergers: number) => `${count(mergers)} mergers`,
  shell: 'at this distance',
  sum: 'What reaches us',
  span: '4 seconds, with far more mergers than in nature',
  summary: (kind: string, mergers: number) => `${kind}: the waves of ${count(mergers)} mergers, added up.`,
};

export const LISTENING = {
  title: 'Under the noise',
  text: 'Each detector makes its own hiss, called noise, far louder than the hum. But only the hum is shared by both. So multiply {hanford:one recording} by {livingston:the other}, and keep an average. Noise gives plus as often as minus, and cancels. The hum times itself is always plus. Let time run, and watch the {wave:average} stay above zero.',
  more: 'See how long real detectors need',
  slider: 'Time listened',
  seconds: (seconds: number) => `${seconds.toFixed(1)} seconds`,
  ears: ['Hanford, in your left ear', 'Livingston, in your right ear'],
  average: 'Average of the two multiplied',
  chance: 'What noise alone could give',
  zero: '0',
  span: (seconds: number) => `${seconds} seconds`,
  found: 'Found: a hum',
  unsure: 'Could be noise',
  summary: (seconds: number, isFound: boolean) =>
    `Two hissing recordings, and the average of their product after ${seconds.toFixed(1)} seconds. ${isFound ? 'It has left the band that noise alone could give.' : 'Noise alone could give it.'}`,
};

export const BEARING = {
  title: 'Which way?',
  text: 'A {wave:wave} reaches the nearer detector first. To find the delay, we slide one recording along the other until they match best. But a whole {ring:ring} of directions has that same delay, so the wave could come from anywhere on it. Drag the {wave:star}, which marks the source. Then unroll the sky into a flat map.',
  more: 'See how the detectors see the sky',
  slider: 'Where the source is',
  angle: (degrees: number) => `${Math.round(degrees)}° round the Earth`,
  unroll: 'Unroll the sky',
  rollUp: 'Roll it up',
  sky: ['The sky, all', 'round the Earth'],
  oval: ['The whole sky, laid flat.', 'Its edges join.'],
  match: 'How well they match',
  first: (detector: string) => `${detector} first`,
  delay: (milliseconds: number) => `${milliseconds.toFixed(1)} thousandths of a second`,
  summary: (detector: string, milliseconds: number) =>
    `The wave reaches ${detector} first, by ${milliseconds.toFixed(1)} thousandths of a second. The ring of that delay passes through the source.`,
};

export const DAY = {
  title: 'The Earth turns',
  text: 'The oval is the whole sky. Pretend that one {wave:source} hums all day, while the Earth carries the detectors round. So each hour gives a different {ring:ring}. Only one place lies on all of them. Play a day, and watch the rings add up to one bright spot.',
  more: 'Turn the Earth in the full view',
  slider: 'Rings added for',
  hours: (hours: number) => `${hours.toFixed(1)} hours`,
  now: 'The ring right now',
  sum: 'Glow: all the rings so far',
  summary: (hours: number, share: number) =>
    `The rings of ${hours.toFixed(1)} hours, added up. The bright part covers ${share < 0.01 ? 'under 1' : Math.round(100 * share)}% of the sky.`,
};

export const PAINT = {
  title: 'Paint a sky',
  text: 'The real hum should be almost even. Pretend instead that the Milky Way hums: bright means loud. Each source makes a fuzzy spot, so the detectors see a blurred sky. But we know exactly how they blur it, and a computer can undo much of that. Paint your own sky on the big oval, and see it come back.',
  more: 'Explore this sky',
  painted: 'Pretend sky',
  blurred: 'As detectors see it',
  sharpened: 'Sharpened',
  silent: 'Only noise, magnified',
  restore: 'Milky Way',
  keys: 'Drag to paint, or use the arrow keys and Enter.',
};

const times = (ratio: number) => count(Number(ratio.toPrecision(2)));

export const REAL = {
  title: 'The real sky',
  text: 'Our pretend hum was far louder than we {wave:expect} the real one to be. Slide left, and the picture drowns in noise. Searches up to 2020 caught single mergers, but no hum. So it must be fainter than their {ring:limit}. But the limit is getting close, and better detectors are being built.',
  more: 'Explore at this loudness',
  slider: 'Loudness of the pretend hum',
  loudness: (ratio: number) => (ratio < 1.05 ? 'as expected' : `${times(ratio)} × expected`),
  sky: 'The same sky',
  seen: ['Lost in the noise', 'Heard, but no picture', 'What the detectors find'],
  ladder: 'How loud is the real hum?',
  louder: 'louder →',
  pretend: 'Pretend hum',
  expected: 'Expected',
  limit: (ratio: number) => `Real limit: ${times(ratio)} × expected`,
  ruledOut: 'Ruled out: it would have been heard',
  when: (days: number) => [
    'Planned detectors may hear it',
    `after ${Number((days / 365.25).toPrecision(2))} years of listening.`,
  ],
  summary: (ratio: number) =>
    `The real searches rule out a hum more than ${times(ratio)} times as loud as is expected.`,
};
