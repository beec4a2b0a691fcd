//! Distinguishing tests: which state did the machine start in?
