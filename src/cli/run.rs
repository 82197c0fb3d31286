//! One call of the command: it reads the files, does the task, and writes the result.

use std::path::Path;

use rankdrop::{Document, Family, Form, Language, Monitor, Options, Problem, Solution};

use crate::arguments::Common;
use crate::input::{self, in_file};
use crate::progress::watch;
use crate::sink::Sink;
use crate::task::{self, Task};
use crate::{Failure, output, rows};

pub struct Run<'a> {
    pub common: &'a Common,
    /// The first is the problem, or a result that stands for it.
    pub inputs: &'a [&'a Path],
    pub monitor: &'a Monitor,
    pub options: Options,
    pub language: Option<Language>,
    pub keeps_partial: bool,
}

impl Run<'_> {
    pub fn with(self, keeps_partial: bool, change: impl FnOnce(Options) -> Options) -> Self {
        Self { options: change(self.options.partial(keeps_partial)), keeps_partial, ..self }
    }

    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        watch(self.monitor, self.common.quiet, work)
    }

    pub fn solve(self, form: Option<Form>, linear_form: Option<&[i64]>) -> Result<(), Failure> {
        let run = self.with(false, |options| {
            linear_form.into_iter().fold(form.into_iter().fold(options, Options::form), Options::linear_form)
        });
        if run.common.values.is_some() {
            return rows::run(&task::SOLVE, &run);
        }
        match input::document(run.inputs[0], run.common, &run.options)? {
            Document::Solution(saved) if linear_form.is_some_and(|asked| asked != saved.linear_form()) => {
                Err(Failure::bad_input("a saved solution keeps its linear form; solve its problem for another"))
            }
            Document::Solution(saved) => {
                output::check_plot(run.common, None)?;
                let converted = run.watch(|| saved.to_form(form.unwrap_or(saved.form()), &run.options))?;
                run.finish(None, &Document::Solution(converted))
            }
            first => run.task_on(&task::SOLVE, first),
        }
    }

    pub fn task(&self, task: &Task) -> Result<(), Failure> {
        match self.common.values {
            Some(_) => rows::run(task, self),
            None => self.task_on(task, input::document(self.inputs[0], self.common, &self.options)?),
        }
    }

    /// The problem and the result among the files.
    fn sorted(&self, first: Document) -> Result<(Option<Problem>, Option<Document>), Failure> {
        let read = match (first, self.inputs.get(1)) {
            (Document::Problem(parts), second) => {
                let problem = in_file(self.inputs[0], parts.build())?;
                (Some(problem), second.map(|path| input::result(path, &self.options)).transpose()?)
            }
            (result, None) => (None, Some(result)),
            (result, Some(_)) => return Err(input::is_not(self.inputs[0], &result, "a problem file")),
        };
        Ok(read)
    }

    fn task_on(&self, task: &Task, first: Document) -> Result<(), Failure> {
        let (problem, saved) = self.sorted(first)?;
        output::check_plot(self.common, problem.as_ref())?;
        let result = match (&problem, saved, task.of_solution) {
            (Some(problem), None, _) => self.watch(|| (task.of_problem)(problem, &self.options))?,
            (_, Some(Document::Solution(saved)), Some(run)) => {
                self.watch(|| run(&saved, problem.as_ref(), &self.options))?
            }
            (_, other, run) => {
                let expected = match (run, &problem) {
                    (Some(_), Some(_)) => "the result of `solve`",
                    (Some(_), None) => "a problem file or the result of `solve`",
                    (None, _) => "a problem file",
                };
                let other = other.expect("a file that is no problem is a result");
                return Err(input::is_not(self.inputs[self.inputs.len() - 1], &other, expected));
            }
        };
        self.finish(problem.as_ref(), &result)?;
        output::stopped(&result).map_or(Ok(()), |kind| Err(Failure::partial(kind)))
    }

    /// The result goes first, so that it is not lost with the plot.
    fn finish(&self, problem: Option<&Problem>, result: &Document) -> Result<(), Failure> {
        output::write(result, self.common, self.language, &self.options)?;
        let (Some(path), Some(problem)) = (&self.common.plot, problem) else { return Ok(()) };
        // A partial result is drawn although the work has been stopped.
        let mut options = if output::stopped(result).is_some() { Options::new() } else { self.options.clone() };
        if let Some([left, right, bottom, top]) = self.common.window {
            options = options.window([left, right], [bottom, top]);
        }
        let shown = Some(result).filter(|result| !matches!(result, Document::Problem(_)));
        Sink::put(Some(path), &self.watch(|| rankdrop::plot(problem, shown, &options))?)
    }

    pub fn show(&self) -> Result<(), Failure> {
        let first = input::document(self.inputs[0], self.common, &self.options)?;
        // A problem that is only written may have open parameters.
        let is_alone = self.common.plot.is_none() && self.inputs.len() == 1;
        let (problem, result) = match &first {
            Document::Problem(parts) if is_alone => in_file(self.inputs[0], parts.to_json()).map(|_| (None, None))?,
            Document::Problem(_) => self.sorted(first.clone())?,
            _ if self.inputs.len() > 1 => return Err(input::is_not(self.inputs[0], &first, "a problem file")),
            _ => (None, None),
        };
        output::check_plot(self.common, problem.as_ref())?;
        // This only makes Ctrl-C remove a draft.
        self.watch(|| ());
        self.finish(problem.as_ref(), result.as_ref().unwrap_or(&first))
    }

    pub fn family(&self) -> Result<(), Failure> {
        let parts = input::parts(self.inputs[0], self.common, &self.options)?;
        rows::unprepared(self.inputs[0], &parts)?;
        self.finish(None, &Document::Family(self.watch(|| Family::new(&parts, &self.options))?))
    }

    pub fn bounds(&self) -> Result<(), Failure> {
        let problem = input::problem(self.inputs[0], self.common, &self.options)?;
        let bounds = self.watch(|| rankdrop::bounds(&problem, &self.options))?;
        Sink::put(self.common.output.as_deref(), &if self.common.json { bounds.to_json() } else { bounds.to_string() })
    }

    pub fn verify(&self, result: &Path) -> Result<(), Failure> {
        let problem = input::problem(self.inputs[0], self.common, &self.options)?;
        // A document is checked as it is read, which would turn a wrong solution into bad input.
        let contents = input::contents(result)?;
        let solution = in_file(result, Solution::from_json(&contents)).map_err(|failure| {
            Document::from_file_contents(&contents, &self.options)
                .map_or(failure, |other| input::is_not(result, &other, "the result of `solve`"))
        })?;
        self.watch(|| rankdrop::verify(&problem, &solution, &self.options))?;
        let verdict = match (self.common.json, solution.len()) {
            (true, points) => format!(r#"{{"format":1,"verified":true,"points":{points}}}"#),
            (false, 1) => "Verified: the point solves the problem.".into(),
            (false, points) => format!("Verified: all {points} points solve the problem."),
        };
        Sink::put(self.common.output.as_deref(), &verdict)
    }
}
