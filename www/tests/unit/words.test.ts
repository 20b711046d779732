import { expect, test } from 'vitest';
import { BEARING, DAY, HUM, LISTENING, MERGER, PAINT, REAL } from '../../src/words/story';

test.each([MERGER, HUM, LISTENING, BEARING, DAY, PAINT, REAL])(
  '$title has at most 60 plain words',
  ({ text }) => {
    expect(text.split(/\s+/).length).toBeLessThanOrEqual(60);
    expect(text).not.toMatch(/[Ͱ-Ͽ]|\b(Hz|SNR|strain|nside|correlat|isotropic|sidereal|pixel)/i);
  },
);
