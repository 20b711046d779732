/** What each term of the page says when it is pressed. */

export const GLOSSARY = {
  background:
    'The sum of all gravitational waves that are too weak to pick out one by one, such as those of distant merging black holes. No ground-based detector has heard it yet. The expected loudness is Ω ≈ 7×10⁻¹⁰, far below this page’s first simulation.',
  dirty:
    'The detectors’ cross-correlation, added up for each direction with the delay that a wave from there would have. It is the true sky blurred by the beam, plus noise.',
  clean:
    'The sky that best explains the data: the dirty map with the blur undone, as far as the kept modes allow.',
  modes:
    'Patterns on the sky that the detectors measure independently: the eigenvectors of the Fisher matrix. A mode’s eigenvalue says how well it is measured. Weak modes add detail and noise.',
  omega:
    'The energy density of the waves per logarithmic frequency interval, as a share of the density that makes the Universe flat. This fit takes the sky to be the same in all directions. Below 3σ it is given as an upper limit: with 95% confidence and a flat prior, the true value is lower.',
  anySky:
    'The same Ω, with no assumption about where the waves come from. Its error is larger, the more uneven the sky is.',
  anisotropy:
    'Whether some directions are louder than others. The p-value is the share of even skies that noise makes look so uneven, and from 0.001 down it counts as found.',
  radiometer:
    'For each pixel, the power of a point source there if it were alone on the sky. Its SNR is that power over its error.',
  peak: 'The largest value of the clean map over its error σ. The p-value is the share of noise-only skies with a higher peak anywhere.',
  overlap:
    'How much a wave from each direction adds to the product of two detectors’ signals. It swings between plus and minus as the wave’s arrival times at the two fall in and out of step.',
  declination:
    'Latitude on the sky: the angle north or south of the Earth’s equator. As the Earth turns, a source keeps its declination.',
  sidereal: 'One turn of the Earth against the stars: 23 hours and 56 minutes.',
  spread: 'The map that a single point of light would give. The narrower it is, the sharper the sky.',
  bands:
    'Frequency ranges chosen so that each holds the same share of the detectors’ sensitivity. Each is mapped by itself.',
  multipoles:
    'How much the sky varies on each angular scale, about 180°/ℓ, as Ω per steradian. ℓ = 0 is the mean, and ℓ = 1 a dipole. The noise’s own share is subtracted.',
  nonnegative:
    'The sky that best explains the data among all those with no pixel below zero. It needs no threshold.',
  region: 'If the observation were repeated, nine in ten such regions would hold the source.',
  template: 'A sky whose shape is known, so that only its loudness is fitted.',
  posterior:
    'How probable each value is once the data are taken into account. The prior is how probable it was taken to be before.',
  bayes:
    'How many times better a model explains the data than noise alone does, as a natural logarithm. Above 3 the data favour it. A model pays for each parameter that it does not need.',
  trials:
    'Each frequency toward each target is one more chance for noise to look like a line, so the threshold rises with their number.',
  integrated:
    'A power law that touches this curve, after all frequencies are added up, has just the SNR that counts as a detection.',
  folded:
    'A whole run’s cross-correlation, summed into one sidereal day. The sky repeats each day, so nothing is lost.',
  digest:
    'All that mapping needs of a folded file, at about a hundredth of its size. Its name ends in .skyhum.',
};
