mod brute_force;
mod properties;
mod trials;
mod world;
