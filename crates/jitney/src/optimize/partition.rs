//! Set partitioning: the cheapest choice of at most so many columns that covers each row once.
//!
//! Subgradient steps on the Lagrangian relaxation give each row a price. A depth-first search then tries the columns
//! that cost least beyond their rows' prices. Both do a fixed amount of work, so a cheaper choice may be missed.

/// The most visits to a column's rows while pricing, and to a column while searching.
const PRICING_WORK: usize = 15000000;
const SEARCH_WORK: usize = 8000000;
const MOST_ROUNDS: usize = 400;
/// The most columns that the search looks at.
const MOST_COLUMNS: usize = 4000;
/// All columns are priced once in this many rounds, and the others use the cheapest only.
const FULL_PRICING: usize = 20;

#[derive(Clone)]
pub(super) struct Column {
    pub(super) rows: Vec<u32>,
    pub(super) cost: f64,
}

impl Column {
    /// What it costs beyond the prices of its rows.
    pub(super) fn reduced_cost(&self, prices: &[f64]) -> f64 {
        self.rows.iter().fold(self.cost, |cost, &row| cost - prices[row as usize])
    }
}

/// The indices of at most `most` columns that cover each row once, and cost less than `limit`. There is a price for each
/// row, and they are improved for the next call.
pub(super) fn partition(
    columns: &[Column],
    most: usize,
    limit: f64,
    prices: &mut Vec<f64>,
) -> Option<Vec<usize>> {
    improve_prices(columns, most, limit, prices);
    let cheapest = cheapest(columns, 0..columns.len(), prices, MOST_COLUMNS);
    let floor = cheapest.first()?.0.min(0.0);
    let words = prices.len().div_ceil(64);
    let mut bits = vec![0; cheapest.len() * words];
    for (own, &(_, index)) in bits.chunks_mut(words).zip(&cheapest) {
        columns[index].rows.iter().for_each(|&row| own[row as usize / 64] |= 1 << (row % 64));
    }
    let mut search = Search {
        candidates: cheapest.iter().map(|&(reduced, index)| (&columns[index], reduced - floor)).collect(),
        bits,
        words,
        is_covered: vec![false; prices.len()],
        chosen: Vec::new(),
        best: None,
        most,
        limit,
        work: 0,
    };
    // No choice costs less than this and the excess of its columns.
    let bound = prices.iter().sum::<f64>() + floor * most as f64;
    search.branch(&(0..cheapest.len()).collect::<Vec<_>>(), bound, 0.0);
    Some(search.best?.into_iter().map(|place| cheapest[place].1).collect())
}

/// The `count` of some columns with the least reduced cost, each after that cost, in order.
pub(super) fn cheapest(
    columns: &[Column],
    among: impl Iterator<Item = usize>,
    prices: &[f64],
    count: usize,
) -> Vec<(f64, usize)> {
    let mut priced: Vec<(f64, usize)> =
        among.map(|index| (columns[index].reduced_cost(prices), index)).collect();
    let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    if count < priced.len() {
        priced.select_nth_unstable_by(count, order);
        priced.truncate(count);
    }
    priced.sort_unstable_by(order);
    priced
}

fn improve_prices(columns: &[Column], most: usize, limit: f64, prices: &mut Vec<f64>) {
    let mut trial = prices.clone();
    let mut direction = vec![0.0; prices.len()];
    let mut core = Vec::new();
    let mut best_bound = f64::NEG_INFINITY;
    let mut step = 0.5;
    let mut work = 0;
    for round in 0..MOST_ROUNDS {
        if round % FULL_PRICING == 0 {
            core = cheapest(columns, 0..columns.len(), &trial, MOST_COLUMNS / 2)
                .into_iter()
                .map(|column| column.1)
                .collect();
            work += columns.iter().map(|column| column.rows.len()).sum::<usize>();
        }
        work += core.iter().map(|&index| columns[index].rows.len()).sum::<usize>();
        let mut taken = cheapest(columns, core.iter().copied(), &trial, most);
        taken.retain(|column| column.0 < 0.0);
        let bound = trial.iter().sum::<f64>() + taken.iter().map(|column| column.0).sum::<f64>();
        if bound > best_bound {
            best_bound = bound;
            prices.clone_from(&trial);
        } else {
            step *= 0.985;
        }
        // The direction keeps most of the earlier ones, which damps its zigzag.
        direction.iter_mut().for_each(|own| *own = 0.7 * *own + 1.0);
        taken
            .iter()
            .flat_map(|column| &columns[column.1].rows)
            .for_each(|&row| direction[row as usize] -= 1.0);
        let norm: f64 = direction.iter().map(|own| own * own).sum();
        if work > PRICING_WORK || norm < 1e-9 || bound >= limit {
            return;
        }
        let length = step * (limit - bound) / norm;
        trial.iter_mut().zip(&direction).for_each(|(price, own)| *price += length * own);
    }
}

struct Search<'a> {
    /// Each with its excess, which is its reduced cost less the least one, in the order of that.
    candidates: Vec<(&'a Column, f64)>,
    /// The rows of each, in so many words.
    bits: Vec<u64>,
    words: usize,
    is_covered: Vec<bool>,
    chosen: Vec<usize>,
    best: Option<Vec<usize>>,
    most: usize,
    limit: f64,
    work: usize,
}

impl Search<'_> {
    fn bits(&self, candidate: usize) -> &[u64] {
        &self.bits[candidate * self.words..][..self.words]
    }

    /// Covers the row that the fewest of the `open` candidates cover, by each of them in turn.
    fn branch(&mut self, open: &[usize], bound: f64, cost: f64) {
        let mut counts = vec![0; self.is_covered.len()];
        open.iter().flat_map(|&own| &self.candidates[own].0.rows).for_each(|&row| counts[row as usize] += 1);
        self.work += 4 * open.len() + counts.len();
        let Some(row) = (0..counts.len()).filter(|&row| !self.is_covered[row]).min_by_key(|&row| counts[row])
        else {
            if cost < self.limit {
                self.limit = cost;
                self.best = Some(self.chosen.clone());
            }
            return;
        };
        for &next in open {
            let (column, excess) = self.candidates[next];
            if self.chosen.len() == self.most || bound + excess >= self.limit || self.work > SEARCH_WORK {
                return;
            } else if self.bits(next)[row / 64] >> (row % 64) & 1 == 0 {
                continue;
            }
            let is_cheap = |&other: &usize| bound + excess + self.candidates[other].1 < self.limit;
            let is_apart =
                |&other: &usize| self.bits(next).iter().zip(self.bits(other)).all(|(a, b)| a & b == 0);
            let rest: Vec<usize> = open.iter().copied().take_while(is_cheap).filter(is_apart).collect();
            self.work += open.len();
            column.rows.iter().for_each(|&row| self.is_covered[row as usize] = true);
            self.chosen.push(next);
            self.branch(&rest, bound + excess, cost + column.cost);
            self.chosen.pop();
            column.rows.iter().for_each(|&row| self.is_covered[row as usize] = false);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_problem_gets_the_best_of_all_choices() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut solved = 0;
        for _ in 0..200 {
            let masks: Vec<u32> =
                (0..12).map(|_| rng.u32(1..32) & rng.u32(1..32)).filter(|&mask| mask > 0).collect();
            let column = |mask: &u32| Column {
                rows: (0..5).filter(|row| mask >> row & 1 == 1).collect(),
                cost: f64::from(rng.u32(1..50)),
            };
            let columns: Vec<Column> = masks.iter().map(column).collect();
            let cost = |choice: &[usize]| choice.iter().map(|&index| columns[index].cost as u32).sum::<u32>();
            let is_partition = |choice: &Vec<usize>| {
                let own = || choice.iter().map(|&index| masks[index]);
                choice.len() <= 3 && own().sum::<u32>() == 31 && own().fold(0, |all, mask| all | mask) == 31
            };
            let choices =
                (0..1 << masks.len()).map(|set| (0..masks.len()).filter(|k| set >> k & 1 == 1).collect());
            let least = choices.filter(is_partition).map(|choice| cost(&choice)).min();
            let found = partition(&columns, 3, 1000.0, &mut vec![0.0; 5]);
            assert_eq!(found.filter(is_partition).map(|choice| cost(&choice)), least);
            solved += u32::from(least.is_some());
        }
        assert!(solved > 50);
    }
}
