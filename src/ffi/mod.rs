//! The C ABI. `api` holds every exported item, and `docs/c.md` describes their use.
//!
//! The ABI grows by names, and by a function only for a new type of data: see the tables in `tasks`, `settings` and `fields`.
//! Only `api`, `fork`, `pointers` and `process` hold unsafe code.
//!
//! Imports point one way: `api`; `tasks`, `files`, `codes` and `fork`; `registry`; `job`, `draft` and `rows`; the others; `failure`.

#[allow(unsafe_code)]
mod api;
mod codes;
mod draft;
mod failure;
mod fields;
mod files;
#[cfg(unix)]
#[allow(unsafe_code)]
mod fork;
mod job;
mod numbers;
#[allow(unsafe_code)]
mod pointers;
#[allow(unsafe_code)]
mod process;
mod registry;
mod rows;
mod settings;
mod tasks;
mod units;
mod value;
