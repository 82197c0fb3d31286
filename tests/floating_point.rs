//! The caller's rounding mode neither reaches the library nor is changed by it. `tests/c` also sets traps and flushing.

#![cfg(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")))]
#![allow(unsafe_code, reason = "only C can set the rounding mode")]

mod common;

use std::hint::black_box;

use rankdrop::{Options, Problem, real_points, solve};

unsafe extern "C" {
    safe fn fesetround(mode: i32) -> i32;
}

/// The three directed modes.
const MODES: [i32; 3] =
    if cfg!(target_arch = "x86_64") { [1 << 10, 2 << 10, 3 << 10] } else { [1 << 22, 2 << 22, 3 << 22] };

/// Two quotients that tell the four modes apart.
#[inline(never)]
fn quotients() -> [u64; 2] {
    [1.0, -1.0].map(|one: f64| black_box(black_box(one) / black_box(10.0)).to_bits())
}

#[test]
fn results_are_right_in_every_rounding_mode() {
    let nearest = quotients();
    for mode in MODES {
        for case in ["paper-example-mod-65521", "paper-example"].map(common::case) {
            assert_eq!(fesetround(mode), 0);
            let before = quotients();
            let problem = Problem::from_json(&case.text).unwrap();
            let solution = solve(&problem, &Options::new());
            let real = real_points(&problem, &Options::new());
            let after = quotients();
            fesetround(0);
            assert!(before != nearest && after == before);
            assert_eq!(solution.unwrap().len() as u64, case.expected["points"]);
            assert_eq!(real.ok().map(|real| real.points().len() as u64), case.expected["real"].as_u64());
        }
    }
}
