import { useLayoutEffect, useRef } from 'preact/hooks';
import { inTray, tray } from '../data/tray';
import type { NotchChoice } from '../generated/skyhum';
import { ExpertSettings, Indices, MapChoice, Resolution } from '../panels/analysis';
import { DataSets } from '../panels/DataSets';
import { Declination } from '../panels/Declination';
import { Exports } from '../panels/Exports';
import { FileTray } from '../panels/FileTray';
import { Isotropic } from '../panels/Isotropic';
import { ChosenMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { Modes } from '../panels/Modes';
import { Numbers } from '../panels/Numbers';
import { Opening } from '../panels/Opening';
import { Release } from '../panels/Release';
import { Wanted } from '../panels/Wanted';
import { useMap } from '../state/results';
import { job, setJob, view } from '../state/store';
import { Select } from '../ui/controls';
import { Later } from '../ui/Later';
import { alphaName } from '../ui/numbers';
import { dataName } from './names';

/** The published O1–O3 results come first, until there are other data to map than the example. */
export function Data() {
  const hasOnlySpectra = inTray('isotropic_spectrum', 'pygwb').length === tray.value.length;
  const isSpectrumFirst = view.value.isDeclinationFirst && Boolean(job.value.example) && hasOnlySpectra;
  const wasSpectrumFirst = useRef(isSpectrumFirst);
  useLayoutEffect(() => {
    if (wasSpectrumFirst.current !== isSpectrumFirst) scrollTo(0, 0);
    wasSpectrumFirst.current = isSpectrumFirst;
  }, [isSpectrumFirst]);
  // The maps keep their place among the children, so that a control in them keeps the focus.
  return (
    <>
      {isSpectrumFirst && <FromSpectrum />}
      <Maps />
      {!isSpectrumFirst && (
        <Later>
          <FromSpectrum />
        </Later>
      )}
    </>
  );
}

function FromSpectrum() {
  return (
    <div class="part">
      <Declination />
      <Later>
        <Isotropic />
      </Later>
    </div>
  );
}

function Maps() {
  const map = useMap();
  const { example, data = [], radiometer_only } = job.value;
  const detail = map ? `α = ${alphaName(map.summary.alpha)}` : undefined;
  return (
    <div class="part">
      <Lead>
        {example || data.length > 0
          ? `Maps of ${dataName(job.value)}.`
          : 'Tick a data set, or open your own.'}
        {example && ' The Earth hardly turns in that time, so the source shows as a ring of equal delay.'}
      </Lead>
      <Wanted />
      <div class="columns maps-first">
        <div class="stack loose">
          <Opening />
          <FileTray />
          <DataSets />
          <Release />
        </div>
        <div class="double stack">
          <Later>
            <div class="columns two maps">
              <ChosenMap place="rawOfData" map={map} detail={detail} />
              {!radiometer_only && <ChosenMap place="solved" map={map} detail={detail} />}
            </div>
          </Later>
          <Later>
            <div class="columns two ruled">
              <div class="stack">
                <Numbers />
                <div class="fields">
                  <Indices />
                  <Resolution />
                  <MapChoice />
                </div>
                <ExpertSettings>
                  <Notching />
                </ExpertSettings>
              </div>
              {!radiometer_only && <Modes />}
            </div>
            <Exports />
          </Later>
        </div>
      </div>
    </div>
  );
}

function Notching() {
  const { notch } = job.value;
  const options: { value: NotchChoice; label: string }[] = [
    { value: 'auto', label: 'Each run’s own list' },
    { value: 'o1_o2', label: 'The O1 and O2 list' },
    { value: 'o3', label: 'The O3 list' },
    { value: 'none', label: 'None' },
    ...(typeof notch === 'object' ? [{ value: notch, label: `Your list of ${notch.intervals.length}` }] : []),
  ];
  return (
    <Select
      label="Notches for the files that you open next"
      wide
      value={notch}
      options={options}
      onChange={(value) => setJob({ notch: value })}
    />
  );
}
