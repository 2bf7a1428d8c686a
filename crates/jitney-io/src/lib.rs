//! Reads the files that jitney runs on, and writes its results.
