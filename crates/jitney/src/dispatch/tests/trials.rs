//! Edits to a solution that are undone leave no trace.

use super::properties::seeds;
use super::world::World;
use crate::Time;
use crate::dispatch::engine::Engine;
use crate::schedule::Schedule;
use crate::solution::{Bucket, Gap, GapClass};

fn by_place(mut gaps: Vec<Gap>) -> Vec<Gap> {
    gaps.sort_by_key(|gap| (gap.schedule, gap.index));
    gaps
}

/// Each gap that can take a stop is filed once, with its present ends.
fn assert_index_in_step(engine: &Engine, seed: u64) {
    let roads = &engine.context.bounds.roads;
    let cells = 0..roads.cells.len();
    let buckets =
        cells.flat_map(|cell| GapClass::ALL.map(|class| engine.solution.index().bucket(cell, class)));
    let filed = by_place(buckets.flat_map(|bucket| bucket.gaps()).copied().collect());
    let always = Time(f64::NEG_INFINITY)..Time::NEVER;
    let fresh = Bucket::of(roads, engine.solution.schedules().iter().enumerate(), always, engine.now());
    let fresh = by_place(fresh.gaps().to_vec());
    let ends = |gaps: &[Gap]| {
        gaps.iter()
            .map(|gap| (gap.schedule, gap.index, gap.from, gap.to, gap.depart, gap.latest))
            .collect::<Vec<_>>()
    };
    assert_eq!(ends(&filed), ends(&fresh), "seed {seed}");
}

/// Removes a waiting rider, and perhaps puts them into one of their best places. Returns whether it moved one.
fn edit(world: &mut World, engine: &mut Engine) -> bool {
    let schedules = engine.solution.schedules().iter().enumerate();
    let waiting: Vec<_> =
        schedules.flat_map(|(number, own)| own.waiting().map(move |id| (number, id))).collect();
    let Some((number, id)) = world.rng.choice(waiting) else { return false };
    if !engine.solution.attempt(|solution| solution.remove(number, &[id], &mut engine.context))
        || world.rng.bool()
    {
        return false;
    }
    let booking = *engine.solution.booking(id);
    let Some(place) = world.rng.choice(engine.search(booking, None, 3)) else { return false };
    place.placement.apply(&booking, &mut engine.solution, &engine.rules, &mut engine.context);
    true
}

#[test]
fn random_edits_that_are_undone_leave_the_same_solution_and_the_same_next_decision() {
    let mut moves = 0;
    for seed in seeds(100) {
        let mut world = World::new(seed, seed % 2 == 0);
        let mut edited = world.dispatcher();
        let mut untouched = World::new(seed, seed % 2 == 0).dispatcher();
        for _ in 0..12 {
            let engine = &mut edited.engine;
            let before: Vec<Schedule> = engine.solution.schedules().to_vec();
            engine.solution.begin();
            for _ in 0..world.rng.u32(1..5) {
                engine.solution.begin();
                moves += u32::from(edit(&mut world, engine));
                if world.rng.u32(0..4) == 0 {
                    engine.solution.undo()
                } else {
                    engine.solution.keep()
                }
                assert_index_in_step(engine, seed);
            }
            engine.solution.undo();
            assert_eq!(engine.solution.schedules(), before, "seed {seed}");
            assert_index_in_step(engine, seed);

            let now = world.tick();
            let request = world.request();
            let [own, reference] = [&mut edited, &mut untouched].map(|dispatcher| {
                dispatcher.advance(now).unwrap();
                let answer =
                    dispatcher.dispatch(&request).map(|quote| (quote.vehicle, quote.placement, quote.cost));
                let states: Vec<_> = dispatcher.vehicles().map(|id| dispatcher.state(id)).collect();
                (answer, states)
            });
            assert_eq!(own, reference, "seed {seed}");
        }
    }
    assert!(moves > 100, "only {moves} riders were moved");
}
