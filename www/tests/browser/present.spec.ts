import type { Page } from '@playwright/test';
import jsQR from 'jsqr';
import { STORY_JOB } from '../../src/state/jobs';
import { expect, test, type Visit } from '../support/fixtures';
import { linkTo } from '../support/samples';
import { violations } from '../support/screen';

/** What a slide cuts off, lets scroll, or lays over its buttons. */
function outOfBounds(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const foot = document.querySelector('.slide > nav').getBoundingClientRect().top;
    const parts = document.querySelectorAll(
      '.slide > :not(nav) :is(h2, h3, p, li, canvas, button, input, select)',
    );
    const cut = [...parts].filter((part) => {
      const { left, top, right, bottom, height } = part.getBoundingClientRect();
      return height > 2 && (left < 0 || top < 0 || right > innerWidth || bottom > foot + 1);
    });
    const { scrollWidth, scrollHeight } = document.documentElement;
    const scrolls = scrollWidth > innerWidth || scrollHeight > innerHeight;
    return [...cut.map(({ outerHTML }) => outerHTML.slice(0, 100)), ...(scrolls ? ['the window'] : [])];
  });
}

async function goThrough(visit: Visit, forward: () => Promise<void>): Promise<void> {
  const { page } = visit;
  test.slow();
  const titles = new Set<string>();
  for (let presses = 0; ; presses++) {
    await visit.ready();
    const title = await page.locator('.slide h2').first().innerText();
    expect.soft(await outOfBounds(page), `${title}, after ${presses} presses`).toEqual([]);
    // The slides of one lesson have the same parts.
    if (!titles.has(title)) expect.soft(await violations(page), title).toEqual([]);
    titles.add(title);
    if (await visit.button('Forward').isDisabled()) break;
    await forward();
  }
  expect(titles.size).toBe(7 + 6);
}

/** Reads a QR code from a screenshot, as a camera would from the screen. */
async function scan(page: Page): Promise<string | undefined> {
  const { width, height } = page.viewportSize();
  const pixels = await page.evaluate(
    async (png) => {
      const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      return new Uint8Array(context.getImageData(0, 0, image.width, image.height).data).toBase64();
    },
    (await page.screenshot()).toString('base64'),
  );
  return jsQR(new Uint8ClampedArray(Buffer.from(pixels, 'base64')), width, height)?.data;
}

test.describe('at 1280 × 720', () => {
  test.use({ viewport: { width: 1280, height: 720 } });

  test('a clicker goes through Present, and no slide needs scrolling', async ({ visit, page }) => {
    await visit.open('?present');
    const keys = ['PageDown', 'ArrowRight', 'ArrowDown'];
    await goThrough(visit, () => page.keyboard.press(keys[keys.push(keys.shift()) - 1]));
    for (const [key, step] of [
      ['PageUp', 'Step 3'],
      ['ArrowLeft', 'Step 2'],
      ['ArrowUp', 'Step 1'],
    ]) {
      await page.keyboard.press(key);
      await expect(page.locator('.slide')).toContainText(step);
    }
    await page.keyboard.press('Escape');
    await expect(visit.button('Learn')).toHaveAttribute('aria-current', 'page');
    expect(page.url()).not.toContain('present');
  });

  test('a clicker’s press takes the hum from near mergers to far ones', async ({ visit, page }) => {
    await visit.open(`?present${linkTo({ simulation: {} }, { tab: 'start', scene: 2 })}`);
    await page.keyboard.press('PageDown');
    await expect(visit.figure('The hum')).toHaveAttribute('aria-label', /Popcorn/);
    await expect(visit.button('Stop')).toBeVisible();
  });

  test('the arrows go on after a slider is clicked, and a reload stays on the slide', async ({
    visit,
    page,
  }) => {
    await visit.open(linkTo(STORY_JOB, { tab: 'start', scene: 5 }));
    await visit.press('Present');
    await page.getByRole('slider').click();
    await page.keyboard.press('ArrowLeft');
    await visit.ready();
    await page.reload();
    await expect(page.locator('.slide h2')).toHaveText('Which way?');
  });

  test('the QR code on the screen gives the link, and a phone takes over the painted sky', async ({
    visit,
    stranger,
    page,
  }) => {
    await visit.open(`?present${linkTo(STORY_JOB, { tab: 'start', scene: 6 })}`);
    await visit.drag('Pretend sky', [0.3, 0.3], [0.4, 0.4]);
    await visit.press('QR code');
    expect(await violations(page)).toEqual([]);
    const link = await scan(page);
    expect(link).toBe(page.url().replace('?present', ''));
    await stranger.open(link);
    await expect(stranger.figure('Sharpened')).toBeInViewport();
    expect(await stranger.summaryOf('Sharpened')).toBe(await visit.summaryOf('Sharpened'));
  });
});

test.describe('at 1920 × 1080, dark', () => {
  test.use({ viewport: { width: 1920, height: 1080 }, hasTouch: true, colorScheme: 'dark' });

  test('a finger goes through Present, and no slide needs scrolling', { tag: '@sweep' }, async ({
    visit,
  }) => {
    await visit.open('');
    await visit.button('Present').tap();
    await goThrough(visit, () => visit.button('Forward').tap());
    await visit.button('Exit').tap();
    await expect(visit.button('Present')).toBeVisible();
  });
});
