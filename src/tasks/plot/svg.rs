//! The SVG document: a title, the window with its axes, and a legend.
//!
//! Each inequality is a clipping path, so that nested groups show exactly where all of them hold. Curves are faint
//! outside that region.

use std::fmt::Write;

use malachite_q::Rational;

use super::contour::simplified;
use super::field::{CELLS, Field, Grid, Place};
use super::scene::Scene;
use super::window::Window;
use crate::arith::integer::bigint::Fraction;
use crate::problem::algebra::Poly;
use crate::problem::printing::written;
use crate::problem::sign_of;
use crate::problem::statement::{Quotient, Relation};
use crate::solution::display::counted;
use crate::solution::entries::Entry;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::digest;

/// In pixels: a side of the window, the margin on its right, a line of text, and about a character.
const SIDE: f64 = 560.0;
const RIGHT: f64 = 48.0;
const LINE: f64 = 19.0;
const CHARACTER: f64 = 7.0;
const LINE_CHARACTERS: usize = 78;
/// The legend names at most so many curves of each kind.
const MOST_NAMED: usize = 8;
const BACKGROUND_LEVELS: usize = 9;

/// They can be told apart with the common kinds of colour blindness.
const CURVE_COLOURS: [&str; 6] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#7a5230"];
const REGION: &str = r##"fill="#d9ecd3""##;
const POINT: &str = r##"fill="#d62718" stroke="#fff" stroke-width="1.2""##;
const RING: &str = r##"fill="none" stroke="#d62718" stroke-width="1.2""##;
const LEVEL: Pen = Pen { colour: "#c4c4c4", width: 0.8, dashes: "none" };
const OWN_LEVEL: Pen = Pen { colour: "#d62718", width: 1.0, dashes: "none" };

#[derive(Clone, Copy)]
struct Pen {
    colour: &'static str,
    width: f64,
    dashes: &'static str,
}

impl Pen {
    fn of(relation: Relation) -> Self {
        match relation {
            Relation::NonNegative => Self { colour: "#4a7741", width: 1.2, dashes: "none" },
            Relation::Positive => Self { colour: "#4a7741", width: 1.2, dashes: "6 5" },
            Relation::NonZero => Self { colour: "#333", width: 1.2, dashes: "1 4" },
        }
    }

    fn path(self, data: &str) -> String {
        let Self { colour, width, dashes } = self;
        let dashes = if dashes == "none" { String::new() } else { format!(r#" stroke-dasharray="{dashes}""#) };
        let path = format!(r#"<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#);
        if data.is_empty() { String::new() } else { path + "\n" }
    }

    fn sample(self) -> String {
        self.path("M0 -4h24")
    }
}

fn escaped(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>\n", escaped(content))
}

/// Broken at spaces, and within a word that is too long.
fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        for part in word.chars().collect::<Vec<_>>().chunks(LINE_CHARACTERS) {
            match lines.last_mut().filter(|line| line.chars().count() + part.len() < LINE_CHARACTERS) {
                Some(line) => line.extend([' '].iter().chain(part)),
                None => lines.push(part.iter().collect()),
            }
        }
    }
    lines
}

fn pixels([i, j]: Place) -> Place {
    [i * SIDE / CELLS as f64, SIDE - j * SIDE / CELLS as f64]
}

fn path_data(curves: &[Vec<Place>]) -> String {
    let mut data = String::new();
    for curve in curves {
        for (k, [x, y]) in simplified(curve, 0.06).into_iter().map(pixels).enumerate() {
            // Writing to a string cannot fail.
            let _ = write!(data, "{}{x:.2} {y:.2}", if k == 0 { 'M' } else { 'L' });
        }
    }
    data
}

/// What lies within the window, from back to front, and the legend.
#[derive(Default)]
struct Layers {
    clips: Vec<String>,
    levels: String,
    walls: String,
    curves: String,
    /// A sample, and its meaning.
    legend: Vec<(String, String)>,
}

struct Painter<'a> {
    context: &'a Context,
    scene: &'a Scene<'a>,
    window: &'a Window,
}

impl Painter<'_> {
    /// The polynomial's zeros, and its values.
    fn zeros(&self, f: &Poly, pen: Pen) -> Result<(String, Grid)> {
        let field = Field::new(self.context, f, self.window)?;
        let grid = field.grid(self.context)?;
        let dots: Vec<Place> = grid.dots(self.context, &field)?.into_iter().map(pixels).collect();
        let is_alone = |[x, y]: &Place| dots.iter().filter(|[a, b]| (a - x).hypot(b - y) < 4.0).nth(2).is_none();
        let mut drawn = pen.path(&path_data(&grid.contours(false)));
        for (alone, width) in [(false, pen.width.max(1.6)), (true, 5.0)] {
            let dots = dots.iter().filter(|dot| is_alone(dot) == alone);
            let data: String = dots.map(|[x, y]| format!("M{x:.2} {y:.2}h.01")).collect();
            drawn += &Pen { width, dashes: "none", ..pen }.path(&data);
        }
        Ok((drawn, grid))
    }

    fn layers(&self) -> Result<Layers> {
        let (Scene { names, equations, minors, inequalities, .. }, mut layers) = (self.scene, Layers::default());
        let mut named = Vec::new();
        for (k, f) in equations.iter().chain(minors).enumerate() {
            // The first stays visible under a component that it shares with the others.
            let width = if k == 0 && equations.len() + minors.len() > 1 { 3.6 } else { 1.8 };
            let pen = Pen { colour: CURVE_COLOURS[k % CURVE_COLOURS.len()], width, dashes: "none" };
            layers.curves += &self.zeros(f, pen)?.0;
            named.push((pen.sample(), format!("{} = 0", written(f, names))));
        }
        layers.name(std::mem::take(&mut named));
        for h in inequalities {
            let (pen, is_constant) = (Pen::of(h.relation), h.polynomial.terms.is_empty());
            let (drawn, mut grid) = self.zeros(&h.polynomial, pen)?;
            layers.walls += &drawn;
            if is_constant && h.relation == Relation::NonNegative {
                grid.0.iter_mut().for_each(|row| row.fill(1.0));
            }
            if h.relation != Relation::NonZero {
                layers.clips.push(path_data(&grid.contours(true)));
            }
            named.push((pen.sample(), format!("{} {} 0", written(&h.polynomial, names), sign_of(h.relation))));
        }
        layers.name(named);
        if self.scene.walls().next().is_some() {
            let sample = format!(r#"<rect y="-11" width="24" height="13" {REGION}/>"#);
            layers.legend.push((sample, "where the inequalities hold".into()));
        }
        self.scene.objective.map_or(Ok(()), |f| self.add_levels(f, &mut layers)).map(|()| layers)
    }

    fn add_levels(&self, Quotient { numerator, denominator }: &Quotient, layers: &mut Layers) -> Result<()> {
        let grid = |f: &Poly| Field::new(self.context, f, self.window)?.grid(self.context);
        let (above, below) = (grid(numerator)?, grid(denominator)?);
        let pairs = || above.0.iter().zip(&below.0).map(|(above, below)| above.iter().zip(below));
        // Levels that part the window into equal areas suit any function.
        let mut values: Vec<f64> =
            pairs().flatten().step_by(37).map(|(a, b)| a / b).filter(|x| x.is_finite()).collect();
        values.sort_unstable_by(f64::total_cmp);
        let mut data = String::new();
        for level in (1..=BACKGROUND_LEVELS).filter_map(|k| values.get(k * values.len() / (BACKGROUND_LEVELS + 1))) {
            data += &path_data(
                &Grid(pairs().map(|row| row.map(|(a, b)| a / b.abs() - level * b.signum()).collect()).collect())
                    .contours(false),
            );
        }
        layers.levels += &LEVEL.path(&data);
        let [numerator_text, denominator_text] = [numerator, denominator].map(|f| written(f, self.scene.names));
        let formula =
            if denominator_text == "1" { numerator_text } else { format!("({numerator_text}) / ({denominator_text})") };
        layers.legend.push((LEVEL.sample(), format!("levels of {formula}")));

        for curve in self.scene.level_curves() {
            layers.walls += &self.zeros(&curve, OWN_LEVEL)?.0;
        }
        let text = |level: &Rational| [Fraction(level.clone()), Fraction(level.clone())].shown(20);
        let texts: Vec<String> = self.scene.levels.iter().map(text).collect();
        let plural = if texts.len() == 1 { "" } else { "s" };
        layers.legend.extend(
            (!texts.is_empty()).then(|| (OWN_LEVEL.sample(), format!("its level{plural} {}", texts.join(", ")))),
        );
        Ok(())
    }

    /// The points, and how many are outside the window.
    fn marks(&self) -> (String, usize) {
        let (mut drawn, mut outside) = (String::new(), 0);
        for mark in &self.scene.marks {
            let place = [0, 1].map(|j| self.window.0[j].place(&mark.point[j]));
            if !place.iter().all(|part| (0.0..=1.0).contains(part)) {
                outside += 1;
                continue;
            }
            let [x, y] = pixels(place.map(|part| part * CELLS as f64));
            let (circle, label) = (format!(r#"<circle cx="{x:.2}" cy="{y:.2}""#), escaped(&mark.label));
            drawn.extend(mark.is_multiple.then(|| format!("{circle} r=\"8\" {RING}/>\n")));
            drawn += &format!("{circle} r=\"4.5\" {POINT}><title>{label}</title></circle>\n");
        }
        (drawn, outside)
    }

    /// The grid lines, what lies outside the window, and the room that this takes on the left.
    fn axes(&self) -> (String, String, f64) {
        let (Window([horizontal, vertical]), names) = (self.window, self.scene.names);
        let longest =
            |ticks: &[(f64, String)]| ticks.iter().map(|(_, label)| label.len()).fold(1, usize::max) as f64 * CHARACTER;
        let fits =
            |ticks: &Vec<(f64, String)>| ticks.len() < 2 || (ticks[1].0 - ticks[0].0) * SIDE > longest(ticks) + 12.0;
        let (across, up) =
            ((1..=10).rev().map(|most| horizontal.ticks(most)).find(fits).unwrap_or_default(), vertical.ticks(10));
        let (mut lines, mut labels) = ([String::new(), String::new()], String::new());
        for (part, label) in &across {
            lines[usize::from(label == "0")] += &format!("M{:.1} 0V{SIDE}", part * SIDE);
            // A long one would leave the picture at the right end.
            if (1.0 - part) * SIDE + RIGHT > label.len() as f64 * CHARACTER / 2.0 + 4.0 {
                labels += &text(part * SIDE, SIDE + 18.0, r#" text-anchor="middle""#, label);
            }
        }
        for (part, label) in &up {
            lines[usize::from(label == "0")] += &format!("M0 {:.1}H{SIDE}", SIDE - part * SIDE);
            labels += &text(-7.0, SIDE - part * SIDE + 4.0, r#" text-anchor="end""#, label);
        }
        let (left, style) = (longest(&up) + 42.0, r#" text-anchor="middle" font-size="15" font-style="italic""#);
        labels += &text(SIDE / 2.0, SIDE + 38.0, style, &names[0]);
        labels += &text(-SIDE / 2.0, 20.0 - left, &format!(r#"{style} transform="rotate(-90)""#), &names[1]);
        let pen = |colour| Pen { colour, width: 1.0, dashes: "none" };
        (pen("#f0f0f0").path(&lines[0]) + &pen("#cfcfcf").path(&lines[1]), labels, left)
    }
}

impl Layers {
    fn name(&mut self, mut curves: Vec<(String, String)>) {
        if curves.len() > MOST_NAMED {
            let more = (String::new(), format!("and {} more", curves.len() + 1 - MOST_NAMED));
            curves.splice(MOST_NAMED - 1.., [more]);
        }
        self.legend.extend(curves);
    }
}

pub fn document(context: &Context, scene: &Scene, window: &Window) -> Result<String> {
    let painter = Painter { context, scene, window };
    let Layers { clips, levels, walls, curves, mut legend } = painter.layers()?;
    let ((marks, outside), (grid, labels, left)) = (painter.marks(), painter.axes());
    if scene.marks.iter().any(|mark| mark.is_multiple) {
        let sample = format!(r#"<circle cx="12" cy="-4" r="8" {RING}/><circle cx="12" cy="-4" r="4.5" {POINT}/>"#);
        legend.push((sample, "a multiple point".into()));
    }
    let beyond = (outside > 0).then(|| format!("Outside the window: {}.", counted(outside, "point")));
    legend.extend(scene.notes.iter().cloned().chain(beyond).map(|note| (String::new(), note)));

    let title: Vec<String> = scene.title.iter().flat_map(|line| wrapped(line)).collect();
    let (top, mut body, mut bottom) = (20.0 + LINE * title.len() as f64, String::new(), SIDE + 48.0);
    for (k, line) in title.iter().enumerate() {
        body += &text(0.0, 24.0 + LINE * k as f64 - top, "", line);
    }
    // Pictures that share a page, as in a notebook, also share their names.
    let prefix = digest(clips.concat().bytes().map(u64::from))[0] as u32;
    for (k, data) in clips.iter().enumerate() {
        let data = if data.is_empty() { "M0 0" } else { data };
        body += &format!("<clipPath id=\"h{prefix:x}-{k}\"><path d=\"{data}\" clip-rule=\"evenodd\"/></clipPath>\n");
    }
    let opening: String = (0..clips.len()).map(|k| format!(r#"<g clip-path="url(#h{prefix:x}-{k})">"#)).collect();
    let feasible = |content: &str| format!("{opening}\n{content}{}\n", "</g>".repeat(clips.len()));
    let square = format!(r#"<rect width="{SIDE}" height="{SIDE}""#);
    if clips.is_empty() {
        body.extend([grid, levels, walls, curves]);
    } else {
        let faint = format!("<g opacity=\"0.3\">\n{curves}</g>\n");
        body.extend([grid, feasible(&format!("{square} {REGION}/>")), levels, walls, faint, feasible(&curves)]);
    }
    body.extend([format!("{square} fill=\"none\" stroke=\"#888\"/>\n"), marks, labels]);
    for (sample, meaning) in legend {
        body += &format!("<g transform=\"translate(0 {})\">{sample}</g>\n", bottom + LINE);
        for line in wrapped(&meaning) {
            bottom += LINE;
            body += &text(32.0, bottom, "", &line);
        }
    }
    let (width, height) = (left + SIDE + RIGHT, top + bottom + 14.0);
    let name =
        escaped(&scene.title.first().cloned().unwrap_or_else(|| format!("A problem in {}", scene.names.join(" and "))));
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>{name}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<g transform="translate({left} {top})" font-family="sans-serif" font-size="13" fill="#222" stroke-linecap="round" stroke-linejoin="round">
{body}</g>
</svg>"##
    ))
}
