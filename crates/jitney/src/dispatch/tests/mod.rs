mod brute_force;
mod improving;
mod planning;
mod policies;
mod properties;
mod trials;
mod walking;
mod world;
