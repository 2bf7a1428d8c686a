//! Arrival time as a function of departure time, over a window of departures.

/// A knot this close to the line through its neighbours is dropped, in seconds.
const STRAIGHT: f64 = 1e-10;

/// A corner of a piecewise-linear function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Knot {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Knot {
    /// The height at `x` of the line from here to `next`.
    pub(super) fn toward(self, next: Self, x: f64) -> f64 {
        self.y + (x - self.x) * ((next.y - self.y) / (next.x - self.x))
    }

    /// Where the line from here to `next` reaches the height `y`.
    fn reaching(self, next: Self, y: f64) -> f64 {
        self.x + (y - self.y) * ((next.x - self.x) / (next.y - self.y))
    }
}

/// A continuous function that never falls. It has at least one knot, and the knots' `x` rise strictly.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    knots: Vec<Knot>,
}

impl Curve {
    /// The curve through `knots`, less those that add nothing. There must be at least one.
    pub(crate) fn through(knots: impl IntoIterator<Item = Knot>) -> Self {
        let mut kept: Vec<Knot> = Vec::new();
        for mut knot in knots {
            if let Some(&last) = kept.last() {
                if knot.x <= last.x {
                    continue;
                }
                knot.y = knot.y.max(last.y);
                if let [.., before, _] = kept[..]
                    && (before.toward(knot, last.x) - last.y).abs() <= STRAIGHT
                {
                    kept.pop();
                }
            }
            kept.push(knot);
        }
        Self { knots: kept }
    }

    /// Arrives `delay` after each departure from `from` to `to`.
    pub(crate) fn shift(from: f64, to: f64, delay: f64) -> Self {
        Self::through([from, to].map(|x| Knot { x, y: x + delay }))
    }

    /// Arrives at `y` after each departure from `from` to `to`.
    pub(crate) fn level(from: f64, to: f64, y: f64) -> Self {
        Self::through([from, to].map(|x| Knot { x, y }))
    }

    pub(crate) fn knots(&self) -> &[Knot] {
        &self.knots
    }

    pub(crate) fn first(&self) -> Knot {
        self.knots[0]
    }

    pub(crate) fn last(&self) -> Knot {
        self.knots[self.knots.len() - 1]
    }

    /// The arrival for departure `x`. Outside the window, it is that of the nearer end.
    pub(crate) fn at(&self, x: f64) -> f64 {
        match self.knots.partition_point(|knot| knot.x <= x) {
            0 => self.first().y,
            next if next == self.knots.len() => self.last().y,
            next => self.knots[next - 1].toward(self.knots[next], x),
        }
    }

    /// The inverse: the latest departure in the window that arrives by `y`.
    pub(crate) fn latest(&self, y: f64) -> Option<f64> {
        match self.knots.partition_point(|knot| knot.y <= y) {
            0 => None,
            next if next == self.knots.len() => Some(self.last().x),
            next => Some(self.knots[next - 1].reaching(self.knots[next], y)),
        }
    }

    /// The part for departures from `from` to `to`, which lie in the window.
    pub(crate) fn cut(&self, from: f64, to: f64) -> Self {
        let end = |x| [Knot { x, y: self.at(x) }];
        let inside = self.knots.iter().copied().filter(|knot| from < knot.x && knot.x < to);
        Self::through(end(from).into_iter().chain(inside).chain(end(to)))
    }

    /// This curve and then `next`, whose window covers this one's arrivals.
    pub(crate) fn then(&self, next: &Self) -> Self {
        let mut knots = Vec::with_capacity(self.knots.len() + next.knots.len());
        let mut corners = next.knots.iter().skip_while(|corner| corner.x <= self.first().y).peekable();
        let mut before = self.first();
        for &knot in &self.knots {
            while let Some(corner) = corners.next_if(|corner| corner.x < knot.y) {
                let x = before.reaching(knot, corner.x);
                if x < knot.x {
                    knots.push(Knot { x, y: corner.y });
                }
            }
            knots.push(Knot { x: knot.x, y: next.at(knot.y) });
            before = knot;
        }
        Self::through(knots)
    }

    /// The earlier of two curves over one window, at each departure.
    pub(crate) fn min(&self, other: &Self) -> Self {
        self.envelope(other, f64::min)
    }

    /// The later of two curves over one window, at each departure.
    pub(crate) fn max(&self, other: &Self) -> Self {
        self.envelope(other, f64::max)
    }

    /// Whether some departure arrives more than `margin` sooner here than on `other`, over one window.
    pub(crate) fn beats(&self, other: &Self, margin: f64) -> bool {
        self.knots.iter().any(|knot| knot.y + margin < other.at(knot.x))
            || other.knots.iter().any(|knot| self.at(knot.x) + margin < knot.y)
    }

    /// The least and the most time between a departure and its arrival.
    pub(crate) fn travel_range(&self) -> (f64, f64) {
        let times = self.knots.iter().map(|knot| knot.y - knot.x);
        times.fold((f64::INFINITY, 0.0), |(least, most), time| (least.min(time), most.max(time)))
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.knots.capacity() * size_of::<Knot>()
    }

    fn envelope(&self, other: &Self, pick: fn(f64, f64) -> f64) -> Self {
        let mut xs: Vec<f64> = self.knots.iter().chain(&other.knots).map(|knot| knot.x).collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        let mut knots = Vec::with_capacity(xs.len() + 2);
        let mut before: Option<(Knot, f64)> = None;
        for x in xs {
            let own = Knot { x, y: self.at(x) };
            let theirs = other.at(x);
            let gap = own.y - theirs;
            if let Some((start, start_gap)) = before
                && start_gap * gap < 0.0
            {
                let crossing = start.x + (x - start.x) * (start_gap / (start_gap - gap));
                if crossing < x {
                    knots.push(Knot { x: crossing, y: start.toward(own, crossing) });
                }
            }
            knots.push(Knot { x, y: pick(own.y, theirs) });
            before = Some((own, gap));
        }
        Self::through(knots)
    }
}
