import { expect, test } from 'vitest';
import { pixelColours, scaleOf } from '../../src/sky/colours';
import { pixelAt, pixelCentre } from '../../src/sky/healpix';
import { type Camera, projectionOf } from '../../src/sky/projection';
import { dot, fromDegrees, toDegrees } from '../../src/sky/vectors';

const equatorial = (ra: number, dec: number) => fromDegrees('equatorial', ra, dec);

// nside, longitude, latitude and healpy.ang2pix of them.
test.each([
  [4, 184.3, 81.1, 2],
  [4, 112.3, -13.8, 109],
  [4, 298.0, -16.3, 133],
  [16, 197.9, -85.0, 3064],
  [16, 271.3, 6.9, 1360],
  [16, 118.7, 51.9, 329],
  [128, 48.3, -17.4, 127812],
  [128, 73.2, -42.8, 164706],
  [128, 174.7, 86.5, 199],
])('at nside %i, (%d, %d) is in the pixel that healpy names', (nside, ra, dec, pixel) => {
  expect(pixelAt(nside, equatorial(ra, dec))).toBe(pixel);
});

test('each pixel holds its centre, and the centre is healpy’s', () => {
  for (const nside of [1, 2, 4, 16]) {
    const pixels = Array.from({ length: 12 * nside ** 2 }, (_, pixel) => pixel);
    expect(pixels.map((pixel) => pixelAt(nside, pixelCentre(nside, pixel)))).toEqual(pixels);
  }
  const [ra, dec] = toDegrees('equatorial', pixelCentre(16, 2729));
  expect(ra).toBeCloseTo(148.846154, 5);
  expect(dec).toBeCloseTo(-51.255807, 5);
});

test('the Mollweide projection is healpy’s, with east to the left', () => {
  const [x, y] = projectionOf({ shape: 'mollweide', frame: 'equatorial', centre: [0, 0] }).toDisc(
    equatorial(60, 30),
  );
  expect(2 * x).toBeCloseTo(-0.609847, 4);
  expect(y).toBeCloseTo(0.403973, 4);
});

test('a globe has east to the left and north at the top, and hides its far side', () => {
  const globe = projectionOf({ shape: 'globe', frame: 'equatorial', centre: [100, 0] });
  const [x, y] = globe.toDisc(equatorial(130, 10));
  expect([x < 0, y > 0]).toEqual([true, true]);
  expect(globe.toDisc(equatorial(280, 0))).toBeNull();
});

test('the Galactic centre is at the centre of a Galactic map', () => {
  const projection = projectionOf({ shape: 'mollweide', frame: 'galactic', centre: [0, 0] });
  expect(Math.hypot(...projection.toDisc(equatorial(266.405, -28.936)))).toBeLessThan(1e-4);
});

test('pointing at where a direction is drawn gives that direction', () => {
  for (const shape of ['mollweide', 'globe'] as const) {
    const camera: Camera = { shape, frame: 'galactic', centre: [40, -25] };
    const projection = projectionOf(camera);
    const drawn = Array.from({ length: 192 }, (_, pixel) => pixelCentre(4, pixel)).filter(projection.toDisc);
    expect(drawn.length).toBeGreaterThanOrEqual(96);
    for (const direction of drawn) {
      const [x, y] = projection.toDisc(direction);
      expect(dot(projection.row(y)(x), direction)).toBeCloseTo(1, 8);
    }
  }
});

test('a signed map is centred on zero at strain scale, and a pixel with no value has no colour', () => {
  const values = Float64Array.of(-1e-48, 0, 4e-48, Number.NaN);
  const scale = scaleOf({ values, unit: '', signed: true });
  expect([scale.low, scale.high]).toEqual([-4e-48, 4e-48]);
  expect([...pixelColours(values, scale)]).toEqual([scale.ramp[96], scale.ramp[128], scale.ramp[255], 0]);
});
