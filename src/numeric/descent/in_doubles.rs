//! The first rung of a descent: the tracker's own program.

use super::{Homotopy, Linearization, Precision};
use crate::arith::float::vector::ComplexPack;
use crate::arith::simd::{LANES, Pack};
use crate::numeric::program::{Program, STRICT_PIVOT, Tolerances, Workspace};

/// A program whose groups are the start and the target, for a descent in doubles with values in double-double.
pub struct InDoubles<'a> {
    program: &'a Program,
    work: Workspace,
}

impl<'a> InDoubles<'a> {
    /// The digits of a long float that is as precise. Squares of squares of numbers in the range do not overflow.
    const PRECISION: Precision = Precision { digits: 3, noise: -47.0, range: 240.0 };

    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            work: program.workspace(Tolerances { small: (-2.0 * Self::PRECISION.range).exp2(), pivot: STRICT_PIVOT }),
        }
    }
}

impl Homotopy for InDoubles<'_> {
    type Number = ComplexPack;

    fn precision(&self) -> Precision {
        Self::PRECISION
    }

    fn linearize(
        &mut self,
        point: &[ComplexPack],
        time: &ComplexPack,
        is_corrected: bool,
    ) -> Linearization<ComplexPack> {
        let one = Pack([1.0; LANES]);
        self.program.linearize(point, &[[time.re, one], [one, Pack::default()]], is_corrected, &mut self.work);
        let (correction, pivots) =
            if is_corrected { (self.work.correction.clone(), self.work.pivots()) } else { Default::default() };
        Linearization { correction, tangent: self.work.tangent.clone(), pivots }
    }
}
