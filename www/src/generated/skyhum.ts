// Generated from the Rust types by `make types`. Do not edit.

/**
 * The evidence that the sky differs from one direction to another.
 */
export type Anisotropy = {
/**
 * ln L of the best uneven sky, less that of an isotropic one. It is just below zero if none does better.
 */
log_likelihood_ratio: number,
/**
 * The share of isotropic skies, of any loudness, in which noise makes a higher ratio.
 */
p_value: number,
/**
 * No draw was higher, so the true p-value is below the one given.
 */
p_value_is_upper_limit: boolean,
/**
 * The p-value is at most 0.001, so the isotropic fit does not apply.
 */
is_significant: boolean, };

/**
 * The spectral index that a band's map assumes. Written as a number, a fraction or `fit`.
 */
export type BandAlpha = number | "fit";

/**
 * How the frequencies are cut into bands.
 */
export type Bands = {
/**
 * How many bands of equal weight to make, if there are no `edges`.
 */
count: number,
/**
 * Where each band starts and then where the last one ends, in hertz.
 */
edges: Array<number>,
/**
 * Map every band at the job's nside, not at its own diffraction limit.
 */
fixed_nside: boolean,
/**
 * The slope of Ω inside each band. Without it Ω is taken as flat there.
 */
alpha?: BandAlpha, };

/**
 * The fields of `NarrowbandBin`, at every frequency that has data.
 */
export type Bins = { frequency_hz: Values, power: Values, sigma: Values, strain_limit: Values, };

/**
 * One spectral component, with all the others allowed for.
 */
export type Component = {
/**
 * Its map, named such as `component_3`.
 */
map: MapSummary,
/**
 * The Ω of a lone point source at the centre of the radiometer's highest pixel.
 */
peak_omega: OmegaEstimate,
/**
 * Its non-negative map and its point sources, if the job asks for them.
 */
fit: MapFit, };

/**
 * The BLAKE3 hash of a file, written as `b3sum` prints it.
 */
export type ContentHash = string;

/**
 * A power law between each two `[hertz, value]` points, and zero outside them.
 */
export type Curve = Array<[number, number]>;

/**
 * The largest SNR at any declination.
 */
export type DeclinationPeak = {
/**
 * How far from the equator it is, in degrees, north or south.
 */
dec: number,
/**
 * The SNR there.
 */
snr: number,
/**
 * The share of draws of noise with a higher one at some declination.
 */
p_value: number,
/**
 * No draw of noise was higher, so the true p-value is below the one given.
 */
p_value_is_upper_limit: boolean, };

/**
 * How a search fares on a sky.
 */
export type Detection = {
/**
 * The expected signal-to-noise ratio after the observing time.
 */
snr: number,
/**
 * The observing time that a detection needs; none if no time is enough.
 */
days: number | null, };

/**
 * A ground-based interferometer.
 */
export type Detector = "H1" | "L1" | "V1" | "K1";

/**
 * What a digest holds.
 */
export type DigestFacts = { input: Input, segments: number, range_hz: [number, number], notched_bins: number,
/**
 * A notch for each line that is coherent through the day.
 */
lines?: Array<[number, number]>,
/**
 * What was assumed or corrected when it was made.
 */
notes: Array<string>, };

/**
 * The positive function 1 + Σ aₖ cos kθ + bₖ sin kθ of the sidereal angle θ, as its `[aₖ, bₖ]` from k = 1.
 * The default is even.
 */
export type DutyCycle = Array<[number, number]>;

/**
 * Real data that ship with skyhum.
 */
export type Example = "gw150914";

/**
 * A sky beside a simulation's first.
 */
export type ExtraSky = {
/**
 * Its Ω at the reference frequency.
 */
omega: number,
/**
 * Its spectrum.
 */
spectrum: Spectrum,
/**
 * Where its power comes from.
 */
sky: Sky, };

/**
 * One line of a [`Description`].
 */
export type Fact = {
/**
 * What the line is about.
 */
label: string,
/**
 * What there is to say.
 */
text: string, };

/**
 * Something to detect in a sky.
 */
export type Feature = "monopole" | "anisotropy";

/**
 * What a dropped file is.
 */
export type FileFacts = { kind: FileKind | null,
/**
 * The kind of a text table.
 */
table: string | null,
/**
 * The columns of a table or a FITS map among which a person can choose. The first is the default.
 */
columns: Array<string>,
/**
 * Whether it is a FITS map that does not state its frame.
 */
lacks_frame: boolean, summary: string, facts: Array<Fact>, notes: Array<string>,
/**
 * When strain starts and ends.
 */
span_gps: [number, number] | null,
/**
 * Whose strain it holds.
 */
detectors: Array<Detector>,
/**
 * The files that a `framesets.ini` describes, among those at hand.
 */
describes: Array<string>,
/**
 * Why a folded file or a `framesets.ini` cannot be mapped with the files at hand.
 */
obstacle: string | null, };

/**
 * What a file is.
 */
export type FileKind = "folded" | "strain" | "hdf5" | "digest" | "framesets" | "job" | "fits" | "gwf" | "text" | "empty" | "other" | "pygwb" | "npz" | "parameters";

/**
 * Which models to fit, and their priors. A range whose ends are equal fixes its parameter.
 */
export type Fit = {
/**
 * The models.
 */
models: Array<Model>,
/**
 * The range of Ω at the reference frequency, with a prior that is flat in its logarithm. It cannot be fixed.
 */
omega: [number, number],
/**
 * The range of the power law's index, and of the index below a break.
 */
alpha: [number, number],
/**
 * The range of the index above a break.
 */
alpha_above: [number, number],
/**
 * The range of the break in hertz, with a prior that is flat in its logarithm.
 */
break_hz: [number, number],
/**
 * The width of a Gaussian prior about zero on each index; by default their priors are flat.
 */
alpha_sigma?: number, };

/**
 * The mean of Ω over a band.
 */
export type FittedBand = {
/**
 * Its lowest frequency, in hertz.
 */
f_min: number,
/**
 * Its highest.
 */
f_max: number,
/**
 * Its weighted mean frequency: where to plot it.
 */
f_mean: number,
/**
 * The estimate.
 */
omega: number,
/**
 * Its standard deviation.
 */
sigma: number,
/**
 * The 95% upper limit, with a flat prior.
 */
limit: number, };

/**
 * How to fold. What is left out is as in the folds to be added, or else has its default.
 */
export type FoldOptions = {
/**
 * The length of a segment, in whole seconds: 192.
 */
segment_s?: number,
/**
 * The lowest frequency, in hertz: 20.
 */
f_min?: number,
/**
 * The highest frequency, in hertz: 1726, or less in proportion for strain below 4096 Hz.
 */
f_max?: number,
/**
 * Only segments whose centres are at or after this GPS time are folded.
 */
start_gps?: number,
/**
 * Only segments whose centres are before this GPS time are folded.
 */
end_gps?: number,
/**
 * Fewer threads work if all of them would need more gigabytes than this: 2.
 */
memory_gb?: number,
/**
 * Which glitches to search for and gate: `Auto`, or `None` for a detector that `gates` has a list for.
 */
gating?: Gating,
/**
 * Times at which to gate.
 */
gates?: Array<TimeList>,
/**
 * The times to use. A detector keeps those that are in each list for it.
 */
segments?: Array<TimeList>,
/**
 * Times to leave out.
 */
vetoes?: Array<TimeList>,
/**
 * Frequencies that the Δσ cut and the segments' estimates leave out. The folded data keep them.
 */
notches?: Array<NotchList>,
/**
 * For a null run, L1 is delayed by so many seconds, V1 by twice as many, and so on: 0.
 */
time_shift_s?: number,
/**
 * Whether this is one part of a larger fold, so that it is no error if no segment can be folded.
 */
part?: boolean, };

/**
 * What a folded file's arrays mean: the part of `framesets.ini` that decides a result.
 */
export type FoldedSettings = {
/**
 * The detectors.
 */
pair: Pair,
/**
 * The frequency of each column.
 */
grid: FrequencyGrid,
/**
 * `segDuration`: the stride between segments, half of the transform's length.
 */
stride_s: number,
/**
 * `winFactor`: what windowing and overlap leave of the segments' independent information.
 */
window_factor: number,
/**
 * `bias`: how far σ is underestimated because the PSDs are themselves estimates.
 */
bias: number, };

/**
 * A forecast for the network, the observing time, the sky and the spectrum of the job's simulation.
 */
export type Forecast = {
/**
 * The expected signal-to-noise ratio that counts as a detection.
 */
snr: number, };

/**
 * A point source, or the best candidate for one.
 */
export type FoundSource = {
/**
 * Right ascension, in degrees.
 */
ra: number,
/**
 * Declination, in degrees.
 */
dec: number,
/**
 * Its power at the reference frequency, in strain² Hz⁻¹.
 */
power: number,
/**
 * The power's standard deviation, allowing for its position and for the other sources.
 */
power_sigma: number,
/**
 * The same power as Ω.
 */
omega: OmegaEstimate,
/**
 * The power over its noise at this position, allowing for the other sources' powers.
 */
snr: number,
/**
 * The chance that noise alone makes so high a peak anywhere on the sky.
 */
p_value: number,
/**
 * Where it lies with 90% confidence.
 */
region: Region,
/**
 * Places far outside the region fit about as well, so the region is not to be trusted.
 */
ambiguous: boolean, };

/**
 * A system of sky coordinates.
 */
export type Frame = "equatorial" | "galactic";

/**
 * The centres of evenly spaced frequency bins.
 */
export type FrequencyGrid = {
/**
 * The centre of the lowest bin.
 */
first_hz: number,
/**
 * The spacing Δf.
 */
step_hz: number,
/**
 * How many bins there are.
 */
bins: number, };

/**
 * Which glitches to search for and gate.
 */
export type Gating = "auto" | "none" | { "threshold": number };

/**
 * A simulation's truth, for one map.
 */
export type Injected = {
/**
 * The sky's Ω, averaged over frequency as the fit of Ω averages it.
 */
omega: number,
/**
 * The sky's signal-to-noise ratio over all kept modes.
 */
snr: number,
/**
 * The root mean square of the residual map: 1 if noise is all that is left.
 */
residual_spread: number, };

/**
 * One data set of a job. The hash says which data; the rest says where they were and what they mean.
 */
export type Input = {
/**
 * The data set's name.
 */
name: string,
/**
 * The hash of the folded file. Its digests have the same one.
 */
blake3?: ContentHash,
/**
 * Where the file was. Links leave it out.
 */
path?: string,
/**
 * Where a copy is published.
 */
url?: string,
/**
 * Whether the data are simulated.
 */
simulated: boolean,
/**
 * Whether the data are a null run, in which the detectors' strain was shifted in time.
 */
null_run?: boolean,
/**
 * Its lowest and highest frequency, if a digest has only part of the folded file's.
 */
range_hz?: [number, number],
/**
 * Its notches, in place of the job's.
 */
notch?: NotchChoice,
/**
 * What its arrays mean, so that no `framesets.ini` is needed again.
 */
settings?: FoldedSettings, };

/**
 * The fit of one power law.
 */
export type IsotropicFit = {
/**
 * The spectral index.
 */
alpha: number,
/**
 * Ω at the reference frequency.
 */
omega: OmegaEstimate, };

/**
 * The fits to an isotropic spectrum.
 */
export type IsotropicFits = {
/**
 * How a job names the spectrum.
 */
inputs: Array<SpectrumSource>,
/**
 * Ω at the frequency of each band, in hertz.
 */
bands: Array<[number, OmegaEstimate]>, fits: Array<IsotropicFit>, published_limits: Array<PublishedLimit>,
/**
 * Empty unless the job asks for it.
 */
declination: Array<SkyByDeclination>, declination_csv: string | null,
/**
 * The background that compact binaries are expected to make, as hertz and Ω.
 */
expected: Array<[number, number]>,
/**
 * What was assumed, and whom to credit.
 */
notes: Array<string>, summary_json: string, };

/**
 * All that decides a result. Command-line flags, a TOML file and a link are three spellings of it.
 *
 * It has one source of data: `data`, `example`, `simulation` or `spectra`. It asks for maps, unless it has
 * `spectra`, `fit`, `target` or `forecast`. The job in a [`Report`](crate::job::Report) has every default spelled
 * out, so it gives the same numbers in any later version.
 */
export type Job = {
/**
 * The version of this format.
 */
version: number,
/**
 * The spectral index of each broadband map. Bands have no use for it.
 */
alphas: Array<number>,
/**
 * The resolution; for bands, the finest.
 */
nside: Nside,
/**
 * The lowest frequency in hertz; by default the data's.
 */
f_min?: number,
/**
 * The highest frequency in hertz, inclusive; by default the data's.
 */
f_max?: number,
/**
 * The frequency at which power and Ω are quoted, in hertz.
 */
f_ref: number,
/**
 * H₀ in km/s/Mpc.
 */
hubble: number,
/**
 * Which eigenmodes to keep.
 */
threshold: Threshold,
/**
 * The highest multipole to fit, if the resolution allows it.
 */
l_max: number,
/**
 * Make only the dirty and radiometer maps, which need no Fisher matrix.
 */
radiometer_only: boolean,
/**
 * Also measure the sky by declination, from `spectra`.
 */
by_declination?: boolean,
/**
 * The notches of a simulation, and of each input that names none of its own.
 */
notch: NotchChoice,
/**
 * Built-in real data.
 */
example?: Example,
/**
 * Map each of several bands, in place of power laws.
 */
bands?: Bands,
/**
 * Further models of the sky.
 */
sky_fit?: SkyFit,
/**
 * Fit models of the spectrum, in place of maps.
 */
fit?: Fit,
/**
 * Search some directions for narrow lines, in place of maps.
 */
target?: TargetSearch,
/**
 * Forecast what the simulation's network will see, in place of maps.
 */
forecast?: Forecast,
/**
 * Simulated data.
 */
simulation?: Simulation,
/**
 * Folded files or digests.
 */
data?: Array<Input>,
/**
 * Published isotropic spectra.
 */
spectra?: Array<SpectrumSource>, };

/**
 * One band of a joint fit.
 */
export type JointBand = {
/**
 * The centre of its lowest frequency bin, in hertz.
 */
f_min: number,
/**
 * The centre of its highest frequency bin, in hertz.
 */
f_max: number,
/**
 * The mean frequency with the weights that the fitted sky gives: where to plot it.
 */
f_mean: number,
/**
 * The whole sky's Ω.
 */
omega: OmegaEstimate,
/**
 * A simulation's Ω, averaged with those weights.
 */
injected: number | null, };

/**
 * One sky, and its Ω in each band.
 */
export type JointFit = {
/**
 * The spectrum.
 */
bands: Array<JointBand>,
/**
 * The covariance of the bands' Ω. They share the error of the sky's total power.
 */
covariance: Array<Array<number>>,
/**
 * The index of the band whose power the sky's maps show.
 */
reference_band: number,
/**
 * The sky's resolution.
 */
nside: Nside,
/**
 * How many of the sky's modes stand above the noise, and were fitted.
 */
modes_kept: number,
/**
 * The sky's FITS file.
 */
fits: string,
/**
 * About the sky's clean map, if it is the non-negative one.
 */
nonnegative: NonnegativeFit | null, };

/**
 * The posterior of Ω and α on a grid that is even in log Ω and in α.
 */
export type JointPosterior = {
/**
 * The edges of the columns.
 */
alpha_edges: Array<number>,
/**
 * The edges of the rows.
 */
omega_edges: Array<number>,
/**
 * For each column and in it each row, the probability of all likelier cells: below 0.9 in the 90% region.
 */
levels: Array<Array<number>>, };

/**
 * A kind of map.
 */
export type Layer = "clean" | "sigma" | "snr" | "dirty" | "radiometer" | "radiometer_sigma" | "radiometer_snr" | "true" | "residual" | "eigenmode";

/**
 * The maps that were made, in RING order and equatorial coordinates.
 */
export type Layers = { [layer in Layer]?: Values };

/**
 * Upper limits on Ω at 95%.
 */
export type Limits = {
/**
 * The estimate plus 1.645σ.
 */
frequentist: number,
/**
 * With a prior that is flat for Ω ≥ 0.
 */
flat: number,
/**
 * With a prior that is flat in log Ω from 1e-13.
 */
log_uniform: number, };

/**
 * A simulated point source whose power is all in the frequency bin nearest to it.
 */
export type Line = {
/**
 * Its frequency.
 */
frequency_hz: number,
/**
 * Its strain amplitude h₀. Its power is h₀².
 */
strain: number,
/**
 * Right ascension, in degrees.
 */
ra: number,
/**
 * Declination, in degrees.
 */
dec: number, };

/**
 * The fits in one map.
 */
export type MapFit = {
/**
 * The map's name.
 */
name: string,
/**
 * About the clean map, if it is the non-negative one.
 */
nonnegative: NonnegativeFit | null,
/**
 * The most significant first. The search ends with the first that noise could well have made.
 */
sources: Array<FoundSource>,
/**
 * The Ω of the isotropic sky that is fitted together with the sources.
 */
isotropic: OmegaEstimate | null,
/**
 * The templates' amplitudes.
 */
templates: TemplateFit | null, };

/**
 * The maps and numbers of one spectral index or band.
 */
export type MapReport = { summary: MapSummary, layers: Layers,
/**
 * The Fisher matrix's eigenvalues as shares of the largest, falling.
 */
eigenvalues: Values, };

/**
 * One entry of `maps` in `summary.json`. What needs the Fisher matrix is null in a radiometer-only map.
 */
export type MapSummary = {
/**
 * What its files are called, such as `alpha_0` or `band_07`.
 */
name: string,
/**
 * The spectral index that it assumes. In a band that is the slope inside it, by default 0.
 */
alpha: number,
/**
 * The centre of its lowest frequency bin, in hertz.
 */
f_min: number,
/**
 * The centre of its highest frequency bin, in hertz.
 */
f_max: number,
/**
 * The mean frequency with the weights of the fit of Ω: where to plot a band.
 */
f_mean: number,
/**
 * The resolution.
 */
nside: Nside,
/**
 * The smallest kept eigenvalue may be this share of the largest.
 */
threshold: number | null,
/**
 * How many eigenmodes were kept.
 */
modes_kept: number | null,
/**
 * How many there are: one for each pixel.
 */
modes_total: number,
/**
 * Its FITS file.
 */
fits: string,
/**
 * The file of its Fisher matrix, if that was kept.
 */
fisher: string | null,
/**
 * The highest pixel of the SNR map.
 */
max_snr: number | null,
/**
 * That pixel's whole-sky p-value.
 */
p_value: number | null,
/**
 * The highest pixel of each map that is in units of its noise.
 */
peaks: Peaks,
/**
 * Ω at the reference frequency, or at a band's mean frequency, for an isotropic sky.
 */
omega: OmegaEstimate,
/**
 * Ω of a sky of any shape. Its σ includes the chance variation in the total of a sky so uneven.
 */
omega_any_sky: OmegaEstimate | null,
/**
 * The test against an isotropic sky.
 */
anisotropy: Anisotropy | null,
/**
 * Ω from the clean map's noise-weighted monopole, as in the paper. It depends on the pixels.
 */
map_monopole: OmegaEstimate | null,
/**
 * Ω from the plain sum of the clean map. It allows for any anisotropy, but depends on the pixels too.
 */
map_sum: OmegaEstimate | null,
/**
 * What a simulation put in.
 */
injected: Injected | null,
/**
 * The sky in spherical harmonics.
 */
multipoles: Multipoles | null, };

/**
 * The posterior of one parameter, whatever the others are.
 */
export type Marginal = {
/**
 * Which parameter.
 */
parameter: Parameter,
/**
 * Its value for the shape that the data favour most. Noise can make that Ω negative.
 */
best: number,
/**
 * The value with half of the posterior below it.
 */
median: number,
/**
 * The central 90% interval.
 */
interval: [number, number],
/**
 * Values with their probability density: per unit of an index, and per decade of Ω or of the break.
 */
density: Array<[number, number]>, };

/**
 * A family of spectra, each with a free Ω at the reference frequency.
 */
export type Model = "power_law" | "broken" | "compact_binaries";

/**
 * The posterior of one model, with the log-uniform prior on Ω.
 */
export type ModelFit = {
/**
 * Which model.
 */
model: Model,
/**
 * The natural logarithm of its Bayes factor against noise alone. Differences compare two models.
 */
ln_bayes_factor: number,
/**
 * Upper limits on Ω, whatever the other parameters are.
 */
limits: OmegaLimits,
/**
 * The estimate of Ω over its standard deviation, for the shape on the grid that the data favour most.
 */
best_snr: number,
/**
 * The posterior of Ω and then of each other parameter that is not fixed.
 */
parameters: Array<Marginal>,
/**
 * The posterior of Ω and α together, for a power law whose index is not fixed.
 */
joint: JointPosterior | null,
/**
 * The posterior of Ω(f): hertz, and then the values with 5%, 50% and 95% below them.
 */
curve: Array<[number, number, number, number]>, };

/**
 * The angular power at one l, in the square of the map's unit.
 */
export type Multipole = {
/**
 * The degree.
 */
l: number,
/**
 * The unbiased estimate Σ_m P_lm²/(2l + 1) − N_l, which noise can make negative.
 */
c_l: number,
/**
 * What noise adds to the mean of P_lm².
 */
n_l: number,
/**
 * The 95% upper limit on C_l; none if the kept modes hold nothing of this l.
 */
limit: number | null,
/**
 * The standard deviation that noise gives to the estimate.
 */
sigma: number,
/**
 * It is 3σ above zero and the kept modes hold nearly all of this l, so its value is shown and not its limit.
 */
is_detected: boolean,
/**
 * The same numbers as √C_l, in Ω per steradian.
 */
omega_per_sr: RootPower, };

/**
 * Angular power at one l, in the square of a map's unit, strain² Hz⁻¹ sr⁻¹.
 */
export type MultipoleNoise = {
/**
 * The degree.
 */
l: number,
/**
 * The noise that a map will have: all multipoles are fitted together, over the kept modes.
 */
n_l: number,
/**
 * The noise if each harmonic is fitted alone, (2l + 1)/Σ_m Γ_lm,lm, which no threshold changes.
 */
n_l_alone: number,
/**
 * The sky's own Σ_m P_lm²/(2l + 1).
 */
c_l: number, };

/**
 * The sky in real spherical harmonics, in the map's unit of strain² Hz⁻¹ sr⁻¹.
 */
export type Multipoles = {
/**
 * One entry for each l from 0.
 */
spectrum: Array<Multipole>,
/**
 * P_lm at index l·(l + 1) + m.
 */
p_lm: Array<number>, };

/**
 * The power of a point source at one frequency.
 */
export type NarrowbandBin = {
/**
 * The centre of the bin.
 */
frequency_hz: number,
/**
 * The estimate of h₀², the strain power in the window, which noise can make negative.
 */
power: number,
/**
 * Its standard deviation.
 */
sigma: number,
/**
 * The 95% upper limit on the strain amplitude h₀, with a prior that is flat in the power.
 */
strain_limit: number, };

/**
 * Pairs of detectors with their sensitivities. A pair appears once for each run.
 */
export type Network = { name: string, pairs: Array<PairSensitivity>, };

/**
 * A network by name or in full.
 */
export type NetworkChoice = string | Network;

/**
 * About a non-negative map.
 */
export type NonnegativeFit = {
/**
 * How many pixels are above zero.
 */
pixels_lit: number,
/**
 * The sum of the map, in units of Ω. It is no estimate of Ω: noise can only raise it, by about 3σ.
 */
omega: number,
/**
 * In a simulation, its summed squared error over the eigenmode map's.
 */
error_ratio: number | null, };

/**
 * Which frequencies to leave out.
 */
export type NotchChoice = "auto" | "none" | "o3" | { "intervals": Notches } | "o1_o2";

/**
 * A built-in list of notches.
 */
export type NotchList = "o3";

/**
 * Sorted, disjoint intervals in hertz. A bin is removed if its centre is inside one, ends included.
 */
export type Notches = Array<[number, number]>;

/**
 * The resolution of a HEALPix grid: a power of two up to [`Nside::MAX`].
 */
export type Nside = number;

/**
 * A Gaussian estimate of Ω.
 */
export type OmegaEstimate = {
/**
 * The best fit, which noise can make negative.
 */
estimate: number,
/**
 * Its standard deviation.
 */
sigma: number,
/**
 * Upper limits at 95%.
 */
limits: Limits, };

/**
 * Upper limits on Ω at 95%.
 */
export type OmegaLimits = {
/**
 * With a prior that is flat in Ω, from zero.
 */
flat: number,
/**
 * With a prior that is flat in log Ω.
 */
log_uniform: number, };

/**
 * The results of a job that makes no maps, with the text of its files.
 */
export type Outcome<T> = {
/**
 * The job as it was run, with every default spelled out.
 */
job: Job,
/**
 * Whether any of the data are simulated.
 */
simulated: boolean,
/**
 * What was assumed or found suspect, for the user to see.
 */
notes: Array<string>, results: T,
/**
 * The command line's `summary.json`.
 */
summary_json: string,
/**
 * Its CSV files, by name.
 */
tables: { [key in string]: string }, };

/**
 * A peak of the SNR.
 */
export type Outlier = {
/**
 * The power over its standard deviation.
 */
snr: number,
/**
 * The chance that noise alone gives a higher SNR in any of the trials.
 */
p_value: number,
/**
 * The centre of the bin.
 */
frequency_hz: number,
/**
 * The estimate of h₀², the strain power in the window, which noise can make negative.
 */
power: number,
/**
 * Its standard deviation.
 */
sigma: number,
/**
 * The 95% upper limit on the strain amplitude h₀, with a prior that is flat in the power.
 */
strain_limit: number, };

/**
 * Two different detectors, in the order of their cross-correlation conj(s̃₁)·s̃₂. Written `H1L1`.
 */
export type Pair = string;

/**
 * One pair in one run. Its weight in a bin Δf wide, over a share s of the sidereal day at the angle θ, is
 * W = `weight_density`(f)·Δf·`duty`(θ)·s.
 */
export type PairSensitivity = {
/**
 * The observing run, such as `O3`.
 */
run: string,
/**
 * The detectors.
 */
pair: Pair,
/**
 * How long both observed together.
 */
days: number,
/**
 * Σ_t W per hertz, in strain⁻⁴ Hz, before any notch.
 */
weight_density: Curve,
/**
 * How that time is spread over the sidereal day.
 */
duty: DutyCycle,
/**
 * The notches that go with the run.
 */
notches?: NotchList, };

/**
 * A parameter of a model.
 */
export type Parameter = "omega" | "alpha" | "alpha_above" | "break_hz";

/**
 * The highest pixel of a map in units of its noise.
 */
export type Peak = {
/**
 * Its value.
 */
snr: number,
/**
 * Its number, in RING order.
 */
pixel: number,
/**
 * The right ascension of its centre, in degrees.
 */
ra: number,
/**
 * The declination of its centre, in degrees.
 */
dec: number,
/**
 * The share of noise-only skies with a higher peak anywhere, if noise was drawn.
 */
p_value: number | null,
/**
 * No draw was higher, so the true p-value is below the one given.
 */
p_value_is_upper_limit: boolean, };

/**
 * The peaks of three maps. Where few modes are kept the SNR map's is low even for a clear source.
 */
export type Peaks = {
/**
 * Of the SNR map.
 */
snr: Peak | null,
/**
 * Of the clean map over σ.
 */
clean: Peak | null,
/**
 * Of the radiometer over its σ.
 */
radiometer: Peak, };

/**
 * A source that is far smaller than a pixel.
 */
export type PointSource = {
/**
 * Right ascension, in degrees.
 */
ra: number,
/**
 * Declination, in degrees.
 */
dec: number,
/**
 * Its power relative to the other sources.
 */
weight: number, };

/**
 * How well an isotropic power law is measured.
 */
export type PowerLawReach = {
/**
 * The spectral index.
 */
alpha: number,
/**
 * The standard deviation of Ω at the reference frequency.
 */
sigma: number, };

/**
 * A network's sensitivity after its observing time, and its prospects for one sky.
 */
export type Prospects = {
/**
 * The observing time: the coincident days of the pair that has most.
 */
days: number,
/**
 * The expected signal-to-noise ratio that counts as a detection.
 */
snr: number,
/**
 * The sky's Ω at the reference frequency.
 */
omega: number,
/**
 * The search for an isotropic background, on this sky.
 */
monopole: Detection,
/**
 * The search for the part of this sky that no isotropic background mimics, with its pattern known.
 */
anisotropy: Detection,
/**
 * Which is detected sooner; neither if the sky is empty.
 */
first: Feature | null,
/**
 * The error of an isotropic Ω for each of the job's spectral indices.
 */
power_laws: Array<PowerLawReach>,
/**
 * The power-law integrated curve, as hertz and Ω: a power law that touches it has the SNR of a detection.
 */
integrated_curve: Array<[number, number]>,
/**
 * The sky's Ω(f) at the same frequencies.
 */
sky_curve: Array<[number, number]>,
/**
 * One entry for each l from 0, for the sky's spectrum.
 */
multipoles: Array<MultipoleNoise>, };

/**
 * A 95% upper limit on Ω at 25 Hz, as the collaborations publish it: with a log-uniform prior, at their
 * [`HUBBLE`] constant, and allowing for the error of calibration.
 */
export type PublishedLimit = {
/**
 * The observing runs.
 */
runs: string,
/**
 * The paper.
 */
source: string,
/**
 * The spectral index.
 */
alpha: number,
/**
 * The limit.
 */
limit: number, };

/**
 * A built-in isotropic spectrum.
 */
export type PublishedSpectrum = "O1-O3" | "O3-HL" | "O3-HV" | "O3-LV";

/**
 * What the numbers in one of pygwb's spectra mean. What is left out comes from the file, if it says.
 */
export type PygwbSettings = {
/**
 * pygwb's `alpha`: it divided the spectrum by (f/f_ref)^α.
 */
alpha?: number,
/**
 * pygwb's `fref`, in hertz.
 */
f_ref?: number,
/**
 * The H₀ at which the file gives Ω, in km/s/Mpc.
 */
hubble?: number,
/**
 * The first frequency and the step in hertz, for a file that has no frequencies.
 */
frequencies?: [number, number],
/**
 * The hash of the file of σ, where that is a file of its own.
 */
sigma_blake3?: ContentHash, };

/**
 * An ellipse on the sky, centred on a source.
 */
export type Region = {
/**
 * Half its long axis, in degrees; at most 180.
 */
semi_major: number,
/**
 * Half its short axis, in degrees.
 */
semi_minor: number,
/**
 * The direction of the long axis, from north through east, in degrees from 0 to 180.
 */
position_angle: number,
/**
 * Its area, in square degrees.
 */
area: number, };

/**
 * The maps of a job, with the text of its files.
 */
export type Report = {
/**
 * The job as it was run, with every default spelled out.
 */
job: Job,
/**
 * Whether any of the data are simulated.
 */
simulated: boolean,
/**
 * What was assumed, moved or found suspect, for the user to see.
 */
notes: Array<string>,
/**
 * One for each spectral index or band.
 */
maps: Array<MapReport>,
/**
 * The results of the job's `sky_fit`.
 */
sky_fit?: SkyFits,
/**
 * A simulation's Ω(f), as hertz and Ω.
 */
true_spectrum: Array<[number, number]>,
/**
 * The command line's `summary.json`.
 */
summary_json: string,
/**
 * Its `omega.csv`.
 */
omega_csv: string,
/**
 * Its `multipoles.csv`, if multipoles were fitted.
 */
multipoles_csv: string | null, };

/**
 * √C_l as Ω per steradian, at the frequency of the map's Ω. An isotropic sky has √C₀ = Ω/√(4π).
 */
export type RootPower = {
/**
 * Zero where the estimate of C_l is negative.
 */
estimate: number,
/**
 * How far one standard deviation of C_l raises it.
 */
sigma: number,
/**
 * √N_l.
 */
noise: number,
/**
 * The 95% upper limit.
 */
limit: number | null, };

/**
 * A search toward targets.
 */
export type Search = {
/**
 * One for each of the targets.
 */
spectra: Array<Bins>,
/**
 * The width over which each power is summed, in hertz.
 */
window_hz: number,
/**
 * The number of frequencies that were searched, over all directions.
 */
trials: number,
/**
 * The SNR that noise passes anywhere with the false-alarm probability.
 */
snr_threshold: number,
/**
 * One for each direction.
 */
targets: Array<TargetSpectrum>, };

/**
 * A network, a sky and noise.
 */
export type Simulation = {
/**
 * The observing time in days, in place of the network's own.
 */
days?: number,
/**
 * The grid on whose pixel centres the sky lies; by default the job's up to 128, with a monopole smooth.
 */
sky_nside?: Nside,
/**
 * The whole sky's Ω at the reference frequency; by default the spectrum's own, or else 1e-3.
 */
omega?: number,
/**
 * The length of the segments of folded files and of a search toward targets, in seconds; by default 192.
 */
segment_s?: number,
/**
 * The seed of the noise and of a random sky.
 */
seed: number,
/**
 * Whether there is noise.
 */
noise: boolean,
/**
 * The detectors.
 */
network: NetworkChoice,
/**
 * The sky's spectrum; by default the one that each map assumes.
 */
spectrum?: Spectrum,
/**
 * Where the power comes from.
 */
sky: Sky,
/**
 * More skies that are there too, each with a spectrum of its own.
 */
extra_skies?: Array<ExtraSky>,
/**
 * Narrow lines, which only folded files and a search toward targets can hold.
 */
lines?: Array<Line>, };

/**
 * A simulated sky, apart from its loudness.
 */
export type Sky = { "kind": "none" } | { "kind": "monopole" } | { "kind": "field",
/**
 * The highest multipole.
 */
l_max: number, } | { "kind": "points",
/**
 * How many.
 */
count: number, } | { "kind": "sources",
/**
 * The sources.
 */
sources: Array<PointSource>, } | { "kind": "plane" } | { "kind": "dipole",
/**
 * The right ascension of the brightest direction, in degrees.
 */
ra: number,
/**
 * Its declination, in degrees.
 */
dec: number, } | { "kind": "pixels",
/**
 * Its resolution.
 */
nside: Nside,
/**
 * Its values in RING order and equatorial coordinates, in any unit.
 */
values: Array<number>, };

/**
 * What a lone point source would have to be, at each declination. The lists have a value for each of `dec`.
 *
 * A day's average has lost the right ascension, and is the same for a source at −δ as for one at +δ.
 */
export type SkyByDeclination = {
/**
 * The spectral index.
 */
alpha: number,
/**
 * Each whole degree from −90 to 90.
 */
dec: Array<number>,
/**
 * The source's strain power at the reference frequency, per hertz.
 */
power: Array<number>,
/**
 * Its standard deviation.
 */
sigma: Array<number>,
/**
 * The power over σ.
 */
snr: Array<number>,
/**
 * The power as a flux of energy, in erg cm⁻² s⁻¹ Hz⁻¹.
 */
flux: Array<number>,
/**
 * Its standard deviation.
 */
flux_sigma: Array<number>,
/**
 * Its 95% upper limit, with a prior that is flat from zero.
 */
flux_limit: Array<number>,
/**
 * Where the SNR is largest.
 */
peak: DeclinationPeak, };

/**
 * What to fit to the sky beyond the eigenmode map.
 */
export type SkyFit = {
/**
 * How each clean map is made.
 */
solver: Solver,
/**
 * Look for up to this many point sources in each map, on or off its pixels.
 */
sources: number,
/**
 * Fit one sky and an amplitude for each of the job's bands together.
 */
joint: boolean,
/**
 * Take the job's spectral indices as components that are there together, and separate their maps.
 */
separate: boolean,
/**
 * Skies whose amplitudes are fitted together, in each map.
 */
templates: Array<Template>, };

/**
 * `sky_fit` in `summary.json`.
 */
export type SkyFitSummary = {
/**
 * One for each of the report's maps, in their order.
 */
maps: Array<MapFit>,
/**
 * Null if it was not asked for, or if no sky stands above the noise; a note then says so.
 */
joint: JointFit | null,
/**
 * One for each spectral index, if they were separated.
 */
components: Array<Component>, };

/**
 * The results of a job's `sky_fit`.
 */
export type SkyFits = { summary: SkyFitSummary,
/**
 * For each map and each of its sources, the edge of the 90% region as right ascension and declination.
 */
regions: Array<Array<Array<[number, number]>>>,
/**
 * The maps of each of the summary's components.
 */
components: Array<MapReport>,
/**
 * The maps of the joint fit's sky.
 */
joint_layers: Layers, };

/**
 * A way to deconvolve the dirty map.
 */
export type Solver = "eigenmodes" | "nonnegative";

/**
 * Some models fitted to one measured spectrum.
 */
export type SpectralFit = {
/**
 * The fit of each model.
 */
models: Array<ModelFit>,
/**
 * The measured spectrum, in at most 30 bands.
 */
bands: Array<FittedBand>,
/**
 * A simulation's Ω(f), as hertz and Ω.
 */
injected: Array<[number, number]>, };

/**
 * The shape of Ω(f).
 */
export type Spectrum = { "kind": "power_law",
/**
 * The index.
 */
alpha: number, } | { "kind": "broken",
/**
 * The index below the break.
 */
alpha: number,
/**
 * Where they meet.
 */
break_hz: number,
/**
 * The index above the break.
 */
alpha_above: number, } | { "kind": "compact_binaries" } | { "kind": "table",
/**
 * The `[hertz, Ω]` points.
 */
points: Curve, };

/**
 * Where a spectrum came from, and how it is read.
 */
export type SpectrumSource = {
/**
 * The file's name, or the built-in spectrum's.
 */
name: string,
/**
 * The file's hash.
 */
blake3: ContentHash | null,
/**
 * Which built-in spectrum it is.
 */
built_in: PublishedSpectrum | null,
/**
 * Where the file was. Links leave it out.
 */
path?: string,
/**
 * The estimate's column in a table: a number from 1, or a name in the header.
 */
column?: string,
/**
 * What the numbers mean, if the file is pygwb's.
 */
pygwb?: PygwbSettings,
/**
 * The detectors that measured a file's spectrum, which the sky by declination needs. By default its σ tells them.
 */
pair?: Pair, };

/**
 * A part of the work that takes long enough to show.
 */
export type Stage = "folding" | "reading" | "dirty_map" | "fisher_matrix" | "eigenmodes" | "significance" | "fitting" | "writing";

/**
 * A direction with a name.
 */
export type Target = {
/**
 * What to call it.
 */
name: string,
/**
 * Right ascension, in degrees.
 */
ra: number,
/**
 * Declination, in degrees.
 */
dec: number, };

/**
 * Where to look for narrow lines, and what to call an outlier.
 */
export type TargetSearch = {
/**
 * The chance that noise alone gives any outlier, at any frequency and toward any of the directions.
 */
false_alarm: number,
/**
 * How many neighbouring bins to add up about each frequency, for a line that wanders. It is odd.
 */
window_bins: number,
/**
 * The directions; by default Sco X-1, SN 1987A and the Galactic centre.
 */
directions: Array<Target>, };

/**
 * The spectrum of one direction.
 */
export type TargetSpectrum = {
/**
 * The direction's name.
 */
name: string,
/**
 * Its right ascension, in degrees.
 */
ra: number,
/**
 * Its declination, in degrees.
 */
dec: number,
/**
 * The frequency with the highest SNR, whether or not it is an outlier.
 */
loudest: Outlier,
/**
 * The frequency with the lowest limit.
 */
best_limit: NarrowbandBin,
/**
 * How many peaks pass the threshold.
 */
outlier_count: number,
/**
 * The loudest 100 of them, falling.
 */
outliers: Array<Outlier>,
/**
 * The spread of the SNR over frequency, from its median absolute value: 1 for Gaussian noise.
 */
snr_spread: number, };

/**
 * A sky of known shape and unknown amplitude.
 */
export type Template = {
/**
 * What to call it in the results.
 */
name: string,
/**
 * Its spectral index; by default the map's.
 */
alpha?: number,
/**
 * Its shape: any sky that is not random. A dipole is cos θ alone here, with no monopole.
 */
sky: Sky, };

/**
 * How much of one template the data hold.
 */
export type TemplateAmplitude = {
/**
 * The template's name.
 */
name: string,
/**
 * The spectral index that it was given.
 */
alpha: number,
/**
 * Its Ω at the reference frequency. For a dipole, the Ω₁ in a sky of (Ω₀ + Ω₁·cos θ)/4π.
 */
omega: OmegaEstimate, };

/**
 * The amplitudes of templates that were fitted together.
 */
export type TemplateFit = {
/**
 * In the job's order.
 */
amplitudes: Array<TemplateAmplitude>,
/**
 * The covariance of their Ω.
 */
covariance: Array<Array<number>>, };

/**
 * How the smallest kept eigenvalue is chosen, as a share of the largest.
 *
 * Written as a number, `data`, `auto`, `auto:SNR` or `paper`.
 */
export type Threshold = number | string;

/**
 * Stretches of time of one detector, or of all.
 */
export type TimeList = {
/**
 * Nothing for all detectors.
 */
detector?: Detector,
/**
 * The start and end of each stretch, before any time shift.
 */
intervals_gps: Array<[number, number]>, };

/**
 * Numbers that cross to JavaScript, and from a worker to the page, in one copy.
 */
export type Values = Float64Array;

export const DEFAULT_FIT: Fit = {"alpha":[-8.0,8.0],"alpha_above":[-8.0,8.0],"break_hz":[25.0,500.0],"models":["power_law","broken","compact_binaries"],"omega":[1e-13,1.0]};

export const DEFAULT_FORECAST: Forecast = {"snr":3.0};

export const DEFAULT_JOB: Job = {"alphas":[0.0,0.6666666666666666,3.0],"f_ref":25.0,"hubble":67.4,"l_max":16,"notch":"auto","nside":16,"radiometer_only":false,"threshold":"auto:1e7","version":1};

export const DEFAULT_SEARCH: TargetSearch = {"directions":[{"dec":-15.6402,"name":"Sco X-1","ra":244.9795},{"dec":-69.2697,"name":"SN 1987A","ra":83.8667},{"dec":-29.0078,"name":"Galactic centre","ra":266.4168}],"false_alarm":0.05,"window_bins":1};

export const DEFAULT_SKY_FIT: SkyFit = {"joint":false,"separate":false,"solver":"eigenmodes","sources":0,"templates":[]};

export const DETECTION_SIGMAS = 3.0;

export const EXPECTED_OMEGA = 6.9e-10;

export const FREE_DIPOLE: Template[] = [{"name":"dipole x","sky":{"dec":0.0,"kind":"dipole","ra":0.0}},{"name":"dipole y","sky":{"dec":0.0,"kind":"dipole","ra":90.0}},{"name":"dipole z","sky":{"dec":90.0,"kind":"dipole","ra":0.0}}];

export const GALACTIC_AXES: [[number, number, number], [number, number, number], [number, number, number]] = [[-0.05487556,-0.87343709,-0.483835016],[0.494109428,-0.44482963,0.746982244],[-0.867666149,-0.198076373,0.455983776]];

export const PRESETS: { run: string; name: string; detectors: Detector[] }[] = [{"detectors":["H1","L1"],"name":"O1.r1","run":"O1"},{"detectors":["H1","L1"],"name":"O2.r1","run":"O2"},{"detectors":["H1","L1","V1"],"name":"O3.r1","run":"O3"},{"detectors":["H1","L1","V1"],"name":"O1-O3.r1","run":"O1-O3"},{"detectors":["H1","L1"],"name":"O4a.r1","run":"O4a"},{"detectors":["H1","L1","V1","K1"],"name":"O4.r1","run":"O4"},{"detectors":["H1","L1","V1","K1"],"name":"O5.r1","run":"O5"}];

export const PUBLISHED_CREDIT = "LIGO, Virgo and KAGRA collaborations, arXiv:2101.12130";

export const SIGNIFICANT_P = 0.01;

export const SITES: Record<Detector, [number, number]> = {"H1":[-119.407657139,46.262943153],"K1":[137.305956031,36.228213091],"L1":[-90.774240389,30.394665294],"V1":[10.504496611,43.439243173]};

export const STORY = {"humPower":0.05,"humSeconds":4,"listeningSeconds":20,"moments":96,"signalRateHz":1024,"soundRateHz":8192};

export const UNITS: Record<Layer, string> = {"clean":"strain² Hz⁻¹ sr⁻¹","dirty":"strain⁻² Hz sr","eigenmode":"strain² Hz⁻¹ sr⁻¹","radiometer":"strain² Hz⁻¹","radiometer_sigma":"strain² Hz⁻¹","radiometer_snr":"SNR","residual":"(clean − true) / σ","sigma":"strain² Hz⁻¹ sr⁻¹","snr":"SNR","true":"strain² Hz⁻¹ sr⁻¹"};
