//! The process-wide table of handles and failure messages.
//!
//! One lock covers it. It is never held while waiting or computing, and `fork` takes it around a fork.

use std::any::Any;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::draft::Draft;
use super::failure::Failure;
use super::fields::NamedParts;
use super::job::Job;
use super::rows::Table;
use super::settings::Settings;
use super::value::Output;

#[derive(Clone)]
pub enum Object {
    /// Shared with the jobs that use it, and copied if it changes meanwhile.
    Problem(Arc<Draft>),
    Rows(Arc<Table>),
    Options(Settings),
    Job(Arc<Job>),
}

pub struct Registry {
    objects: BTreeMap<i64, Object>,
    last_handle: i64,
    /// The latest failure codes with their messages, oldest first.
    pub messages: VecDeque<(i64, String)>,
}

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { objects: BTreeMap::new(), last_handle: 0, messages: VecDeque::new() });

impl Object {
    pub fn is_not(&self, handle: i64, expected: &str) -> Failure {
        let found = match self {
            Self::Problem(_) => "a problem",
            Self::Rows(_) => "a list of rows",
            Self::Options(_) => "a set of options",
            Self::Job(_) => "a job",
        };
        Failure::misuse(format!("handle {handle} is {found}, not {expected}"))
    }
}

impl Registry {
    fn missing(&self, handle: i64) -> Failure {
        Failure::misuse(match handle {
            ..0 => format!("{handle} is a failure code, not a handle"),
            _ if (1..=self.last_handle).contains(&handle) => format!("handle {handle} has been freed"),
            _ => format!("{handle} is not a handle"),
        })
    }
}

pub fn lock() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn insert(object: Object) -> i64 {
    let mut registry = lock();
    registry.last_handle += 1;
    let handle = registry.last_handle;
    registry.objects.insert(handle, object);
    handle
}

pub fn insert_result(output: Arc<dyn Output>) -> i64 {
    insert(Object::Job(Arc::new(Job::succeeded(output))))
}

pub fn remove(handle: i64) -> Result<Object, Failure> {
    let mut registry = lock();
    registry.objects.remove(&handle).ok_or_else(|| registry.missing(handle))
}

/// Changes an object in place, and returns 0.
pub fn edit(handle: i64, change: impl FnOnce(&mut Object) -> Result<(), Failure>) -> Result<i64, Failure> {
    let mut registry = lock();
    match registry.objects.get_mut(&handle) {
        Some(object) => change(object).map(|()| 0),
        None => Err(registry.missing(handle)),
    }
}

pub fn get(handle: i64) -> Result<Object, Failure> {
    let registry = lock();
    registry.objects.get(&handle).cloned().ok_or_else(|| registry.missing(handle))
}

pub fn draft(handle: i64) -> Result<Arc<Draft>, Failure> {
    match get(handle)? {
        Object::Problem(draft) => Ok(draft),
        other => Err(other.is_not(handle, "a problem")),
    }
}

pub fn settings(handle: i64) -> Result<Settings, Failure> {
    match get(handle)? {
        Object::Options(settings) => Ok(settings),
        other => Err(other.is_not(handle, "a set of options")),
    }
}

pub fn job(handle: i64) -> Result<Arc<Job>, Failure> {
    match get(handle)? {
        Object::Job(job) => Ok(job),
        other => Err(other.is_not(handle, "a job")),
    }
}

/// Whatever has fields: a job, or a problem as it is now.
pub fn with_fields(handle: i64) -> Result<Arc<Job>, Failure> {
    match get(handle)? {
        Object::Problem(draft) => Ok(Arc::new(Job::succeeded(Arc::new(NamedParts::new(draft.builder()?)?)))),
        _ => job(handle),
    }
}

/// The result of a job, if it is of the type that is `expected`.
pub fn result<T: Any + Send + Sync>(handle: i64, expected: &str) -> Result<Arc<T>, Failure> {
    let output: Arc<dyn Any + Send + Sync> = job(handle)?.output()?.clone();
    output.downcast().map_err(|_| Failure::misuse(format!("the result {handle} is not {expected}")))
}

pub fn jobs() -> Vec<Arc<Job>> {
    let job = |object: &Object| if let Object::Job(job) = object { Some(job.clone()) } else { None };
    lock().objects.values().filter_map(job).collect()
}
