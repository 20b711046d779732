/** Choosing skies of known shape, and their fitted amplitudes. */

import { named } from '../data/drops';
import { reading, readSky } from '../data/reading';
import { readers } from '../engine/pools';
import { DEFAULT_SKY_FIT, type Sky, type Template, type TemplateFit } from '../generated/skyhum';
import { TEMPLATES } from '../state/fits';
import { job, setJob, state } from '../state/store';
import { Choices, Fact, FileButton } from '../ui/controls';
import { alphaName, fixed, statement, withError } from '../ui/numbers';
import { Term } from '../ui/Term';
import { setSkyFit } from './parts';

const LONGEST_NAME = 60;

function addFromFile(files: File[]): void {
  const [file] = named(files);
  if (!file) return;
  const name = [...file.path.replace(/\p{Cc}/gu, ' ')].slice(-LONGEST_NAME).join('');
  function use(sky: Sky) {
    // The view may have changed while the file was read.
    const settings = state.peek().jobs.components.sky_fit ?? DEFAULT_SKY_FIT;
    const templates = [...settings.templates.filter((other) => other.name !== name), { name, sky }];
    setJob({ sky_fit: { ...settings, templates } }, 'components');
  }
  void reading([file], async (running) => {
    for (const known of await readers.run('describe', [[file]], running)) await readSky(known, use, running);
  });
}

export function TemplateChoice() {
  const templates = job.value.sky_fit?.templates ?? [];
  const isIn = (group: readonly Template[], { name }: Template) => group.some((other) => other.name === name);
  const own = templates.filter((template) => !isIn(Object.values(TEMPLATES).flat(), template));
  const groups = new Map<string, readonly Template[]>([
    ...Object.entries(TEMPLATES),
    ...own.map((template): [string, Template[]] => [template.name, [template]]),
  ]);
  const ticked = [...groups].flatMap(([label, group]) =>
    group.some((each) => isIn(templates, each)) ? label : [],
  );
  function toggle(label: string) {
    const group = groups.get(label) ?? [];
    setSkyFit({
      templates: ticked.includes(label)
        ? templates.filter((each) => !isIn(group, each))
        : [...templates, ...group],
    });
  }
  return (
    <>
      <Choices
        label="Templates"
        wide
        value={ticked}
        options={[...groups.keys()].map((label) => ({ value: label, label }))}
        onChange={toggle}
      />
      <div class="row">
        <FileButton label="Add a FITS template" picks="file" onFiles={addFromFile} />
      </div>
    </>
  );
}

/** Its amplitude may have either sign, so it has no upper limit. */
function isDipole(name: string): boolean {
  return job.value.sky_fit?.templates.find((template) => template.name === name)?.sky.kind === 'dipole';
}

export function TemplateResults({ fit: { amplitudes, covariance } }: { fit: TemplateFit }) {
  const correlation = (row: number, column: number) =>
    (covariance[row]?.[column] ?? 0) /
    (amplitudes[row]?.omega.sigma ?? 1) /
    (amplitudes[column]?.omega.sigma ?? 1);
  const detail = (row: number) => {
    const others = amplitudes.flatMap(({ name }, column) =>
      column === row ? [] : { name, value: correlation(row, column) },
    );
    const [closest] = others.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
    return closest ? ` · correlation ${fixed(closest.value, 2)} with ${closest.name}` : '';
  };
  return (
    <>
      <h3>
        <Term of="template">Templates</Term>, fitted together
      </h3>
      <dl class="facts">
        {amplitudes.map(({ name, alpha, omega }, row) => (
          <Fact key={name} name={name} detail={`α = ${alphaName(alpha)} ${detail(row)}`}>
            {isDipole(name) ? `Ω = ${withError(omega.estimate, omega.sigma)}` : statement(omega)}
          </Fact>
        ))}
      </dl>
    </>
  );
}
