//! Separating spectral components. The benchmark has the paper's nside.

use super::*;
use crate::sky::Frame;

const FIELD: f64 = 3e-4;
const SOURCE: f64 = 2e-8;

fn field_and_source(side: u32, ra: f64, dec: f64) -> Job {
    simulated(Sky::Field { l_max: 8 }, 0.0, side)
        .loud(FIELD)
        .and_sky(point(ra, dec), 3.0, SOURCE)
        .separating(&[0.0, 3.0])
}

#[test]
fn a_loud_field_and_a_steep_point_source_come_apart() {
    let pixel = 301;
    let (ra, dec) = nside(8).centre(pixel).to_degrees(Frame::Equatorial);
    let report = Analysis::new(0).maps(&field_and_source(8, ra, dec));
    let [field, source] = &report.sky_fit.as_ref().unwrap().summary.components[..] else { panic!() };
    let pulls = [
        pull(field.map.map_sum.unwrap(), FIELD),
        pull(source.map.map_sum.unwrap(), SOURCE),
        pull(source.peak_omega, SOURCE),
    ];
    println!("errors in σ of the field, the source's map and its peak: {pulls:.2?}");
    assert!(pulls.iter().all(|pull| pull.abs() < 3.0) && source.map.peaks.radiometer.pixel == pixel);
    assert!(source.peak_omega.sigma < 0.01 * SOURCE && field.map.map_sum.unwrap().sigma < 1e-3 * FIELD);
    for component in [field, source] {
        assert!(
            (component.map.injected.unwrap().residual_spread - 1.0).abs() < 0.1,
            "{:?}",
            component.map.injected
        );
    }
    // In the ordinary map the field hides the source.
    assert!(pull(report.maps[1].summary.map_sum.unwrap(), SOURCE) > 1000.0);
}

#[test]
fn a_source_off_the_grid_is_found_under_the_field() {
    let job = field_and_source(4, 120.7, 31.9).up_to(200.0).fitting(|fit| fit.sources = 1);
    let [exact, noisy] = [false, true].map(|noise| {
        Analysis::new(0).fits(&job.clone().with(|simulation| simulation.noise = noise)).components[1]
            .fit
            .sources[0]
    });
    assert!(pull(exact.omega, SOURCE).abs() < 0.05 && exact.snr > 50.0, "{exact:?}");
    assert!((exact.ra - 120.7).hypot(exact.dec - 31.9) < 0.05 * exact.region.semi_minor, "{exact:?}");
    assert!(pull(noisy.omega, SOURCE).abs() < 3.0, "{noisy:?}");
}

#[test]
fn three_components_scatter_as_stated() {
    let job =
        simulated(Sky::Plane, 0.0, 1).up_to(50.0).loud(1e-3).and_sky(Sky::Points { count: 2 }, 3.0, 1e-5);
    let (job, mut analysis) = (job.separating(&[0.0, 1.5, 3.0]), Analysis::new(usize::MAX));
    let fits: Vec<_> = (0..150).map(|seed| analysis.fits(&job.seeded(seed)).components).collect();
    for (index, truth) in [1e-3, 0.0, 1e-5].into_iter().enumerate() {
        let pulls: Vec<f64> = fits.iter().map(|each| pull(each[index].map.map_sum.unwrap(), truth)).collect();
        assert_standard("the sum of a component", &pulls);
    }
    let isotropic: Vec<f64> = fits.iter().map(|each| pull(each[1].map.omega, 0.0)).collect();
    assert_standard("the isotropic fit of the empty component", &isotropic);
}

#[test]
fn one_frequency_cannot_tell_spectra_apart() {
    let job = Job { f_min: Some(45.0), ..simulated(Sky::None, 0.0, 1).up_to(45.0).separating(&[0.0, 3.0]) };
    assert!(job.run(&[], Progress::NONE).unwrap_err().to_string().contains("cannot tell α = 0"));
}

#[test]
fn an_isotropic_component_beside_a_loud_source_is_not_called_anisotropic() {
    let job =
        simulated(Sky::Monopole, 0.0, 2).seen_by("O3:HL").up_to(60.0).loud(1e-5).separating(&[0.0, 3.0]);
    let (ra, dec) = nside(2).centre(5).to_degrees(crate::sky::Frame::Equatorial);
    let job = Job { threshold: crate::mapping::Threshold::Data, ..job.and_sky(point(ra, dec), 3.0, 1e-4) };
    let [even, source] = &Analysis::new(0).fits(&job).components[..] else {
        panic!("there are two components")
    };
    assert!(!even.map.is_anisotropic() && pull(even.map.quoted_omega(), 1e-5).abs() < 3.0, "{:?}", even.map);
    assert!(
        source.map.is_anisotropic() && pull(source.map.quoted_omega(), 1e-4).abs() < 2.0,
        "{:?}",
        source.map
    );
}
