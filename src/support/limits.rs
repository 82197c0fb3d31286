//! Sizes past which input is refused. `docs/limits.md` lists them.

use crate::support::error::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    what: &'static str,
    pub most: u64,
}

pub const FILE_BYTES: Limit = Limit { what: "bytes in a problem file", most: 64 << 20 };
pub const NESTING: Limit = Limit { what: "nested parentheses", most: 200 };
pub const EXPONENT: Limit = Limit { what: "an exponent", most: 10_000_000 };
pub const COEFFICIENT_BITS: Limit = Limit { what: "bits in a coefficient", most: 1 << 24 };
pub const EXPANSION_BYTES: Limit = Limit { what: "bytes of polynomials after expansion", most: 200_000_000 };
pub const EXPANSION_STEPS: Limit = Limit { what: "steps to expand products and powers", most: 5_000_000 };
pub const VARIABLES: Limit = Limit { what: "variables", most: 100 };
pub const PARAMETERS: Limit = Limit { what: "parameters", most: 1000 };
pub const COLUMNS: Limit = Limit { what: "columns", most: 1000 };
pub const EQUATIONS: Limit = Limit { what: "equations or inequalities", most: 20_000 };
pub const EXCLUSIONS: Limit = Limit { what: "denominators and other factors that must not vanish", most: 200 };
pub const MINORS: Limit = Limit { what: "minors of one size", most: 100_000 };
pub const ACTIVE_SETS: Limit = Limit { what: "sets of active inequalities", most: 1_000_000 };
pub const ORBIT_TYPES: Limit = Limit { what: "types of orbits", most: 100_000 };
pub const COLUMN_SUBSETS: Limit = Limit { what: "column subsets", most: 1_000_000 };
pub const PATHS: Limit = Limit { what: "paths", most: 1_000_000 };
pub const WEIGHTED_CORNERS: Limit = Limit { what: "candidate vertices of a weighted support", most: 20_000 };
pub const PRECISION: Limit = Limit { what: "bits of precision", most: 1_000_000 };
pub const PLOT_DEGREE: Limit = Limit { what: "the degree of a curve in a plot", most: 100 };
pub const PLOT_CURVES: Limit = Limit { what: "curves in a plot", most: 100 };
pub const UNIT_BYTES: Limit = Limit { what: "bytes in a work unit or its answer", most: 16_000_000_000 };
pub const THREADS: Limit = Limit { what: "threads", most: 1024 };

impl Limit {
    /// Fails, naming the limit and the need, if `needed` is past it.
    pub fn admit(self, needed: f64) -> Result<()> {
        self.check(needed, "")
    }

    /// The same for a need that may be larger still.
    pub fn admit_at_least(self, needed: f64) -> Result<()> {
        self.check(needed, "at least ")
    }

    fn check(self, needed: f64, qualifier: &str) -> Result<()> {
        let needed = match needed {
            within if within <= self.most as f64 => return Ok(()),
            exact if exact < 1e15 => format!("{qualifier}{exact:.0}"),
            large if large.is_finite() => format!("{qualifier}{large:.1e}"),
            _ => "over 1e308".to_owned(),
        };
        let cause = format!("the limit on {} is {}, and this input needs {needed}", self.what, self.most);
        Err(Error::new(ErrorKind::Limit, cause))
    }
}
