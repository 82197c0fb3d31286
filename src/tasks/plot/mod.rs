//! The picture of a problem in two variables, and of a result's points, as SVG.
//!
//! | place | job |
//! |---|---|
//! | `scene.rs` | what is drawn: curves, inequalities, levels of the objective, and points |
//! | `window.rs` | the part of the plane that is shown, and its ticks |
//! | `field.rs`, `contour.rs` | a polynomial on a grid, and its zeros there |
//! | `svg.rs` | the document |

mod contour;
mod field;
mod scene;
mod svg;
mod window;

use self::scene::Scene;
use self::window::Window;
use super::Document;
use crate::problem::Problem;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Options;

/// Draws a problem over Q in two variables as an SVG document: its curves, the region where its inequalities hold, levels
/// of its objective, and the real points of a result, if one is given. [`Options::window`] sets the axes.
///
/// The curves are traced on a grid, so the picture proves nothing. It is not checked that the result is of this problem.
///
/// # Errors
/// Another number of variables, a prime field, a result in other variables or without real points to draw, a window
/// that is empty, a limit, or a cancellation.
pub fn plot(problem: &Problem, result: Option<&Document>, options: &Options) -> Result<String> {
    Context::run(options, |context| {
        let scene = Scene::new(context, problem, result)?;
        context.begin("drawing the curves");
        let window = match options.window {
            Some(ends) => Window::given(ends)?,
            None => Window::around(context, &scene)?,
        };
        svg::document(context, &scene, &window)
    })
}
