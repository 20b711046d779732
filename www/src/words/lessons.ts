/** The words of the lessons. learn/lessons.ts has what each step sets and shows, in the same order. */

export interface StepWords {
  text: string;
  question: string;
  options: readonly string[];
  answer: string;
  /** The heading of each figure, row by row. */
  labels: readonly (readonly string[])[];
}

export interface LessonWords {
  title: string;
  about: string;
  steps: readonly StepWords[];
  learnt: readonly string[];
}

export const LEARN = {
  lead: 'Six short lessons on how detectors on a turning Earth map the sky. Each step asks for your guess, and then computes the answer. They build on Start, which takes five minutes.',
  card: (lesson: number, steps: number) => `Lesson ${lesson} · ${steps} steps`,
  lesson: 'Lesson',
  all: 'All lessons',
  place: (step: number, steps: number) => `Step ${step} of ${steps}`,
  prediction: 'Your prediction',
  right: 'Right',
  yours: 'Your guess',
  yes: 'Yes.',
  no: 'Not quite.',
  previous: 'Previous',
  next: 'Next',
  nextLesson: 'Next lesson',
  finish: 'Finish',
  learnt: 'What you have learnt',
  numbers: 'The numbers, for experts',
  before: 'Before',
  after: 'After',
  hidden: 'Guess first',
};

export const CONTROL_WORDS = {
  loudness: 'Loudness',
  listened: 'Time listened',
  days: (days: number) => `${days} days`,
  pitch: 'Pitch',
  hertz: 'hertz',
  time: 'Time of day',
};

export const LESSON_WORDS: readonly LessonWords[] = [
  {
    title: 'Why correlate two detectors',
    about: 'How a hum far below the noise can still be found.',
    steps: [
      {
        text: 'To correlate two recordings is to multiply them and take the average. The top row does that for seconds. Doing it for months, with the delay of each direction, makes the map. Red is above zero and blue below. There is no source yet: the blotches are noise.',
        question: 'We add a source that is far fainter than either detector’s noise. What will the map do?',
        options: ['Stay the same: the noise hides it', 'Show the source', 'Grow noisier everywhere'],
        answer:
          'The recordings look just as before. But their noises have nothing in common, so that part of the product averages away. The wave is in both, so its part adds up. Both maps now have the source’s colour scale.',
        labels: [
          ['noise alone', 'with a hum'],
          ['noise alone', 'with a source'],
        ],
      },
      {
        text: 'This is the same source after only 30 days. Note how far its peak stands above the noise. That number is called the signal-to-noise ratio, or SNR.',
        question: 'We listen four times as long. What happens to the SNR?',
        options: ['It stays the same', 'It about doubles', 'It grows four times'],
        answer:
          'The average of the hum stays put, while the grey band of chance narrows with the square root of the time. So a signal ten times smaller takes a hundred times as long.',
        labels: [
          ['5 seconds', '20 seconds'],
          ['30 days', 'time changed'],
        ],
      },
    ],
    learnt: [
      'One detector cannot tell a hum from its own noise. Two can, because only the hum is in both.',
      'Four times the listening gives twice the signal-to-noise ratio.',
    ],
  },
  {
    title: 'The turning Earth',
    about: 'How two fixed detectors come to point at the sky.',
    steps: [
      {
        text: 'A wave reaches one detector a little after the other. From the red directions, the two swing in step. From the blue ones, they swing opposite ways. From the pale ones they share little. These stripes are called fringes.',
        question: 'We raise the pitch from 50 to 200 cycles a second, or hertz. What happens to the fringes?',
        options: ['They get wider', 'They get narrower', 'They stay the same'],
        answer:
          'Higher-pitched waves fall out of step after a smaller delay. Narrow fringes see fine detail, so high pitches make sharper maps.',
        labels: [['Drag the star to change the delay'], ['50 hertz', 'pitch changed']],
      },
      {
        text: 'Each fringe is a ring of equal delay around the line between the detectors. At one moment, the delay cannot tell the places on a ring apart.',
        question: 'Where is the pattern six hours later?',
        options: ['Where it is now', 'A quarter of the way round the sky', 'Upside down'],
        answer: 'The pattern is fixed to the Earth, which carries it round. Press Play to watch a whole day.',
        labels: [
          ['the Earth', 'time changed'],
          ['the fringes', 'time changed'],
        ],
      },
      {
        text: 'A source lies on a different ring at each moment of the day.',
        question: 'We add up a whole day of its rings. What is left?',
        options: ['An even glow', 'One ring', 'A spot at the source, with ripples'],
        answer:
          'The rings all cross at the source, and mostly cancel elsewhere. This blurred spot is called the beam. LIGO’s is wider, since it hears low pitches best.',
        labels: [
          ['The fringes now', 'The beam of LIGO’s two detectors'],
          ['one moment', 'a whole day'],
        ],
      },
    ],
    learnt: [
      'A delay tells on which ring of the sky a source lies.',
      'The Earth turns the rings, and a day of them crosses at the source.',
      'Higher pitches give narrower rings, and so a sharper map.',
    ],
  },
  {
    title: 'Dirty and clean',
    about: 'Why the map is blurred, and how the blur is undone.',
    steps: [
      {
        text: 'Here are three small, loud sources. For each direction we add up a day of data, with the delay that a wave from there would have. That is called the dirty map.',
        question: 'What will the dirty map look like?',
        options: ['Three sharp points', 'Wide blobs, with patches below zero'],
        answer:
          'Each source is smeared into a copy of the beam. No sky can be quieter than silence: the blue patches are the beam’s ripples.',
        labels: [['the true sky', 'the dirty map']],
      },
      {
        text: 'We know the beam exactly, for every direction. So we can ask which sky, once blurred, would look like this.',
        question: 'Can the blur be undone?',
        options: ['No, the detail is gone', 'Much of it, if the sky is loud', 'Always, and perfectly'],
        answer:
          'The sky that fits best is called the clean map. Undoing the blur also magnifies the noise: turn the loudness down and see.',
        labels: [['The true sky'], ['dirty', 'clean']],
      },
      {
        text: 'These sources hum mostly near 30 hertz. How a hum is shared among pitches is its spectrum, and a number α says how much it leans to the high ones.',
        question: 'With α = 3 the hum lies at hundreds of hertz. What will that do to the dirty map?',
        options: ['Sharpen it', 'Blur it more', 'Nothing'],
        answer:
          'Narrower fringes make a narrower beam, as a telescope sees more sharply in blue light than in red.',
        labels: [['The true sky'], ['low pitch', 'pitch changed']],
      },
    ],
    learnt: [
      'The dirty map is the true sky, blurred by the beam.',
      'The clean map undoes much of the blur, and magnifies the noise.',
      'A hum of higher pitch is blurred less.',
    ],
  },
  {
    title: 'How many modes to keep',
    about: 'The trade between detail and noise.',
    steps: [
      {
        text: 'Any sky is a mix of patterns, called modes, as a chord is a mix of notes. The detectors feel some strongly and others barely. This clean map is built only from the few above the line.',
        question: 'We lower the line to keep more modes. What happens?',
        options: ['The Milky Way comes into focus', 'The map fades', 'Nothing'],
        answer:
          'The weaker modes are the finer patterns, so each one adds detail. You can drag the line yourself.',
        labels: [
          ['The true sky', 'Weakest mode kept', ''],
          ['few modes', 'line moved'],
        ],
      },
      {
        text: 'More modes made a better map.',
        question: 'What if we keep all of them?',
        options: ['The map is perfect', 'Noise swamps the map'],
        answer:
          'A mode that the detectors barely feel must be magnified a lot, and its noise is magnified with it. Drag the line to find the best map.',
        labels: [
          ['The true sky', 'Weakest mode kept', ''],
          ['some modes', 'line moved'],
        ],
      },
      {
        text: 'The line stays low, and the map is noise.',
        question: 'The sky becomes a hundred times louder. Is the line still too low?',
        options: ['Yes: it depends only on the detectors', 'No: a louder sky can afford more modes'],
        answer:
          'A mode is worth keeping if the sky puts more into it than the noise does. Each map’s colours here are set by its own true sky.',
        labels: [
          ['The true sky', 'Weakest mode kept', ''],
          ['a faint sky', 'loudness changed'],
        ],
      },
    ],
    learnt: [
      'A clean map is built from patterns, called modes.',
      'Weak modes add detail and noise together.',
      'The louder the sky, the more modes are worth keeping.',
    ],
  },
  {
    title: 'What Virgo adds',
    about: 'A third detector, an ocean away.',
    steps: [
      {
        text: 'Hanford and Livingston, together called LIGO, are 3,000 km apart. A third detector, Virgo, is in Italy, about 8,000 km from each.',
        question: 'How will the fringes of Hanford and Virgo compare?',
        options: ['Wider', 'The same', 'Narrower'],
        answer: 'A longer distance means longer delays, and so finer fringes at the same pitch.',
        labels: [
          ['LIGO’s pair', 'another pair'],
          ['its fringes', 'its fringes'],
        ],
      },
      {
        text: 'This is the Milky Way as the two LIGO detectors would see it, if it hummed. Note how many modes are above the line.',
        question: 'We add Virgo, and leave the line where it is. How many modes are kept?',
        options: ['Fewer', 'The same', 'More'],
        answer:
          'The two new pairs feel fine patterns to which LIGO alone is blind, and the map gains a little detail.',
        labels: [
          ['The true sky', ''],
          ['LIGO alone', 'with Virgo'],
        ],
      },
      {
        text: 'These maps are noise alone. The number under each says how well it could measure an even hum: smaller is better. In 2020 Virgo was noisier than LIGO.',
        question: 'With three pairs in place of one, how far does that number fall?',
        options: ['By a few percent at most', 'By nearly half', 'To a third'],
        answer:
          'Fine fringes cancel over an even sky, and noisier pairs count for less. Virgo makes maps sharper far more than it makes faint hums easier to hear.',
        labels: [['LIGO alone', 'with Virgo']],
      },
    ],
    learnt: [
      'Detectors that are farther apart have finer fringes.',
      'A third detector sharpens the map, but hardly helps to find an even hum.',
    ],
  },
  {
    title: 'What O1–O3 found',
    about: 'Real data from the first three observing runs.',
    steps: [
      {
        text: 'First, a check that the method hears something real. On 14 September 2015 both LIGO detectors caught two black holes merging, for a fifth of a second.',
        question: 'We map the two seconds around it. What shape will the source have?',
        options: ['A point', 'A ring', 'An even glow'],
        answer:
          'The Earth had no time to turn, so there is only one delay: about 7 thousandths of a second, Livingston first. Every place on the ring has that delay.',
        labels: [['The real recordings'], ['The real map']],
      },
      {
        text: 'Countless mergers too far away to hear singly should add up to a hum. LIGO searched for it in three runs, called O1 to O3, from 2015 to 2020. Virgo joined the search in the last.',
        question: 'What did they find?',
        options: ['A clear signal', 'Only noise'],
        answer:
          'At every pitch the result agrees with zero. That still says something: each arrow hangs from the loudest hum that could have been missed, which is called an upper limit.',
        labels: [['The real search: loudness goes up, and pitch across']],
      },
      {
        text: 'The dashed curve is the loudness, Ω, that merging pairs, or compact binaries, are expected to give. All pitches together set a tighter limit than any one alone.',
        question: 'How far above the expected hum is that limit?',
        options: ['Ten to twenty times', 'About a thousand times', 'About a million times'],
        answer:
          'That gap can be closed. The limit goes with the noise of both detectors, so a quarter of the noise in each would lower it sixteen times.',
        labels: [['The real search'], ['All pitches together']],
      },
    ],
    learnt: [
      'The method finds a real merger, on the ring of its delay.',
      'The searches up to 2020 found no hum, and so set an upper limit.',
      'The expected hum is within reach of the detectors that are planned.',
    ],
  },
];
