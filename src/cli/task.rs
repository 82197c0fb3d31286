//! The tasks, by what each takes: a problem, a saved solution, or rows of values.

use rankdrop::{Document, Options, Problem, Result, Rows, Solution};

type OfSolution = fn(&Solution, Option<&Problem>, &Options) -> Result<Document>;
pub type OfRows = fn(&Rows, &Options) -> Vec<Result<Document>>;

pub struct Task {
    pub of_problem: fn(&Problem, &Options) -> Result<Document>,
    pub of_solution: Option<OfSolution>,
    pub of_rows: Option<OfRows>,
    /// Whether it gains from a prepared family.
    pub sweeps: bool,
}

fn each<T>(results: Vec<Result<T>>, document: fn(T) -> Document) -> Vec<Result<Document>> {
    results.into_iter().map(|result| result.map(document)).collect()
}

const fn of_problem(of_problem: fn(&Problem, &Options) -> Result<Document>) -> Task {
    Task { of_problem, of_solution: None, of_rows: None, sweeps: false }
}

pub const SOLVE: Task = Task {
    of_problem: |problem, options| rankdrop::solve(problem, options).map(Document::Solution),
    of_solution: None,
    of_rows: Some(|rows, options| each(rows.solve(options), Document::Solution)),
    sweeps: true,
};
pub const REAL: Task = Task {
    of_problem: |problem, options| rankdrop::real_points(problem, options).map(Document::Real),
    of_solution: Some(|saved, problem, options| saved.real_points(problem, options).map(Document::Real)),
    of_rows: Some(|rows, options| each(rows.real_points(options), Document::Real)),
    sweeps: true,
};
pub const COMPLEX: Task = Task {
    of_problem: |problem, options| rankdrop::complex_points(problem, options).map(Document::Complex),
    of_solution: Some(|saved, problem, options| saved.complex_points(problem, options).map(Document::Complex)),
    of_rows: Some(|rows, options| each(rows.complex_points(options), Document::Complex)),
    sweeps: true,
};
pub const RATIONAL: Task = Task {
    of_problem: |problem, options| rankdrop::rational_points(problem, options).map(Document::Rational),
    of_solution: Some(|saved, problem, options| saved.rational_points(problem, options).map(Document::Rational)),
    of_rows: Some(|rows, options| each(rows.rational_points(options), Document::Rational)),
    sweeps: true,
};
pub const MINIMIZE: Task = Task {
    of_rows: Some(|rows, options| each(rows.minimize(options), Document::Optimum)),
    ..of_problem(|problem, options| rankdrop::minimize(problem, options).map(Document::Optimum))
};
pub const MAXIMIZE: Task = Task {
    of_rows: Some(|rows, options| each(rows.maximize(options), Document::Optimum)),
    ..of_problem(|problem, options| rankdrop::maximize(problem, options).map(Document::Optimum))
};
pub const SAMPLE: Task = of_problem(|problem, options| rankdrop::sample(problem, options).map(Document::Samples));
pub const ORBITS: Task = of_problem(|problem, options| rankdrop::orbits(problem, options).map(Document::Orbits));
pub const REAL_ORBITS: Task =
    of_problem(|problem, options| rankdrop::real_orbits(problem, options).map(Document::RealOrbits));
