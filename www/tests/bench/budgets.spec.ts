/** Prints each of the page's budgets beside its measured value. Times vary by machine, so none fails the run. */

import { rmSync, statSync } from 'node:fs';
import { expect, test, type Visit } from '../support/fixtures';
import { addedMemory } from '../support/memory';
import { readJson, skyhum } from '../support/programs';
import { EXPLORE, filesIn } from '../support/samples';
import type { Host } from '../support/server';

const REPEATS = 7;

function report(what: string, value: number, budget: number, unit: string, holds = value <= budget): void {
  const [measured, allowed] = [value, budget].map((number) => `${Math.round(number)} ${unit}`.padStart(9));
  console.log(`${what.padEnd(52)}${measured}   budget ${allowed}   ${holds ? 'holds' : 'OVER'}`);
}

/** Notes the time of each input, of each drawing of the clean map, and of each long task. */
function instrument() {
  const times = { input: 0, drawn: [] as number[], longest: 0 };
  Object.assign(window, { times });
  for (const type of ['pointerdown', 'keydown', 'change']) {
    addEventListener(type, ({ timeStamp }) => Object.assign(times, { input: timeStamp, drawn: [] }), {
      capture: true,
    });
  }
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    putImageData.apply(this, args);
    if (this.canvas.ariaLabel?.startsWith('Clean map'))
      setTimeout(() => times.drawn.push(performance.now() - times.input));
  };
  new PerformanceObserver((tasks) => {
    times.longest = Math.max(times.longest, ...tasks.getEntries().map(({ duration }) => duration));
  }).observe({ type: 'longtask', buffered: true });
}

/** Milliseconds from an input to each redrawing of the clean map. */
async function timed(visit: Visit, act: () => Promise<unknown>): Promise<number[]> {
  await act();
  await visit.ready();
  const drawn: number[] = await visit.page.evaluate('times.drawn');
  expect(drawn.length).toBeGreaterThan(0);
  return drawn;
}

async function median(visit: Visit, act: (repeat: number) => Promise<unknown>): Promise<number> {
  const times = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) times.push((await timed(visit, () => act(repeat))).at(-1));
  return times.sort((a, b) => a - b)[REPEATS >> 1];
}

/** The gzipped kilobytes of the files that were asked for. */
function downloaded({ sent }: Host): number {
  return (
    [...new Map(sent.map(({ file, bytes }) => [file, bytes])).values()].reduce((sum, bytes) => sum + bytes) /
    1000
  );
}

/** Notes each frame in which a canvas is drawn again. */
function countFrames() {
  const frames = { first: 0, times: new Set<number>() };
  Object.assign(window, { drawn: frames });
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (...args) {
    fillText.apply(this, args);
    frames.first ||= performance.now();
    frames.times.add(Number(document.timeline.currentTime));
  };
}

test('Start', async ({ visit, stranger, page, host }) => {
  await stranger.open('');
  await stranger.page.goto('about:blank');
  host.sent.length = 0;
  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.addInitScript(countFrames);
  await visit.open('');
  report('Start: download for the first scene, gzipped', downloaded(host), 150, 'kB');
  report('Start: first scene drawn', await page.evaluate('drawn.first'), 1000, 'ms');

  // Each waits for its motion to begin. The merger's sound comes before its slow motion.
  for (const [place, waitMs] of [2000, 500, 500, 100, 500].entries()) {
    const scene = page.locator('.scene').nth(place);
    await scene.evaluate((each) => each.scrollIntoView());
    await page.waitForTimeout(300);
    await visit.ready();
    if (place === 1) await scene.getByRole('slider').press('End');
    await scene.locator('button.plays').first().click();
    await page.waitForTimeout(waitMs);
    const rate = await page.evaluate(async () => {
      const { times } = Reflect.get(window, 'drawn');
      const start = performance.now();
      times.clear();
      await new Promise((resolve) => setTimeout(resolve, 1200));
      return (1000 * times.size) / (performance.now() - start);
    });
    report(`Start: scene ${place + 1} in motion, at least`, rate, 30, 'fps', rate >= 30);
  }
});

test('a visit', async ({ visit, stranger, page, host }) => {
  // The server compresses each file when it is first asked for.
  await stranger.open();
  await stranger.page.goto('about:blank');
  host.sent.length = 0;
  await page.addInitScript(instrument);
  const [first] = await timed(visit, () => page.goto(host.url + EXPLORE));
  report('Download for a link to Explore, gzipped', downloaded(host), 500, 'kB');
  report('First computed map', first, 2000, 'ms');

  const step = (repeat: number) => (repeat % 2 ? 'ArrowDown' : 'ArrowUp');
  report(
    'Threshold',
    await median(visit, (repeat) => visit.figure('Eigenvalues').press(step(repeat))),
    50,
    'ms',
  );
  report('Seed', await median(visit, () => visit.button('New noise').press('Enter')), 50, 'ms');
  report(
    'Loudness',
    await median(visit, (repeat) => page.getByLabel('Loudness').press(step(repeat))),
    50,
    'ms',
  );
  await visit.press('Paint');
  report(
    'Brush',
    await median(visit, (repeat) => visit.drag('True sky', [0.2 + 0.09 * repeat, 0.4])),
    50,
    'ms',
  );

  const slowest = async (name: string, labels: string[]) => {
    const times = [];
    for (const label of labels) times.push(...(await timed(visit, () => visit.select(name, label))));
    return Math.max(...times);
  };
  report(
    'Another spectrum, the slowest of three',
    await slowest('Spectrum', ['α = 0 power law', 'α = 3 power law', 'α = 2/3 power law']),
    1500,
    'ms',
  );
  report(
    'Another network, the slowest of three',
    await slowest('Observing run', ['O2', 'O1–O3', 'O3']),
    1500,
    'ms',
  );
  report(
    'nside 16, three detectors',
    (await timed(visit, () => visit.choose('Resolution (nside)', '16'))).at(-1),
    15_000,
    'ms',
  );
  await visit.choose('Resolution (nside)', '8');
  for (const view of ['Beam', 'Spectrum', 'Data', 'Learn']) await visit.press(view);
  await visit.press('Fit');
  for (const part of ['Spectrum and sky', 'Components', 'Models', 'Narrow lines', 'Forecast'])
    await visit.choose('What to fit', part);
  report('Longest task on the main thread (0: none over 50)', await page.evaluate('times.longest'), 50, 'ms');
});

/** The whole analysis at nside 16 and α = 3, p-values and multipoles included, in one worker and on one thread. */
async function compareWithNative(visit: Visit, digests: string[]): Promise<void> {
  const { page } = visit;
  await visit.drop(digests);
  await visit.choose('Spectral index α', '3');
  await visit.choose('Spectral index α', '2/3');
  await page.evaluate(() => performance.clearMarks());
  await visit.choose('Resolution (nside)', '16');
  const wasm = await page.evaluate(
    () => performance.now() - performance.getEntriesByName('statistics: dirty_map')[0].startTime,
  );
  const start = performance.now();
  const out = skyhum(
    test.info().outputPath('native'),
    'map',
    ...digests,
    '--alpha',
    '3',
    '--threshold',
    'data',
    '--threads',
    '1',
  );
  const native = performance.now() - start;
  expect(await visit.modesKept()).toBe(readJson(out, 'summary.json').maps[0].modes_kept);
  report(`Wasm against twice native, digests: ${digests.length}`, wasm, 2 * native, 'ms');
}

test('a full-size file', async ({ visit, page }, info) => {
  const folder = skyhum(info.outputPath('folded'), 'simulate', '--network', 'O3:HL', '--sky', 'none');
  try {
    const gigabytes = (statSync(filesIn(folder, '.hdf5')[0]).size / 1e9).toFixed(2);
    await visit.open();
    await visit.press('Data');
    const start = performance.now();
    const megabytes = await addedMemory(page.context().browser(), async () => {
      await page.locator('input[data-picks=files]').setInputFiles(filesIn(folder));
      await page.getByRole('checkbox', { name: 'O3_H1L1' }).waitFor({ timeout: 600_000 });
    });
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    report(`Memory added by digesting ${gigabytes} GB (in ${seconds} s)`, megabytes, 300, 'MB');
    await visit.ready();
    await page.getByText('Hanford–Livingston, 20').click();
    await compareWithNative(
      visit,
      process.env.DIGESTS ? filesIn(process.env.DIGESTS) : [await visit.saved('Save digest')],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
});
