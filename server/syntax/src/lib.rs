//! Text to machine and back, with spans.
