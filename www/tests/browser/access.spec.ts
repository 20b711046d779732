import type { Locator } from '@playwright/test';
import { expect, test, type Visit } from '../support/fixtures';
import { filesIn, simulatedFolder } from '../support/samples';
import { expectTogether, PHONE, violations } from '../support/screen';

const FIT_PARTS = ['Sharper maps', 'Spectrum and sky', 'Components', 'Models', 'Narrow lines', 'Forecast'];

/** Goes through every view, with its folded parts open. */
async function inEachView(visit: Visit, check: (view: string) => Promise<void>) {
  const { page } = visit;
  test.slow();
  await visit.open();
  await visit.choose('Resolution (nside)', '4');
  await visit.press('Paint');
  async function checkUnfolded(view: string) {
    for (const folded of (
      await page.locator('details:not([open]) > summary, [aria-expanded=false]').all()
    ).reverse())
      await folded.click();
    await visit.ready();
    await check(view);
  }
  await visit.press('Data');
  await check('Data, as it opens');
  await visit.drop(filesIn(simulatedFolder()));
  for (const view of ['Explore', 'Beam', 'Spectrum', 'Data']) {
    await visit.press(view);
    if (view === 'Spectrum') await visit.choose('Source', 'Simulation');
    await checkUnfolded(view);
  }
  await visit.press('Learn');
  await check('Learn');
  await visit.press(/Lesson 4/);
  await visit.press('Nothing');
  await check('a lesson');
  await visit.press('Fit');
  for (const part of FIT_PARTS) {
    await page.getByRole('radio', { name: part }).click();
    // The coarsest maps have the same controls, and are far quicker.
    if (/sky|Components/.test(part)) await page.getByRole('radio', { name: '4', exact: true }).click();
    await visit.ready();
    // A fit has followed the dropped data, and has more controls for a simulation.
    if (part !== 'Forecast') await visit.choose('Source', 'Simulation');
    await checkUnfolded(part);
  }
}

test('axe-core finds no violation in any view, light or dark', { tag: '@sweep' }, async ({ visit, page }) => {
  await inEachView(visit, async (view) => {
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      expect.soft(await violations(page), `${view}, ${colorScheme}`).toEqual([]);
    }
  });
});

test('nothing overflows at 360 px', { tag: '@sweep' }, async ({ visit, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await inEachView(visit, async (view) => {
    const overflowing = await page
      .locator('body *:not(.unseen, .cursor, option, svg *, input, select)')
      .evaluateAll((all) =>
        all
          .filter(
            (each) =>
              each.getBoundingClientRect().right > 360.5 ||
              (each.clientWidth > 0 && each.scrollWidth > each.clientWidth + 1),
          )
          .map((each) => each.outerHTML.slice(0, 120)),
      );
    expect.soft(overflowing, view).toEqual([]);
  });
});

test('Tab reaches every control of every view', { tag: '@sweep' }, async ({ visit, page }) => {
  // Arrow keys move within a group of radio buttons, of which Tab stops at the chosen one.
  const controls =
    ':is(button, select, input, summary, a, canvas.picks, canvas.paints, canvas.drags-level):not(:disabled, [type=radio]:not(:checked)):visible';
  await inEachView(visit, async (view) => {
    const count = await page.locator(controls).evaluateAll((all) => {
      for (const each of all) {
        each.classList.add('unreached');
        each.addEventListener('focus', () => each.classList.remove('unreached'), { once: true });
      }
      (document.activeElement as HTMLElement).blur();
      (all[0] as HTMLElement).focus();
      return all.length;
    });
    for (let presses = 0; presses < count + 10; presses++) await page.keyboard.press('Tab');
    expect
      .soft(await page.locator('.unreached').evaluateAll((all) => all.map((each) => each.outerHTML)), view)
      .toEqual([]);
  });
});

test('keys alone paint, read a map, move the threshold and explain a term', async ({ visit, page }) => {
  await visit.open();
  await visit.button('Paint').press('Enter');
  for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowUp', 'Enter']) await visit.figure('True sky').press(key);
  await visit.ready();
  await expect(page.locator('.readout').first()).toContainText(
    `RA 10.0°, Dec +5.0° · pixel ${await visit.peakOf('True sky')}`,
  );
  const modes = await visit.modesKept();
  await visit.figure('Eigenvalues').press('ArrowUp');
  await visit.ready();
  expect(await visit.modesKept()).toBeLessThan(modes);
  await visit.button('dirty').press('Enter');
  await expect(page.getByText('It is the true sky blurred')).toBeVisible();
});

test.describe('on a phone', () => {
  test.use({ ...PHONE, deviceScaleFactor: 3 });

  async function expectAllTogether(controls: Locator, figure: Locator, place: string) {
    const all = await controls.locator(':is(select, button, input[type=range], fieldset):visible').all();
    expect(all.length, place).toBeGreaterThan(1);
    for (const control of all) await expectTogether(control, figure, place);
  }

  test('each main control is in sight with the figure that it changes', async ({ visit, page }) => {
    await visit.open();
    await visit.choose('Resolution (nside)', '4');
    await expectTogether(visit.figure('Eigenvalues'), visit.figure('Clean map'), 'Explore');
    for (const [view, controls, figure] of [
      ['Explore', '[aria-label=Simulation] > .fields', 'Clean map'],
      ['Beam', '.part:not(.ruled) > .controls', 'Overlap'],
      ['Beam', '.part.ruled > .controls', 'Mode 1'],
      ['Spectrum', '[aria-label=Settings] > .fields', 'Energy density in'],
      ['Data', '.maps-first .stack > .fields', 'Clean map'],
    ]) {
      await visit.press(view);
      await expectAllTogether(page.locator(controls).first(), visit.figure(figure).first(), view);
    }
  });

  test('so is each control of the fits', { tag: '@sweep' }, async ({ visit, page }) => {
    await visit.open('');
    await visit.press('Fit');
    for (const part of FIT_PARTS) {
      await visit.choose('What to fit', part);
      const figures = page.locator('.maps canvas');
      const figure = /lines|Forecast/.test(part)
        ? figures.first()
        : page.locator('.maps > :last-child canvas').first();
      await expectAllTogether(page.locator('[aria-label=Settings] > .fields'), figure, part);
    }
  });

  test('a tap paints, and the maps have a pixel for each of the screen’s', async ({ visit }) => {
    await visit.open();
    await visit.button('Paint').tap();
    await visit.figure('True sky').tap({ position: { x: 100, y: 60 } });
    await visit.ready();
    expect(await visit.peakOf('Clean map')).toBe(await visit.peakOf('True sky'));
    expect(
      await visit
        .figure('True sky')
        .evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth),
    ).toBe(3);
  });
});
