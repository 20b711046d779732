import {
  Earth,
  Eigenmode,
  Frequency,
  ModeSlider,
  Overlap,
  PairChoice,
  PointSpread,
  SiderealTime,
} from '../panels/beam';
import { Exports } from '../panels/Exports';
import { Lead } from '../panels/Lead';
import { DetectorChoice, RunChoice, SpectrumChoice } from '../panels/simulation';
import { simulation } from '../state/store';
import { Later } from '../ui/Later';
import { Term } from '../ui/Term';
import { networkName } from './names';

export function Beam() {
  return (
    <>
      <Lead>
        A pair of detectors sees the sky through fringes. Over a <Term of="sidereal">sidereal day</Term> the
        Earth sweeps them round, and they add up to the beam of {networkName(simulation.value)}.
      </Lead>
      <Later>
        <div class="part">
          <div class="columns two maps">
            <Earth />
            <Overlap />
          </div>
          <div class="columns controls">
            <SiderealTime />
            <Frequency />
            <PairChoice />
          </div>
        </div>
      </Later>
      <div class="part ruled">
        <Later>
          <div class="columns maps">
            <PointSpread kind="dirty" />
            <PointSpread kind="clean" />
            <Eigenmode />
          </div>
        </Later>
        <Later>
          <div class="columns controls">
            <div class="fields">
              <SpectrumChoice />
              <RunChoice />
            </div>
            <DetectorChoice />
            <ModeSlider />
          </div>
        </Later>
      </div>
      <Later>
        <Exports />
      </Later>
    </>
  );
}
