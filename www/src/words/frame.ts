/** The words around the views: the header, links, maps' tools, entries and Present. */

export const FRAME = {
  title: (view: string) => `${view} · skyhum: maps of the gravitational-wave background`,
  views: 'Views',
  names: {
    start: 'Start',
    learn: 'Learn',
    explore: 'Explore',
    beam: 'Beam',
    spectrum: 'Spectrum',
    data: 'Data',
    fit: 'Fit',
  },
  tools: 'More tools',
  toolNames: { target: 'Narrow lines', forecast: 'Forecast' },
  present: 'Present',
  copyLink: 'Copy link',
  darkTheme: 'Dark theme',
  wayOut: 'Open in skyhum',
  method: 'The method is that of Xiao, Renzini and Weinstein,',
  credits:
    'Sensitivities and real data are from the LIGO, Virgo and KAGRA collaborations and GWOSC, and coastlines from Natural Earth. Everything is computed in your browser.',
};

export const SHARING = {
  link: 'The link in the address bar',
  command: 'The command',
  copied: (what: string) => `${what} is copied.`,
  notCopied: (what: string) =>
    `The browser does not let this page copy. ${what} can be selected and copied by hand.`,
  sendFilesToo: 'It names your data but does not hold them, so send the files too.',
  tooLongForMail: (length: number) =>
    `It has ${length.toLocaleString('en')} characters, which is too long for some mail programs. The job file is safer to send: dropped on this page, it gives the same results.`,
  noLink:
    'This sky is too large for a link. Send the job file: dropped on this page, it gives the same results.',
  saveJobFile: 'Save the job file',
  savingJobFile: 'Saving the job file',
};

export const LINKS = {
  broken: 'This link could not be opened',
  nothingShown: 'No result is shown, because it would not be the one that you were sent.',
  paste: 'Paste the whole link here. Line breaks and words around it do no harm.',
  open: 'Open this link',
  reload: 'Reload',
  leave: 'Go to Start',
  coarser: (asked: number, shown: number) =>
    `These are not the sender’s numbers. The link asks for nside ${asked}, which is more than a browser can hold, so it is mapped at nside ${shown}. “skyhum run” repeats the link as it was sent.`,
};

const ACROSS = ['left', 'middle', 'right'];
const DOWN = ['upper', '', 'lower'];

export const SKY = {
  ends: ['below zero', 'loud'] as readonly [string, string],
  overlapEnds: ['opposite', 'in step'] as readonly [string, string],
  modeEnds: ['minus', 'plus'] as readonly [string, string],
  even: (title: string) => `${title}: the same everywhere.`,
  /** `across` and `down` count thirds of the map. */
  brightest: (title: string, across: number, down: number) =>
    `${title}: brightest in the ${`${DOWN[down]} ${ACROSS[across]}`.trim()}.`,
  before: 'Before',
  now: 'Now',
  earlier: (title: string) => `${title}, before`,
  rescaled: (name: string, factor: number) =>
    `${name} ${factor > 1 ? '×' : '÷'}${Number(Math.max(factor, 1 / factor).toPrecision(1))
      .toExponential()
      .replace(/e\+([012])$/, (_, zeros) => '0'.repeat(zeros))
      .replace('+', '')}`,
  showsBefore: 'This is the map before your last change. Press the small map to come back.',
};

export const ENTRY = {
  notUsed: (reason: string) => `${reason} The results are still those of the last value.`,
  refused: 'This value did not work: see the message at the foot of the window.',
};

export const PRESENT = {
  slides: 'Slides',
  back: 'Back',
  forward: 'Forward',
  keys: 'PageDown or → goes on',
  code: 'QR code',
  exit: 'Exit',
  scan: 'Scan it to take over from here',
  codeOf: 'QR code of the link to this slide',
  close: 'Close',
  ownComputer:
    'This address is on your own computer, so phones cannot open it. Present from a published copy of the page.',
  tooLong: (length: number) =>
    `This link has ${length.toLocaleString('en')} characters, which is too long for a QR code that a room can read. Clear the painting, or hand out the job file.`,
};
