//! Diagnostics and editor features, in byte offsets.
