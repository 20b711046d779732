import { expect, test } from '../support/fixtures';
import { expectTogether, PEOPLE, TOUCH, violations } from '../support/screen';

for (const { by, hand, screen } of PEOPLE) {
  test.describe(by, () => {
    test.use(screen);

    test('each lesson works from start to end', { tag: hand === TOUCH ? [] : '@sweep' }, async ({
      visit,
      page,
    }) => {
      test.slow();
      const shown = () => page.locator('canvas').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
      async function press(button = visit.button(/^(Next|Finish)/)) {
        await hand.press(button);
        await visit.ready();
      }
      await visit.open('');
      await press(visit.button('Learn'));
      await press(visit.button(/Lesson 1/));
      for (let lesson = 1; lesson <= 6; lesson++) {
        await expect(page.locator('.prose h2')).toContainText(`${lesson}. `);
        while (await page.locator('button.option').first().isVisible()) {
          const place = `lesson ${lesson}, ${await page.getByText(/^Step \d/).innerText()}`;
          const before = await shown();
          await expect(visit.button('Next')).toBeDisabled();
          await press(page.locator('button.option').first());
          await expect(page.locator('.answer')).toContainText(/^(Yes|Not quite)/);
          await expect(page.locator('button.option.right')).toHaveCount(1);
          const after = await shown();
          expect(after.length, place).toBeGreaterThan(before.length);
          expect([...before, ...after, await page.locator('main').innerText()].join()).not.toMatch(
            /not computed|…/,
          );
          for (const control of await page
            .locator('.tries :is(select, button, input[type=range], fieldset)')
            .all())
            await expectTogether(control, page.locator('.answering canvas').last(), place);
          expect.soft(await violations(page), place).toEqual([]);
          await press();
        }
        expect(await page.locator('.learnt li').count()).toBeGreaterThan(1);
        if (lesson === 1) expect(await violations(page)).toEqual([]);
        await press();
      }
      await expect(page.locator('button.card')).toHaveCount(6);
    });
  });
}

test('the lessons’ answers about numbers are what the crate computes', async ({ visit, page }) => {
  /** The number under the second of two maps, over that under the first. */
  async function ratio(lesson: number, step: number) {
    await visit.press(new RegExp(`Lesson ${lesson}`));
    for (let reached = 1; reached <= step; reached++) {
      if (reached > 1) await visit.press('Next');
      await page.locator('button.option').first().click();
    }
    await visit.ready();
    const texts = await page.locator('.measure').allInnerTexts();
    const [before, after] = texts.map((text) => Number(text.match(/[\d.]+/)[0]));
    await visit.press('All lessons');
    return after / before;
  }
  await visit.open('');
  await visit.press('Learn');
  expect(await ratio(1, 2)).toBeCloseTo(2, 0.5);
  expect(await ratio(5, 2)).toBeGreaterThan(1);
  const errorRatio = await ratio(5, 3);
  expect(errorRatio).toBeGreaterThan(0.95);
  expect(errorRatio).toBeLessThan(1);
});
