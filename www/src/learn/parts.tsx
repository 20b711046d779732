/** The live figures and controls that a lesson can call for. They are the other views' own. */

import { Earth, Frequency, Overlap, PairChoice, PointSpread, SiderealTime } from '../panels/beam';
import { IsotropicPlot, IsotropicTable } from '../panels/Isotropic';
import { CurrentMap } from '../panels/LayerMap';
import { Modes } from '../panels/Modes';
import { Numbers } from '../panels/Numbers';
import { TrueSky } from '../panels/painting';
import { Days, DetectorChoice, Loudness, Seed, SpectrumChoice } from '../panels/simulation';

export const FIGURES = {
  true: TrueSky,
  dirty: () => <CurrentMap layer="dirty" />,
  clean: () => <CurrentMap layer="clean" />,
  radiometer: () => <CurrentMap layer="radiometer_snr" />,
  modes: Modes,
  numbers: Numbers,
  earth: Earth,
  overlap: Overlap,
  spread: () => <PointSpread kind="dirty" />,
  spectrum: IsotropicPlot,
  limits: IsotropicTable,
};

export const CONTROLS = {
  loudness: Loudness,
  seed: Seed,
  days: Days,
  spectrum: SpectrumChoice,
  detectors: DetectorChoice,
  frequency: Frequency,
  time: SiderealTime,
  pair: PairChoice,
};

export type FigureName = keyof typeof FIGURES;
export type ControlName = keyof typeof CONTROLS;
