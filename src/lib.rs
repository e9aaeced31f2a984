//! Alberti.
