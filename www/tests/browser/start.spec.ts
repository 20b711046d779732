import type { Locator, Page } from '@playwright/test';
import { expect, test, type Visit } from '../support/fixtures';
import { expectTogether, PEOPLE, pictureOf, violations } from '../support/screen';

const SCENES = [
  'One merger',
  'The hum',
  'Under the noise',
  'Which way?',
  'The Earth turns',
  'Paint a sky',
  'The real sky',
];

async function scrollTo(visit: Visit, title: string): Promise<Locator> {
  const scene = visit.page.getByRole('region', { name: title, exact: true });
  await scene.evaluate((each) => each.scrollIntoView());
  await expect(scene.locator('canvas').last()).toHaveAttribute('aria-label', /^(?!.*not computed)/);
  await visit.ready();
  return scene;
}

for (const { by, hand, screen } of PEOPLE) {
  test.describe(by, () => {
    test.use(screen);

    test('each scene of Start answers its controls, which are in sight with it', async ({ visit, page }) => {
      await visit.open('');
      await expect(page.locator('.scene h2')).toHaveText(SCENES);
      for (const title of SCENES) {
        const scene = await scrollTo(visit, title);
        const figure = scene.locator('canvas').last();
        const before = await pictureOf(figure);
        if (title === 'Paint a sky') await hand.mark(scene.locator('canvas').first());
        else await hand.slide(scene.getByRole('slider'), title === 'The real sky' ? 'Home' : 'End');
        await expect.poll(async () => (await pictureOf(figure)) !== before, title).toBe(true);
        await visit.ready();

        for (const button of await scene.locator('button.plays').all()) {
          const label = await button.innerText();
          await hand.press(button);
          await expect(button).not.toHaveText(label, { useInnerText: true });
          await hand.press(button);
          await expect(button).toHaveText(label, { useInnerText: true });
        }
        await expectTogether(scene.locator('.showing'), scene.locator('.picture'), title);
      }
      expect(await violations(page)).toEqual([]);
      await expect(page.getByText('Lost in the noise', { exact: true })).toBeVisible();
      await hand.press(visit.button(/^Take a lesson/));
      await expect(page.getByRole('heading', { level: 1 })).toHaveText('skyhum: Learn');
    });
  });
}

test('the first scene needs neither of the large modules', async ({ visit, host }) => {
  await visit.open('');
  expect(await visit.summaryOf('One merger')).toContain('7 thousandths of a second after Livingston');
  expect(host.sent.filter(({ file }) => /(core|full)_bg/.test(file))).toEqual([]);
});

test('each scene leads into a full view, with its state', async ({ visit, page }) => {
  async function follow(title: string, view: string, change?: (scene: Locator) => Promise<void>) {
    const scene = await scrollTo(visit, title);
    await change?.(scene);
    await scene.locator('.more button').click();
    await visit.ready();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(`skyhum: ${view}`);
  }
  await visit.open('');
  await follow('One merger', 'Data');
  await expect(page.locator('.caption').first()).toContainText('GW150914');
  await visit.press('Start');
  await follow('The Earth turns', 'Beam', (scene) => scene.getByRole('slider').fill('15'));
  expect(await visit.summaryOf('The Earth')).toContain('at 15.0 hours');
  await visit.press('Start');
  await follow('The real sky', 'Explore', (scene) => scene.getByRole('slider').fill('0'));
  await expect(page.getByRole('region', { name: 'Eigenvalues' })).toHaveCount(0);
  // Abbott et al. 2023 (arXiv:2111.03634) expect 6.9e-10 at 25 Hz.
  expect((await visit.summary()).maps[0].injected.omega / 6.9e-10).toBeCloseTo(1, 1);
});

test('Back and a reload return to the scene that was in sight', async ({ visit, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await visit.open('');
  const scene = await scrollTo(visit, 'Which way?');
  await scene.locator('.more button').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('skyhum: Beam');
  await visit.ready();
  await page.goBack();
  await visit.ready();
  await expect(scene.locator('canvas')).toBeInViewport();
  await page.reload();
  await visit.ready();
  await expect(scene.locator('canvas')).toBeInViewport();
});

test('a cleared painting is called noise, and the last scene still has a sky', async ({ visit }) => {
  await visit.open('');
  const real = await scrollTo(visit, 'The real sky');
  const milkyWay = await real.locator('canvas').first().getAttribute('aria-label');
  const scene = await scrollTo(visit, 'Paint a sky');
  await visit.press('Clear');
  await expect(scene.getByRole('heading', { name: 'Only noise, magnified' })).toHaveCount(2);
  await expect(real.locator('canvas').first()).toHaveAttribute('aria-label', milkyWay);
  await visit.press('Milky Way');
  await expect(scene.getByRole('heading', { name: 'Sharpened' })).toBeVisible();
});

test('with reduced motion, Play goes straight to where the slider would', async ({ visit, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await visit.open('');
  const scene = await scrollTo(visit, 'The Earth turns');
  await scene.getByRole('button', { name: 'Play' }).click();
  await expect(scene.getByRole('slider')).toHaveValue('24', { timeout: 4000 });
});

/** Keeps each sound that is started, and the outlines of the signals that each canvas last drew. */
function eavesdrop() {
  const heard = { contexts: 0, playing: 0, loudest: 0, ears: [] as number[][] };
  Object.assign(window, { heard });
  window.AudioContext = class extends AudioContext {
    constructor() {
      super();
      heard.contexts++;
    }
  };
  const { start, stop } = AudioBufferSourceNode.prototype;
  const { setTargetAtTime } = AudioParam.prototype;
  let gain = 0;
  AudioParam.prototype.setTargetAtTime = function (...args) {
    gain = args[0];
    return setTargetAtTime.apply(this, args);
  };
  AudioBufferSourceNode.prototype.start = function (...args) {
    const ears = [...Array(this.buffer.numberOfChannels).keys()].map((ear) => [
      ...this.buffer.getChannelData(ear),
    ]);
    const loudest = gain * ears.flat().reduce((most, sample) => Math.max(most, Math.abs(sample)));
    Object.assign(heard, { ears, loudest, playing: heard.playing + 1 });
    start.apply(this, args);
  };
  AudioBufferSourceNode.prototype.stop = function (...args) {
    heard.playing--;
    stop.apply(this, args);
  };

  const pen = CanvasRenderingContext2D.prototype;
  const { beginPath, lineTo, fill } = pen;
  let heights: number[] = [];
  pen.beginPath = function () {
    heights = [];
    beginPath.call(this);
  };
  pen.lineTo = function (x, y) {
    heights.push(-y);
    lineTo.call(this, x, y);
  };
  pen.fill = function (...args) {
    // A signal's outline goes out along its top, and back along its bottom.
    if (heights.length > 1000) this.canvas[this.fillStyle] = heights.slice(0, heights.length / 2);
    fill.apply(this, args);
  };
}

/** The top edge of the signal that a scene draws in the colour of some words. */
function outline(scene: Locator, colour: string): Promise<number[]> {
  return scene.evaluate((each, name) => {
    const pen = document.createElement('canvas').getContext('2d');
    pen.fillStyle = getComputedStyle(each.querySelector(`.names-${name}`)).color;
    return each.querySelector('canvas')[pen.fillStyle];
  }, colour);
}

function correlation(first: number[], second: number[]): number {
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const [a, b] = [first, second].map((values, _, __, centre = mean(values)) =>
    values.map((value) => value - centre),
  );
  const product = (x: number[], y: number[]) => mean(x.map((value, at) => value * y[at]));
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

/** How well an outline follows the highest samples of a sound. */
function likeness(drawn: number[], sound: number[]): number {
  const edge = (column: number) => Math.floor((column / drawn.length) * sound.length);
  return correlation(
    drawn,
    drawn.map((_, column) => Math.max(...sound.slice(edge(column), edge(column + 1) + 1))),
  );
}

async function listen(page: Page, button: Locator): Promise<number[][]> {
  await button.click();
  await expect.poll(() => page.evaluate('heard.playing')).toBe(1);
  await page.getByRole('button', { name: 'Stop' }).click();
  const { playing, loudest, ears } = await page.evaluate('heard');
  expect(playing).toBe(0);
  expect(loudest).toBeGreaterThan(0.05);
  expect(loudest).toBeLessThan(0.5);
  return ears;
}

test('sound comes only after a press, and is the signal that is drawn', async ({ visit, page }) => {
  const RATE_HZ = 8192;
  await page.addInitScript(eavesdrop);
  await visit.open('');
  const scenes = [];
  for (const title of SCENES.slice(0, 3)) {
    scenes.push(await scrollTo(visit, title));
    await scenes.at(-1).getByRole('slider').press('End');
    await visit.ready();
  }
  const [merger, hum, noise] = scenes;
  const drawn = {
    merger: [await outline(merger, 'hanford'), await outline(merger, 'livingston')],
    hum: await outline(hum, 'wave'),
    noise: [await outline(noise, 'hanford'), await outline(noise, 'livingston')],
  };
  expect(await page.evaluate('heard.contexts')).toBe(0);

  for (const [place, name] of ['Play Hanford', 'Play Livingston'].entries()) {
    const [sound] = await listen(page, merger.getByRole('button', { name }));
    // The figure has a quarter of a second of it.
    const starts = Array.from({ length: (sound.length - RATE_HZ / 4) / 4 }, (_, step) => 4 * step);
    const best = (shape: number[]) =>
      Math.max(...starts.map((start) => likeness(shape, sound.slice(start, start + RATE_HZ / 4))));
    expect(best(drawn.merger[place])).toBeGreaterThan(0.98);
    expect(best(drawn.merger[1 - place])).toBeLessThan(0.7);
  }

  // These figures have each eighth sample.
  const thinned = (sound: number[]) => sound.filter((_, at) => at % 8 === 0);
  const [humming] = await listen(page, hum.getByRole('button', { name: 'Play' }));
  expect(likeness(drawn.hum, thinned(humming))).toBeGreaterThan(0.98);
  const ears = (await listen(page, noise.getByRole('button', { name: 'Play' }))).map(thinned);
  for (const ear of [0, 1]) {
    expect(likeness(drawn.noise[ear], ears[ear])).toBeGreaterThan(0.98);
    expect(likeness(drawn.noise[1 - ear], ears[ear])).toBeLessThan(0.2);
  }

  await hum.getByRole('button', { name: 'Play' }).click();
  await expect.poll(() => page.evaluate('heard.playing')).toBe(1);
  await page.keyboard.press('End');
  await expect.poll(() => page.evaluate('heard.playing'), 'out of sight, it stops').toBe(0);
});
