//! A home folder of its own for each test.

use crate::{ALBERTI, Outcome};
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub struct Home(pub TempDir);

impl Home {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// In `arguments` a space parts two arguments, and `_` stands for a space inside one.
    pub fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(
            Command::new(ALBERTI).args(arguments.split(' ').map(|word| word.replace('_', " "))),
            self.0.path(),
        )
    }

    pub fn json(&self, arguments: &str) -> Vec<Value> {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).succeeds().out).unwrap()
    }
}

pub fn column(notes: &[Value], name: &str) -> Vec<f64> {
    notes.iter().map(|note| note[name].as_f64().unwrap()).collect()
}
