//! Tests a live system against a machine.
