import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { ownSpectrum, versionOf } from '../data/intake';
import { readers } from '../engine/pools';
import { Plot } from '../figures/Plot';
import {
  DEFAULT_JOB,
  type IsotropicFit,
  PUBLISHED_CREDIT,
  type PublishedLimit,
  type PublishedSpectrum,
} from '../generated/skyhum';
import { resource } from '../state/resource';
import { job, setView, view } from '../state/store';
import { PUBLISHED } from '../state/view';
import { Select } from '../ui/controls';
import { alphaName, significant, upperLimit, withError } from '../ui/numbers';
import { save } from '../ui/save';
import { Term } from '../ui/Term';
import { PUBLISHED_NAMES } from '../views/names';
import { Notes } from './Numbers';
import { SpectrumReading } from './SpectrumReading';
import { curve, describeOmega, estimatesAndLimits, omegaPlot } from './spectra';

/** The spectrum that is chosen, and how to fit it. */
export function spectrumArguments() {
  const { f_ref, hubble } = job.value;
  const own = ownSpectrum.value;
  return {
    own,
    version: versionOf(own),
    published: view.value.published,
    settings: { ...DEFAULT_JOB, f_ref, hubble },
  };
}

const fits = resource({
  topic: 'isotropic',
  args: spectrumArguments,
  compute: ({ own, published, settings }, work) =>
    own
      ? readers.run('isotropic', [own, settings], work)
      : readers.run('fitPublished', [[published], settings], work),
});

export function IsotropicPlot({ heading, height }: { heading?: ComponentChildren; height?: number }) {
  const result = fits.useValue();
  const own = ownSpectrum.value;
  const title = own
    ? `Isotropic spectrum of ${own.path}`
    : `Real data, as published: ${PUBLISHED_NAMES[view.value.published]}`;
  const spec = useMemo(() => {
    const bands = (result?.bands ?? []).map(([x, omega]) => ({ x, omega }));
    const lowest = significant(Math.min(...bands.map(({ omega }) => omega.limits.flat)));
    const plot = omegaPlot(title, `${title}. The lowest limit on Ω in any band is ${lowest}.`, [
      ...estimatesAndLimits(bands, 'Over 3σ'),
      curve('Expected from compact binaries', result?.expected ?? []),
    ]);
    return { ...plot, height: height ?? plot.height };
  }, [result, title, height]);
  return (
    <section class="stack tight" aria-label="Isotropic spectrum">
      {heading ?? <h2 class="heading">{title}</h2>}
      <Plot
        spec={spec}
        hint={own ? 'The notes under the limits say how the file was read.' : `Data: ${PUBLISHED_CREDIT}.`}
        describe={describeOmega}
      />
    </section>
  );
}

export function PowerLaws({ fits }: { fits: readonly IsotropicFit[] | undefined }) {
  const rows = fits ?? DEFAULT_JOB.alphas.map((alpha) => ({ alpha, omega: null }));
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">α</th>
          <th scope="col">
            Best fit of <Term of="omega">Ω</Term> at {job.value.f_ref} Hz
          </th>
          <th scope="col">95%, flat prior</th>
          <th scope="col">95%, log prior</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ alpha, omega }) => (
          <tr key={alpha}>
            <th scope="row">{alphaName(alpha)}</th>
            <td>{omega ? withError(omega.estimate, omega.sigma) : '…'}</td>
            <td>{omega ? upperLimit(omega.limits.flat) : '…'}</td>
            <td>{omega ? upperLimit(omega.limits.log_uniform) : '…'}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function IsotropicTable() {
  const result = fits.useValue();
  const own = ownSpectrum.value;
  const options: { value: PublishedSpectrum | null; label: string }[] = PUBLISHED.map((value) => ({
    value,
    label: PUBLISHED_NAMES[value],
  }));
  function choose(published: PublishedSpectrum | null) {
    if (published === null) return;
    ownSpectrum.value = null;
    setView({ published });
  }
  return (
    <section class="stack" aria-label="Isotropic limits">
      <h2 class="heading">Limits on an isotropic background</h2>
      <Select
        label="Measured spectrum"
        value={own ? null : view.value.published}
        options={own ? [...options, { value: null, label: own.path }] : options}
        onChange={choose}
      />
      <SpectrumReading used={result?.inputs[0]} />
      <PowerLaws fits={result?.fits} />
      <p class="note">
        Fits of Ω ∝ f<sup>α</sup>, with H₀ = {job.value.hubble} km/s/Mpc. Inflation and cosmic strings give α
        = 0, merging binaries 2/3, and α = 3 is flat in strain. The limits leave out the error of calibration.
      </p>
      {result && result.published_limits.length > 0 && <PublishedLimits limits={result.published_limits} />}
      {own && <Notes notes={result?.notes ?? []} />}
      <div class="row">
        <button
          type="button"
          disabled={!result}
          onClick={() => save('isotropic.json', result?.summary_json ?? '')}
        >
          Save these limits
        </button>
      </div>
    </section>
  );
}

function PublishedLimits({ limits }: { limits: readonly PublishedLimit[] }) {
  const papers = new Map(limits.map(({ runs, source }) => [runs, source]));
  return (
    <section class="stack tight" aria-label="Published limits">
      <table>
        <thead>
          <tr>
            <th scope="col">As published</th>
            {DEFAULT_JOB.alphas.map((alpha) => (
              <th key={alpha} scope="col">
                α = {alphaName(alpha)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...papers.keys()].map((runs) => (
            <tr key={runs}>
              <th scope="row">{runs}</th>
              {DEFAULT_JOB.alphas.map((alpha) => {
                const found = limits.find((each) => each.runs === runs && each.alpha === alpha);
                return <td key={alpha}>{found ? upperLimit(found.limit) : '–'}</td>;
              })}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="note">
        The collaborations’ own 95% limits at 25 Hz, with a log prior and the error of calibration (
        {[...papers.values()].join(' and ')}). They are quoted from the papers.
      </p>
    </section>
  );
}

export function Isotropic() {
  return (
    <div id="isotropic" class="columns two ruled">
      <IsotropicPlot />
      <IsotropicTable />
    </div>
  );
}
