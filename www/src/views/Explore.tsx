import { openChosen } from '../data/drops';
import { ExpertSettings, MapChoice, Resolution } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { ChosenMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { Modes } from '../panels/Modes';
import { Numbers } from '../panels/Numbers';
import { BrushControls, TrueSky } from '../panels/painting';
import {
  Days,
  DetectorChoice,
  Loudness,
  NoiseCheck,
  RunChoice,
  Seed,
  SkyChoice,
  SpectrumChoice,
} from '../panels/simulation';
import { useMap } from '../state/results';
import { job, simulation, view } from '../state/store';
import { FileButton } from '../ui/controls';
import { Later } from '../ui/Later';
import { Term } from '../ui/Term';
import { networkName, skyName } from './names';

export function Explore() {
  const map = useMap();
  const isSolved = !job.value.radiometer_only;
  return (
    <>
      <Lead>
        A gravitational-wave <Term of="background">background</Term> from{' '}
        {skyName(simulation.value.sky, view.value.skyFile)}, as {networkName(simulation.value)} would record
        it (<Term of="dirty">dirty</Term>), and what can be recovered (<Term of="clean">clean</Term>).
      </Lead>
      <Later>
        <div class="columns maps">
          <TrueSky />
          <ChosenMap place="raw" map={map} />
          {isSolved && <ChosenMap place="solved" map={map} />}
        </div>
      </Later>
      <Later>
        <div class="columns ruled">
          <section class="stack tight" aria-label="Simulation">
            <div class="fields">
              <BrushControls />
              <SkyChoice />
              <SpectrumChoice />
              <Loudness />
              <Seed />
              <RunChoice />
              <Resolution />
              <DetectorChoice />
              <MapChoice />
            </div>
            <ExpertSettings>
              <Days />
              <NoiseCheck />
            </ExpertSettings>
            <div class="row">
              <FileButton label="Open a FITS sky" picks="file" onFiles={openChosen} />
            </div>
          </section>
          <Later>{isSolved && <Modes />}</Later>
          <Later>
            <Numbers />
          </Later>
        </div>
        <Later>
          <Exports />
        </Later>
      </Later>
    </>
  );
}
