//! Non-negative maps.

use super::*;
use crate::estimate::sky_fit::dot;

fn nonnegative(job: Job) -> Job {
    job.fitting(|fit| fit.solver = Solver::Nonnegative)
}

#[test]
fn thirty_loud_points_come_out_far_sharper_than_in_the_eigenmode_map() {
    let (job, mut analysis) =
        (nonnegative(simulated(Sky::Points { count: 30 }, 0.0, 16)), Analysis::new(usize::MAX));
    for (seed, omega, most) in [(0, 3e-4, 1e-4), (1, 1e-5, 0.1)] {
        let report = analysis.maps(&job.seeded(seed).loud(omega));
        let map = &report.maps[0];
        let error = |layer| {
            map.values(layer).iter().zip(map.values(Layer::True)).map(|(a, b)| (a - b).powi(2)).sum::<f64>()
        };
        let ratio = error(Layer::Clean) / error(Layer::Eigenmode);
        println!("Ω = {omega:e}: {ratio:.1e} of the squared error");
        assert!(ratio <= most && map.values(Layer::Clean).iter().all(|&value| value >= 0.0));
        let fit = report.sky_fit.as_ref().unwrap().summary.maps[0].nonnegative.unwrap();
        assert!(relative_error(&[fit.error_ratio.unwrap()], &[ratio]) < 1e-9);
        assert!(relative_error(&[fit.omega], &[omega]) < 0.01);
    }
}

/// Karush, Kuhn and Tucker's conditions, which only the minimum meets.
#[test]
fn with_every_mode_kept_no_pixel_can_move_and_fit_better() {
    let (options, mut analysis) = (Options { keep_fisher: true, ..MAPS_ONLY }, Analysis::new(usize::MAX));
    let job = Job {
        threshold: crate::mapping::Threshold::Fixed(1e-9),
        ..nonnegative(simulated(Sky::Plane, 0.0, 4))
    };
    for (seed, omega) in (0..).zip([0.0, 1e-8, 1e-7, 1e-6, 1e-5]) {
        let map =
            analysis.run(&job.seeded(seed).loud(omega), &[], options, Progress::NONE).unwrap().maps.remove(0);
        let (sky, fisher) = (map.values(Layer::Clean), map.fisher.as_ref().unwrap());
        assert!(
            map.summary.modes_kept == Some(192) && sky.contains(&0.0) && sky.iter().any(|&value| value > 0.0)
        );
        for (pixel, dirty) in map.values(Layer::Dirty).iter().enumerate() {
            let row = fisher.row(pixel);
            let slope = (dirty - dot(row.values(), sky)) / row[pixel].sqrt();
            assert!(
                sky[pixel] >= 0.0 && slope < 1e-7 && (sky[pixel] == 0.0 || slope > -1e-7),
                "Ω = {omega}: {slope}"
            );
        }
    }
}

#[test]
fn a_clean_map_with_no_negative_pixel_stays_as_it_is() {
    let job = simulated(Sky::Monopole, 0.0, 2).up_to(100.0);
    let [plain, bounded] =
        [job.clone(), nonnegative(job)].map(|job| Analysis::new(0).maps(&job).maps.remove(0));
    assert_eq!(bounded.values(Layer::Clean), plain.values(Layer::Clean));
    assert_eq!(bounded.values(Layer::Eigenmode), plain.values(Layer::Clean));
}
