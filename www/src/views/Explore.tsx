import { openChosen } from '../data/drops';
import { ExpertSettings, MapChoice, Resolution } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { ChosenMap, LayerMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { Modes } from '../panels/Modes';
import { Numbers } from '../panels/Numbers';
import { BrushSize, TrueSky } from '../panels/painting';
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
import { job, setView, simulation, view } from '../state/store';
import { Check, FileButton } from '../ui/controls';
import { Later } from '../ui/Later';
import { Term } from '../ui/Term';
import { networkName, skyName } from './names';

export function Explore() {
  const map = useMap();
  const isSolved = !job.value.radiometer_only;
  const { isExpert, solved } = view.value;
  const colourKey = isExpert ? 'numbers' : 'words';
  return (
    <>
      <Lead>
        A gravitational-wave <Term of="background">background</Term> from{' '}
        {skyName(simulation.value.sky, view.value.skyFile)}, as {networkName(simulation.value)} would record
        it, blurred (<Term of="dirty">dirty</Term>) and then sharpened (<Term of="clean">clean</Term>).
      </Lead>
      <Later>
        <div class="columns maps">
          <TrueSky isBesideClean={isSolved && (!isExpert || solved === 'clean')} colourKey={colourKey} />
          {isExpert ? (
            <ChosenMap place="raw" map={map} />
          ) : (
            <LayerMap map={map} layer="dirty" colourKey={colourKey} />
          )}
          {isSolved &&
            (isExpert ? (
              <ChosenMap place="solved" map={map} />
            ) : (
              <LayerMap
                map={map}
                layer="clean"
                colourKey={colourKey}
                hint="The blur undone, as far as the noise allows."
              />
            ))}
        </div>
      </Later>
      <Later>
        <div class="columns ruled">
          <section
            class={isSolved && isExpert ? 'stack tight' : 'stack tight double'}
            aria-label="Simulation"
          >
            <div class="fields">
              <BrushSize />
              <SkyChoice />
              <SpectrumChoice />
              <Loudness />
              <Seed hasNumber={isExpert} />
              <RunChoice />
              {isExpert && <Resolution />}
              <DetectorChoice />
              <MapChoice />
            </div>
            <Check
              label="Expert view: units, pixels, seed and eigenvalues"
              value={isExpert}
              onChange={(value) => setView({ isExpert: value })}
            />
            {isExpert && (
              <ExpertSettings>
                <Days />
                <NoiseCheck />
              </ExpertSettings>
            )}
            <div class="row">
              <FileButton label="Open a FITS sky" picks="file" onFiles={openChosen} />
            </div>
          </section>
          <Later>{isSolved && isExpert && <Modes />}</Later>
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
