//! Why an optimum is proved, or why it is not, in one line.

use crate::solution::display::counted;
use crate::support::error::ErrorKind;

/// `sets` is the number of active sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Compact { sets: usize },
    Coercive { sets: usize },
    NothingBeyond { sets: usize },
    Relaxed,
    AtInfinity,
    Arc,
    Unbounded,
    Empty { sets: usize },
    Unlucky,
    Stopped(ErrorKind),
}

impl Reason {
    pub fn text(self) -> String {
        let best = |sets: usize| format!("this is the best candidate of {}", counted(sets, "active set"));
        match self {
            Self::Compact { sets } => format!("the feasible set is closed and bounded, and {}", best(sets)),
            Self::Coercive { sets } => {
                format!("the objective gets worse without bound in every direction, and {}", best(sets))
            }
            Self::NothingBeyond { sets } => {
                format!("{}, and nothing is better towards infinity or an excluded point", best(sets))
            }
            Self::AtInfinity => {
                "feasible points come arbitrarily close to this value, towards infinity or an excluded \
                                 point, and none reaches it"
                    .into()
            }
            Self::Relaxed => "this is the optimum even if the strict inequalities may hold with equality".into(),
            Self::Arc => "it gets better without bound along a curve of feasible points".into(),
            Self::Unbounded => "a feasible point is better than every value that a finite optimum could have".into(),
            Self::Empty { sets: 0 } => "the constraints contradict each other".into(),
            Self::Empty { sets } => format!(
                "every component would hold a candidate, and no candidate of {} is feasible",
                counted(sets, "active set")
            ),
            Self::Unlucky => "every random choice for one active set was degenerate; try another seed".into(),
            Self::Stopped(ErrorKind::Cancelled) => "the work was interrupted".into(),
            Self::Stopped(_) => "the time limit has passed".into(),
        }
    }
}
