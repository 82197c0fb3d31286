//! What a value carries besides its meaning.

use crate::support::wire::wire;

/// It takes no part in comparisons. So a result equals the one that is read back from its file, whatever digits it kept
/// for display.
#[derive(Clone, Debug, Default)]
pub struct Aside<T>(pub T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

wire!(Aside<T> { 0 });
