/** A map's Ω and its test of anisotropy, under the names that the program prints. */

import type { Anisotropy, MapSummary, OmegaEstimate } from '../generated/skyhum';
import { Fact } from '../ui/controls';
import { pValue, quoted, significant } from '../ui/numbers';
import { Term } from '../ui/Term';

const WAITING = '…';

export function isAnisotropic(map: MapSummary): boolean {
  return map.anisotropy?.is_significant ?? false;
}

/** The Ω to show: that for any sky if the isotropic fit does not apply. */
export function quotedOmega(map: MapSummary): OmegaEstimate {
  return (isAnisotropic(map) && map.omega_any_sky) || map.omega;
}

function verdict({ is_significant, p_value, p_value_is_upper_limit }: Anisotropy): string {
  return `${is_significant ? 'found' : 'not found'} (${pValue(p_value, p_value_is_upper_limit)})`;
}

function limitDetail(omega: OmegaEstimate): string | undefined {
  return quoted(omega).startsWith('<') ? `95% upper limit · σ = ${significant(omega.sigma, 2)}` : undefined;
}

interface Props {
  map: MapSummary | undefined;
  /** A radiometer has no eigenmodes, and so only the isotropic fit. */
  hasModes: boolean;
  isSimulated: boolean;
}

/** Rows of a list of facts. */
export function OmegaFacts({ map, hasModes, isSimulated }: Props) {
  const applies = !map || !isAnisotropic(map);
  const row = (omega: OmegaEstimate | null | undefined, isQuoted: boolean) => (
    <span data-fact={isQuoted ? 'omega' : undefined} class={isQuoted ? 'headline' : undefined}>
      {omega ? quoted(omega) : WAITING}
    </span>
  );
  return (
    <>
      <Fact
        name={<Term of="omega">Ω if isotropic</Term>}
        detail={map && applies ? limitDetail(map.omega) : undefined}
      >
        {applies ? row(map?.omega, true) : 'does not apply'}
      </Fact>
      {hasModes && (
        <>
          <Fact
            name={<Term of="anySky">Ω for any sky</Term>}
            detail={map && !applies ? limitDetail(quotedOmega(map)) : undefined}
          >
            {row(map?.omega_any_sky, !applies)}
          </Fact>
          {isSimulated && (
            <Fact name="Put in" detail={map?.injected ? `SNR ${significant(map.injected.snr)}` : WAITING}>
              {map?.injected ? significant(map.injected.omega) : WAITING}
            </Fact>
          )}
          <Fact name={<Term of="anisotropy">Anisotropy</Term>}>
            <span data-fact="anisotropy">{map?.anisotropy ? verdict(map.anisotropy) : WAITING}</span>
          </Fact>
        </>
      )}
    </>
  );
}
