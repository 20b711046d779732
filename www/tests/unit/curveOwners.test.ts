import { expect, test } from 'vitest';
import { type Curve, curveOwners } from '../../src/data/curveOwners';

const owners = (...curves: (string | Curve)[]) =>
  curveOwners(curves.map((curve) => (typeof curve === 'string' ? { path: curve } : curve))).map(String);

test('a curve goes to the detector in its name', () => {
  expect(owners('o3_v1.txt', 'LLO-asd.txt', 'curves/H1.dat', 'kagra_80Mpc.txt')).toEqual([
    'V1',
    'L1',
    'H1',
    'K1',
  ]);
  expect(owners('aligo_O4high.txt', 'avirgo_O4high_NEW.txt')).toEqual(['H1,L1', 'V1']);
  expect(owners('AplusDesign.txt', 'o3_l1.txt')).toEqual(['H1', 'L1']);
});

test('one curve serves both LIGO detectors, unless it is another’s', () => {
  for (const name of ['noise.txt', 'o3_l1.txt', 'design_v1.txt', 'mesh12.txt'])
    expect(owners(name)).toEqual(['H1,L1']);
  expect(owners('virgo.txt')).toEqual(['V1']);
  expect(owners({ path: 'noise.txt', chosen: ['H1'] })).toEqual(['H1']);
});

test('curves with no hint take the free detectors in turn', () => {
  expect(owners('a', 'b', 'hanford', 'c', 'd')).toEqual(['L1', 'V1', 'H1', 'K1', '']);
});

test('a choice comes before a name, and a newer name before an older one', () => {
  expect(owners('o2_h1', 'o3_h1', 'o3_l1')).toEqual(['', 'H1', 'L1']);
  expect(owners({ path: 'virgo', chosen: ['H1'] }, 'o3_h1', { path: 'o3_l1', chosen: [] })).toEqual([
    'H1',
    '',
    '',
  ]);
});
