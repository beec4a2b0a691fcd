//! Compares machines, and finds out which of several a system is.
