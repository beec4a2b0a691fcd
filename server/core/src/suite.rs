//! Complete test suites and checking sequences for deterministic machines.
